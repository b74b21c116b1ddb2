package sensor

import (
	"errors"
	"math"

	"github.com/softsensor/softsensor/internal/kalman"
)

// Feedback holds the settings of the Kalman filter that follows a tier's bias
// against the lab. The bias is a random walk. Noise, Drift and Start are standard
// deviations in the target's unit. With the zero value, lab results correct nothing.
//
// How a probe will drift is not known in training. So Range and Typical add
// filters for other kinds of drift, and each counts by how well it has foreseen
// the results.
type Feedback struct {
	Noise   float64 `json:"noise"`   // of the error of one result, besides the bias
	Drift   float64 `json:"drift"`   // of the change of the bias in a day
	Start   float64 `json:"start"`   // of the bias before the first result
	Range   float64 `json:"range"`   // above 1: the drift may be this many times slower or faster
	Typical float64 `json:"typical"` // above 0: the bias may be in proportion to the estimate, and is then stated for this one
}

func (f Feedback) validate() error {
	if !nonNegative(f.Noise, f.Drift, f.Start, f.Range, f.Typical) {
		return errors.New("a setting of the lab feedback is negative")
	}
	return nil
}

const (
	paces       = 3    // slow, usual and fast
	widestPrior = 3    // in units of Noise: however long the lab was silent, typing errors stand out
	forgetting  = 0.01 // the share of the weights that is spread evenly again each day
	tailDegrees = 4    // of the Student's t that weighs the filters, so that no single result decides
)

// filters is one filter for each pace of an offset, and then of a proportional bias.
type filters [2 * paces]filter

type filter struct {
	kalman.Belief
	Weight float64 `json:"weight"`
}

func (f Feedback) newFilters() (all filters) {
	for i := range all {
		all[i] = filter{kalman.Belief{Variance: f.Start * f.Start}, 1 / float64(len(all))}
	}
	return all
}

// drift returns the daily drift that filter i assumes.
func (f Feedback) drift(i int) float64 {
	return f.Drift * math.Pow(max(f.Range, 1), float64(i%paces-1))
}

// reach returns how much of the bias of filter i shows at an estimate.
func (f Feedback) reach(i int, estimate float64) float64 {
	if i < paces || f.Typical == 0 {
		return 1
	}
	return max(estimate, 0) / f.Typical
}

// at returns the bias at an estimate, over all filters.
func (all *filters) at(f Feedback, estimate float64) (b kalman.Belief) {
	for i := range all {
		b.Mean += all[i].Weight * all[i].Mean * f.reach(i, estimate)
	}
	for i := range all {
		own := all[i].Scaled(f.reach(i, estimate))
		b.Variance += all[i].Weight * (own.Variance + (own.Mean-b.Mean)*(own.Mean-b.Mean))
	}
	return b
}

// wait lets the variances grow in proportion to the time.
func (all *filters) wait(f Feedback, days float64) {
	for i := range all {
		all[i].Variance = min(all[i].Variance+f.drift(i)*f.drift(i)*days, widestPrior*widestPrior*f.Noise*f.Noise)
	}
}

// forget evens the weights out, since a probe may come to drift in another way.
func (all *filters) forget(days float64) {
	kept := math.Exp(-forgetting * days)
	for i := range all {
		all[i].Weight = kept*all[i].Weight + (1-kept)/float64(len(all))
	}
}

// update takes in the error of an estimate.
func (all *filters) update(f Feedback, estimate, err, noise float64) {
	total := 0.0
	for i := range all {
		reach := f.reach(i, estimate)
		distance, variance := all[i].Scaled(reach).Innovation(err, noise)
		all[i].Weight *= math.Pow(1+distance*distance/variance/tailDegrees, -(tailDegrees+1.0)/2) / math.Sqrt(variance)
		total += all[i].Weight
		if reach > 0 {
			all[i].Belief = all[i].Update(err/reach, noise/reach)
		}
	}
	for i := range all {
		all[i].Weight /= total
	}
}

// jump starts again from one error.
func (all *filters) jump(f Feedback, estimate, err float64) {
	const leastReach = 0.5 // an error in thin water says little about a proportion
	for i := range all {
		all[i].Belief = kalman.Belief{Mean: err / max(f.reach(i, estimate), leastReach), Variance: f.Noise * f.Noise}
	}
}

func (all *filters) valid() bool {
	for _, one := range all {
		if !one.Valid() || !nonNegative(one.Weight) {
			return false
		}
	}
	return true
}
