package evaluation

import (
	"context"
	"math"

	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models/sensor"
)

// MeanBaseline always estimates the mean of the training values.
func (t Table) MeanBaseline() Estimator {
	return t.baseline(func(Sample) float64 { return math.NaN() })
}

// LastValueBaseline estimates the latest value that was known when a sample began.
func (t Table) LastValueBaseline() Estimator {
	return t.baseline(func(s Sample) float64 { return s.Previous })
}

// ReadingBaseline takes a probe's own reading, as value·scale + offset, from that column.
func (t Table) ReadingBaseline(column int, scale, offset float64) Estimator {
	return t.baseline(func(s Sample) float64 { return s.Inputs[column]*scale + offset })
}

// baseline falls back on the training mean, so that it is scored on the same samples as every candidate.
func (t Table) baseline(estimate func(Sample) float64) Estimator {
	return func(_ context.Context, split *Split) ([]float64, error) {
		mean := sums.Mean(t.Values(split.Train))
		estimates := make([]float64, len(split.Validate))
		for i, row := range split.Validate {
			if estimates[i] = estimate(t.Samples[row]); math.IsNaN(estimates[i]) {
				estimates[i] = mean
			}
		}
		return estimates, nil
	}
}

// ProfileBaseline estimates the dry-weather daily profile of the training values.
func (t Table) ProfileBaseline(calendar *features.Calendar) Estimator {
	return func(ctx context.Context, split *Split) ([]float64, error) {
		profile := t.Profile(calendar, split.Train, 0)
		if profile == nil {
			return t.MeanBaseline()(ctx, split)
		}
		return t.baseline(func(s Sample) float64 { return profile.Mean(calendar, s.Period, false) })(ctx, split)
	}
}

// Profile fits the daily profile to those rows, with an interval unless the level is 0.
func (t Table) Profile(calendar *features.Calendar, rows []int, level float64) *sensor.Profile {
	wet := make([]bool, len(rows))
	for i, row := range rows {
		wet[i] = t.Samples[row].Wet
	}
	return calibrate.Profile(calendar, t.Periods(rows), t.Values(rows), wet, level)
}
