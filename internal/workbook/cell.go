package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/stamps"
)

const (
	secondsADay = 86400
	longestSpan = 366 // days; a smaller number that is shown as a time is a time of day or a duration
)

var (
	storedNumber = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][-+]?\d+)?$`)
	partOfDate   = regexp.MustCompile(`^\d{1,2}[-./ ]+\pL{3,}\.?$|^\pL{3,}[- ]\d{2,4}$|^\d{1,2}[-/]\d{1,2}$|^\d\d\.\d\d\.$`) // "31-Jan", "Jan-24"
)

// cell returns a number, or NaN and text, for a cell's stored value and the way in which it is shown.
func (b *Book) cell(value, look string) (string, float64) {
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || !storedNumber.MatchString(value) {
		return value, math.NaN()
	}
	if look == value {
		return "", number
	}
	_, dated := stamps.Parse([]byte(look))
	timed := strings.Contains(look, ":")
	switch {
	case strings.HasPrefix(look, "<") || strings.HasPrefix(look, ">"): // a number format that marks censored values
		return look[:1] + strconv.FormatFloat(number, 'e', -1, 64), math.NaN()
	case timed && number >= 0 && number < longestSpan:
		seconds := int(math.Round(number * secondsADay))
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), math.NaN()
	case (dated || timed || partOfDate.MatchString(look)) && number >= longestSpan && number < 1e6:
		return b.date(number, timed), math.NaN()
	}
	return "", number
}

func (b *Book) date(serial float64, timed bool) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	// Filling a column by adding steps leaves errors of some milliseconds.
	t := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*secondsADay*10))*100).UTC()
	if !timed && serial == math.Trunc(serial) {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.9")
}
