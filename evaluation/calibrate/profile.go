package calibrate

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	minForProfile = 3 // samples, and as many of each kind to tell wet weather from dry
	profileFolds  = 5
	usualRainLag  = 69 * time.Minute
)

// sample is a measured value with its place in the week.
type sample struct {
	terms course.DayTerms
	value float64
	wet   bool
}

// Profile returns the daily profile of samples in time order, or nil for fewer
// than three. The shape is fitted on dry weather; wet may be nil. What the
// samples cannot show stays flat, such as the course of the day in daily composites.
//
// The interval comes from five consecutive folds. A level of 0 saves that work,
// and gives no interval.
func Profile(calendar *features.Calendar, periods []datasets.Period, values []float64, wet []bool, level float64) *sensor.Profile {
	samples := make([]sample, 0, len(values))
	for i, value := range values {
		if models.Finite(value) {
			samples = append(samples, sample{course.TermsOf(calendar, periods[i]), value, wet != nil && wet[i]})
		}
	}
	if len(samples) < minForProfile {
		return nil
	}
	profile := stored(fitProfile(samples))
	if level > 0 {
		profile.Interval = foldInterval(samples, level)
	}
	return profile
}

func stored(p *course.Profile) *sensor.Profile {
	return &sensor.Profile{WorkingDay: p.WorkingDay, DayOff: p.DayOff, Cos: p.Cos, Sin: p.Sin, Rain: (*sensor.Rain)(p.Rain)}
}

func fitProfile(samples []sample) *course.Profile {
	dry, wetSum := make([]sample, 0, len(samples)), 0.0
	for _, s := range samples {
		if s.wet {
			wetSum += s.value
		} else {
			dry = append(dry, s)
		}
	}
	wet := len(samples) - len(dry)
	if len(dry) < minForProfile {
		return fitShape(samples)
	}
	profile := fitShape(dry)
	if wet >= minForProfile {
		profile.Rain = &course.Rain{Level: wetSum / float64(wet), Lag: datasets.Duration(usualRainLag)}
	}
	return profile
}

func foldInterval(samples []sample, level float64) sensor.Interval {
	n := len(samples)
	estimates, measured := make([]float64, n), make([]float64, n)
	folds := min(profileFolds, n)
	for fold := range folds {
		from, to := fold*n/folds, (fold+1)*n/folds
		profile := fitProfile(slices.Concat(samples[:from], samples[to:]))
		for i := from; i < to; i++ {
			estimates[i], measured[i] = profile.At(samples[i].terms, course.Indicator(samples[i].wet)), samples[i].value
		}
	}
	return Interval(estimates, measured, level)
}

func meanAndVariance(samples []sample) (mean, variance float64) {
	for _, s := range samples {
		mean += s.value
	}
	mean /= float64(len(samples))
	for _, s := range samples {
		variance += (s.value - mean) * (s.value - mean)
	}
	return mean, variance / float64(len(samples)-1)
}
