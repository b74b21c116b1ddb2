// Package course computes the usual course of a day, the effect of rain on it, and
// forecasts from both. The runtime applies it and the calibration fits it; package
// sensor has the stored forms of its types, with their formulas.
package course

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// Harmonics is the number of waves in a daily profile.
const Harmonics = 3

const day = 24 * time.Hour

// Profile is the usual course of a day.
type Profile struct {
	WorkingDay, DayOff float64
	Cos, Sin           [Harmonics]float64
	Rain               *Rain // may be nil
}

// Rain is the effect of wet weather.
type Rain struct {
	Level float64
	Lag   datasets.Duration
	Lasts datasets.Duration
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
func (p Profile) At(terms DayTerms, rho float64) float64 {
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

// AtTime is At for an instant.
func (p Profile) AtTime(calendar *features.Calendar, t time.Time, rho float64) float64 {
	return p.At(TermsOf(calendar, datasets.Period{Start: t, End: t}), rho)
}

// Soaking is how far rain has taken effect: two first-order lags in series. The zero value is dry.
type Soaking struct {
	First float64 `json:"first"`
	Rho   float64 `json:"rho"`
}

// After returns the state after a time of wet or dry weather. A nil Rain has no effect.
func (r *Rain) After(s Soaking, elapsed time.Duration, wet bool) Soaking {
	return r.towards(s, elapsed, Indicator(wet))
}

func (r *Rain) towards(s Soaking, elapsed time.Duration, target float64) Soaking {
	if r == nil {
		return Soaking{}
	}
	x := float64(elapsed) / float64(r.Lag)
	decay := math.Exp(-x)
	return Soaking{target + (s.First-target)*decay, target + (s.Rho-target+(s.First-target)*x)*decay}
}

// Indicator returns 1 for true, and 0 for false.
func Indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
