package features

import (
	"fmt"
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/hours"
)

// Calendar is the plant's clock. It is safe for concurrent use.
type Calendar struct {
	zone     *time.Location
	holidays map[date]bool
}

type date struct {
	year  int
	month time.Month
	day   int
}

func dateOf(t time.Time) date {
	year, month, day := t.Date()
	return date{year, month, day}
}

// NewCalendar returns the calendar of a time zone, with holidays such as "2024-12-25".
func NewCalendar(timezone string, holidays []string) (*Calendar, error) {
	zone, err := datasets.LoadZone(timezone)
	if err != nil {
		return nil, err
	}
	c := &Calendar{zone: zone, holidays: make(map[date]bool, len(holidays))}
	for _, text := range holidays {
		day, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return nil, fmt.Errorf(`holiday %q is not a date; write it as in "2024-12-25"`, text)
		}
		c.holidays[dateOf(day)] = true
	}
	return c, nil
}

// Calendar returns the plan's calendar. It fails only for a plan that Validate refuses.
func (p *Plan) Calendar() (*Calendar, error) { return NewCalendar(p.Timezone, p.Holidays) }

// Zone returns the time zone.
func (c *Calendar) Zone() *time.Location { return c.zone }

// TimeOfDay returns what the plant's wall clock shows at t.
func (c *Calendar) TimeOfDay(t time.Time) time.Duration {
	hour, minute, second := t.In(c.zone).Clock()
	return time.Duration((hour*60+minute)*60+second) * time.Second
}

// DayOff reports whether t lies on a Saturday, a Sunday or a holiday, in local time.
func (c *Calendar) DayOff(t time.Time) bool {
	local := t.In(c.zone)
	day := local.Weekday()
	return day == time.Saturday || day == time.Sunday || c.holidays[dateOf(local)]
}

const harmonics = 3

var harmonicNames = [2 * harmonics]string{"sin1", "cos1", "sin2", "cos2", "sin3", "cos3"}

// clock writes the columns of harmonicNames, and then whether it is a day off.
func (c *Calendar) clock(dst []float64, t time.Time) {
	angle := 2 * math.Pi * c.TimeOfDay(t).Hours() / 24
	for i := range harmonics {
		sin, cos := math.Sincos(float64(i+1) * angle)
		dst[2*i], dst[2*i+1] = hours.Round(sin), hours.Round(cos)
	}
	dst[2*harmonics] = 0
	if c.DayOff(t) {
		dst[2*harmonics] = 1
	}
}
