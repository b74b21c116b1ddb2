// Package calibrate fits the parts of a model file that say how far to trust an
// estimate, and what to say without one: intervals, the domain, the daily
// profile, the forecast and the settings of the lab feedback.
//
// Slices that belong together have the same length. Elements that are NaN or
// infinite are left out. Estimates must come from models that were not trained
// on their samples or on the neighbours of those in time.
package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	minForSlope = 20  // errors
	slopeSteps  = 10  // shares of the width that grow with the estimate: 0, 0.1 … 0.9
	slopeGain   = 3.3 // in log likelihood: the likelihood ratio test at 1 %
)

// Interval returns the conformal interval at a level between 0 and 1: of n
// errors, each divided by the spread at its estimate, it holds the
// ⌈(n+1)·level⌉ smallest. The spread grows with the estimate only where that
// fits clearly better. Where n is too small for the level, the largest error is
// stretched as Student's t suggests. With no errors there is no interval.
func Interval(estimates, measured []float64, level float64) sensor.Interval {
	var at, sizes []float64
	for i, estimate := range estimates {
		if size := math.Abs(measured[i] - estimate); models.Finite(size) {
			at, sizes = append(at, max(estimate, 0)), append(sizes, size)
		}
	}
	if len(sizes) == 0 || !(level > 0 && level < 1) {
		return sensor.Interval{}
	}
	base, slope := fitSpread(at, sizes)
	scores := make([]float64, len(sizes))
	for i, size := range sizes {
		scores[i] = size / (base + slope*at[i])
	}
	slices.Sort(scores)
	q := conformal(scores, level)
	return sensor.Interval{Level: level, Base: q * base, Slope: q * slope, Degrees: fitDegrees(scores), Samples: len(scores)}
}

// fitSpread returns the line whose multiples fit the sizes of the errors best, by
// Laplace's likelihood, which a few large errors do not sway.
func fitSpread(at, sizes []float64) (base, slope float64) {
	mean := sums.Mean(at)
	if len(sizes) < minForSlope || mean == 0 {
		return 1, 0
	}
	likelihood := func(share float64) float64 {
		var logs, scores float64
		for i, size := range sizes {
			spread := 1 - share + share*at[i]/mean
			logs += math.Log(spread)
			scores += size / spread
		}
		return -logs - float64(len(sizes))*math.Log(scores)
	}
	best, most := 0.0, likelihood(0)+slopeGain
	for step := 1; step < slopeSteps; step++ {
		share := float64(step) / slopeSteps
		if l := likelihood(share); l > most {
			best, most = share, l
		}
	}
	return 1 - best, best / mean
}

// conformal returns the score that a new one stays within with that probability.
func conformal(sorted []float64, level float64) float64 {
	n := float64(len(sorted))
	const rounding = 1e-9 // keeps 20·0.9 at 18
	if rank := int(math.Ceil((n+1)*level - rounding)); rank <= len(sorted) {
		return sorted[max(rank, 1)-1]
	}
	return sorted[len(sorted)-1] * twoSided(n, level) / twoSided(n, n/(n+1))
}

// fitDegrees returns the degrees of freedom of the Student's t whose ratio of
// the 95 % point to the median is nearest to that of the scores.
func fitDegrees(sorted []float64) float64 {
	const fewScores, usual = 40, 6
	median := stat.Quantile(0.5, stat.Empirical, sorted, nil)
	if len(sorted) < fewScores || median == 0 {
		return usual
	}
	ratio := stat.Quantile(0.95, stat.Empirical, sorted, nil) / median
	best, least := 0.0, math.Inf(1)
	for _, degrees := range []float64{2, 3, 4, 6, 10, 30} {
		if miss := math.Abs(twoSided(degrees, 0.95)/twoSided(degrees, 0.5) - ratio); miss <= least {
			best, least = degrees, miss
		}
	}
	return best
}

func twoSided(degrees, level float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: degrees}.Quantile((1 + level) / 2)
}
