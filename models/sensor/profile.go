package sensor

import (
	"errors"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/models"
)

const day = 24 * time.Hour

// Profile is the usual course of a day: in dry weather
//
//	μ(t) = m·(1 + Σ Cos[i−1]·cos(2πit/24 h) + Sin[i−1]·sin(2πit/24 h))
//
// in local time, where m is WorkingDay or DayOff.
type Profile struct {
	WorkingDay float64    `json:"working_day"`
	DayOff     float64    `json:"day_off"` // weekends and holidays
	Cos        [3]float64 `json:"cos"`
	Sin        [3]float64 `json:"sin"`
	Rain       *Rain      `json:"rain,omitempty"` // nil where training saw too little of it
	Interval   Interval   `json:"interval"`
}

// Rain is the effect of wet weather. The value moves towards Level as
// ρ(t) = 1 − e^(−t/Lag)·(1 + t/Lag), and back in the same way.
type Rain struct {
	Level float64           `json:"level"`
	Lag   datasets.Duration `json:"lag"`
	Lasts datasets.Duration `json:"lasts,omitempty"` // the mean length of a wet spell, for forecasts
}

// Mean returns the profile's mean over a period, or its value at an instant.
func (p *Profile) Mean(calendar *features.Calendar, period datasets.Period, wet bool) float64 {
	return p.course().At(course.TermsOf(calendar, period), course.Indicator(wet))
}

func (p *Profile) course() course.Profile {
	return course.Profile{WorkingDay: p.WorkingDay, DayOff: p.DayOff, Cos: p.Cos, Sin: p.Sin, Rain: (*course.Rain)(p.Rain)}
}

func (p *Profile) validate() error {
	if !models.Finite(p.WorkingDay, p.DayOff) || !models.Finite(p.Cos[:]...) || !models.Finite(p.Sin[:]...) {
		return errors.New("the daily profile is not finite")
	}
	if p.Rain != nil && (!models.Finite(p.Rain.Level) || p.Rain.Lag <= 0 || p.Rain.Lasts < 0) {
		return errors.New("the effect of rain has no usable level or lag")
	}
	return p.Interval.validate()
}
