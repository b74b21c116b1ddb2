package workbook

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

const (
	secondsADay = 86400
	longestSpan = 366 // days; a smaller number that is shown as a time is a time of day or a duration
	lastSerial  = 1e6
)

// cell returns a number, or NaN and text, for a cell's stored value.
func (b *Book) cell(value string, shown look) (string, float64) {
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || shown == asText || math.IsNaN(number) {
		return value, math.NaN()
	}
	switch {
	case shown == asBelow:
		return "<" + strconv.FormatFloat(number, 'e', -1, 64), math.NaN() // with an exponent, 1.234 cannot pass for thousands
	case shown == asAbove:
		return ">" + strconv.FormatFloat(number, 'e', -1, 64), math.NaN()
	case shown == asPercent:
		number, _ = strconv.ParseFloat(strconv.FormatFloat(100*number, 'g', 15, 64), 64) // 0.07 gives 7, not 7.000000000000001
	case shown == asTime && number >= 0 && number < longestSpan:
		seconds := int(math.Round(number * secondsADay))
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), math.NaN()
	case (shown == asDate || shown == asTime) && number >= longestSpan && number < lastSerial:
		return b.date(number, shown == asTime), math.NaN()
	}
	return "", number
}

func (b *Book) date(serial float64, timed bool) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.From1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	// Filling a column by adding steps leaves errors of some milliseconds.
	t := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*secondsADay*10))*100).UTC()
	if !timed && serial == math.Trunc(serial) {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.9")
}
