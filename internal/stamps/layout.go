package stamps

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
)

// Layout is a way to write stamps. The zero value reads all that Parse does.
type Layout struct {
	name    string
	pattern string        // for time.Parse
	unit    time.Duration // of a count since origin
	origin  time.Time
	instant bool // the count runs in UTC, not on the wall clock
	hourly  bool
}

// WholeHours reads all that Parse does, and also "2024-01-31 10". In a table with minutes, that is a stamp cut short.
var WholeHours = Layout{hourly: true}

var (
	unixEpoch   = time.Unix(0, 0).UTC()
	serialEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	firstMonday = time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC) // simulations start on a Monday
)

var named = map[string]Layout{
	"serial":  {unit: day, origin: serialEpoch},
	"unix":    {unit: time.Second, origin: unixEpoch, instant: true},
	"unix-ms": {unit: time.Millisecond, origin: unixEpoch, instant: true},
	"unix-us": {unit: time.Microsecond, origin: unixEpoch, instant: true},
	"unix-ns": {unit: time.Nanosecond, origin: unixEpoch, instant: true},
	"days":    {unit: day, origin: firstMonday},
	"hours":   {unit: time.Hour, origin: firstMonday},
	"minutes": {unit: time.Minute, origin: firstMonday},
	"seconds": {unit: time.Second, origin: firstMonday},
	"none":    {unit: day, origin: firstMonday},
}

const packedClock = "1504" // hours and minutes with no mark between them

var (
	directives = strings.NewReplacer("_%d", "_02", "%H%M", packedClock, "%Y", "2006", "%y", "06", "%m", "1", "%d", "2", "%e", "2", "%j", "002", "%b", "Jan", "%B", "January",
		"%a", "Mon", "%A", "Monday", "%H", "15", "%I", "3", "%M", "4", "%S", "5", ".%f", "", "%p", "PM", "%z", "Z0700", "%:z", "Z07:00",
		"%F", "2006-1-2", "%T", "15:4:5", "%R", "15:4", "%-d", "2", "%-m", "1", "%-H", "15")
	letters = strings.NewReplacer("HHmm", packedClock, "hhmm", packedClock, "YYYY", "2006", "yyyy", "2006", "YY", "06", "yy", "06", "MMM", "Jan", ":MM", ":4", "MM", "1",
		"DD", "2", "dd", "2", "HH", "15", "hh", "15", "mm", "4", "SS", "5", "ss", "5")
)

// NewLayout takes a name such as "unix" or "days since 2024-01-01", or a pattern
// in the style of strftime ("%d/%m/%y"), of spreadsheets ("DD/MM/YY") or of Go ("2/1/06").
func NewLayout(name string) (Layout, error) {
	if name == "" {
		return Layout{}, nil
	}
	unit, since, hasOrigin := strings.Cut(name, " since ")
	layout, ok := named[unit]
	if !ok {
		return patternLayout(name)
	}
	layout.name = name
	if hasOrigin {
		stamp, ok := Parse([]byte(since))
		if !ok || stamp.Date.form != settled {
			return Layout{}, fmt.Errorf(`%q has no start such as "2024-01-31 08:00"`, name)
		}
		wall, _ := stamp.Wall(YMD)
		layout.origin, layout.instant = wall.Add(-stamp.Offset), stamp.HasOffset
	}
	return layout, nil
}

func patternLayout(name string) (Layout, error) {
	pattern := letters.Replace(name)
	if strings.Contains(name, "%") {
		pattern = directives.Replace(name)
	}
	probe := time.Date(2013, 11, 28, 0, 0, 0, 0, time.UTC)
	if back, err := time.Parse(pattern, probe.Format(pattern)); err != nil || !back.Equal(probe) || strings.Contains(pattern, "%") {
		return Layout{}, fmt.Errorf(`%q is no time layout; give year, month and day as in "%%d/%%m/%%Y %%H:%%M", or one of serial, unix, unix-ms, days, hours, minutes, seconds and none`, name)
	}
	return Layout{name: name, pattern: pattern}, nil
}

// GuessLayout returns the layout in which a bare number is a time between 1980 and 2100. Unix time
// must be before 2038, since other counts, such as 2401311000 or seconds from 1904, would land after it.
func GuessLayout(value float64) (Layout, bool) {
	if !(value > 1e4) {
		return Layout{}, false
	}
	for _, name := range [...]string{"20060102", "2006010215", "200601021504", "20060102150405", "serial", "unix", "unix-ms", "unix-us", "unix-ns"} {
		layout, _ := NewLayout(name)
		stamp, ok := layout.Parse(strconv.AppendFloat(nil, value, 'f', -1, 64))
		if year := stamp.Date.parts[0]; ok && year >= 1980 && year < 2100 && (year < 2038 || !layout.instant) {
			return layout, true
		}
	}
	return Layout{}, false
}

// String returns the name that the layout was made from.
func (l Layout) String() string { return l.name }

// Counts reports whether stamps are numbers that count from an origin.
func (l Layout) Counts() bool { return l.unit != 0 }

// Timeless reports whether the table has no times, so that its rows are numbered as days.
func (l Layout) Timeless() bool { return l.name == "none" }

// Parse reads a stamp.
func (l Layout) Parse(text []byte) (Stamp, bool) {
	switch {
	case l.Counts():
		if cell := cells.Parse(text); cell.IsNumber() && cell.Side == cells.Exact {
			return l.Count(cell.Value)
		}
		return Stamp{}, false
	case l.pattern == "":
		if stamp, ok := Parse(text); ok || !l.hourly {
			return stamp, ok
		}
		return dateAndHour(scanner{text: text})
	}
	t, err := time.ParseInLocation(l.pattern, l.padded(string(text)), time.UTC)
	stamp, ok := fromWall(t)
	_, offset := t.Zone()
	stamp.Offset = time.Duration(offset) * time.Second
	stamp.HasOffset = strings.Contains(l.pattern, "Z07") || strings.Contains(l.pattern, "-07")
	stamp.HasClock = strings.Contains(l.pattern, "15") || strings.Contains(l.pattern, "3")
	return stamp, ok && err == nil
}

// padded restores the zeros that "0130" loses where it is kept as a number.
func (l Layout) padded(text string) string {
	at := strings.LastIndexByte(text, ' ') + 1
	if lacking := len(packedClock) - len(text[at:]); lacking > 0 && strings.HasSuffix(l.pattern, " "+packedClock) {
		return text[:at] + strings.Repeat("0", lacking) + text[at:]
	}
	return text
}

// Count returns the stamp n units after the origin. Fractions of days, hours and
// minutes are rounded to the second, because files cut off their digits.
func (l Layout) Count(n float64) (Stamp, bool) {
	seconds := n * l.unit.Seconds()
	if !(math.Abs(seconds) < 2e10) {
		return Stamp{}, false
	}
	whole, fraction := math.Modf(seconds)
	t := time.Unix(l.origin.Unix()+int64(whole), int64(fraction*1e9)).UTC().Round(time.Millisecond)
	if l.unit > time.Second {
		t = t.Round(time.Second)
	}
	stamp, ok := fromWall(t)
	stamp.HasOffset = l.instant
	stamp.HasClock = l.unit != day || stamp.Clock != 0
	return stamp, ok && (n > 0 || l.origin != serialEpoch && l.origin != unixEpoch)
}
