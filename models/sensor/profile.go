package sensor

import (
	"errors"
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models"
)

// Harmonics is the number of waves in a daily profile.
const Harmonics = 3

const day = 24 * time.Hour

// Profile is the usual course of a day: in dry weather
//
//	μ(t) = m·(1 + Σ Cos[i−1]·cos(2πit/24 h) + Sin[i−1]·sin(2πit/24 h))
//
// in local time, where m is WorkingDay or DayOff.
type Profile struct {
	WorkingDay float64            `json:"working_day"`
	DayOff     float64            `json:"day_off"` // weekends and holidays
	Cos        [Harmonics]float64 `json:"cos"`
	Sin        [Harmonics]float64 `json:"sin"`
	Rain       *Rain              `json:"rain,omitempty"` // nil where training saw too little of it
	Interval   Interval           `json:"interval"`
}

// Rain is the effect of wet weather. The value moves towards Level as
// ρ(t) = 1 − e^(−t/Lag)·(1 + t/Lag), and back in the same way.
type Rain struct {
	Level float64           `json:"level"`
	Lag   datasets.Duration `json:"lag"`
	Lasts datasets.Duration `json:"lasts,omitempty"` // the mean length of a wet spell, for forecasts
}

// DayTerms are the means of a profile's terms over a period.
type DayTerms struct {
	DayOff   float64 // the share of the period that is no working day
	Cos, Sin [Harmonics]float64
}

// TermsOf returns the terms of a period, or those of an instant.
func TermsOf(calendar *features.Calendar, period datasets.Period) DayTerms {
	var terms DayTerms
	// The profile repeats every week, so a year of it is as good as any longer time.
	length := min(period.Duration(), 364*day)
	if length <= 0 {
		terms.add(1, calendar.TimeOfDay(period.Start).Hours(), 0, calendar.DayOff(period.Start))
	}
	for done := time.Duration(0); done < length; {
		t := period.Start.Add(done)
		clock := calendar.TimeOfDay(t)
		part := min(length-done, time.Hour-clock%time.Hour) // days and summer time change on the hour
		terms.add(float64(part)/float64(length), (clock + part/2).Hours(), part.Hours(), calendar.DayOff(t))
		done += part
	}
	return terms
}

// add adds the mean of each wave over that many hours around the middle.
func (d *DayTerms) add(weight, middle, hours float64, off bool) {
	if off {
		d.DayOff += weight
	}
	for i := range Harmonics {
		speed, w := 2*math.Pi*float64(i+1)/24, weight
		if half := speed * hours / 2; half > 0 {
			w *= math.Sin(half) / half
		}
		sin, cos := math.Sincos(speed * middle)
		d.Cos[i] += w * cos
		d.Sin[i] += w * sin
	}
}

// At returns the profile's value for those terms, where rain has had the share ρ of its effect.
func (p *Profile) At(terms DayTerms, rho float64) float64 {
	shape := 1.0
	for i := range Harmonics {
		shape += p.Cos[i]*terms.Cos[i] + p.Sin[i]*terms.Sin[i]
	}
	dry := (p.WorkingDay + terms.DayOff*(p.DayOff-p.WorkingDay)) * shape
	if p.Rain == nil {
		return dry
	}
	return dry + rho*(p.Rain.Level-dry)
}

// Mean returns the profile's mean over a period, or its value at an instant.
func (p *Profile) Mean(calendar *features.Calendar, period datasets.Period, wet bool) float64 {
	return p.At(TermsOf(calendar, period), indicator(wet))
}

func (p *Profile) atTime(calendar *features.Calendar, t time.Time, rho float64) float64 {
	return p.At(TermsOf(calendar, datasets.Period{Start: t, End: t}), rho)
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

// Soaking is how far rain has taken effect: two first-order lags in series. The zero value is dry.
type Soaking struct {
	First float64 `json:"first"`
	Rho   float64 `json:"rho"`
}

// After returns the state after a time of wet or dry weather. A nil Rain has no effect.
func (r *Rain) After(s Soaking, elapsed time.Duration, wet bool) Soaking {
	return r.towards(s, elapsed, indicator(wet))
}

func (r *Rain) towards(s Soaking, elapsed time.Duration, target float64) Soaking {
	if r == nil {
		return Soaking{}
	}
	x := float64(elapsed) / float64(r.Lag)
	decay := math.Exp(-x)
	return Soaking{target + (s.First-target)*decay, target + (s.Rho-target+(s.First-target)*x)*decay}
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
