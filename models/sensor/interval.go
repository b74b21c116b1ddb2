package sensor

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/softsensor/softsensor/models"
)

// The bounds of an Interval's degrees of freedom.
const (
	minDegrees = 1
	maxDegrees = 1000
)

// Interval is estimate ± (Base + Slope·max(estimate, 0)). It holds a measured
// value with probability Level. The zero value is no interval: its bounds are NaN.
type Interval struct {
	Level float64 `json:"level"`
	Base  float64 `json:"base"`
	Slope float64 `json:"slope"`
	// Degrees says how heavy the tails of the errors are, as the degrees of
	// freedom of Student's t. It shapes probabilities, and never the bounds.
	Degrees float64 `json:"degrees"`
	Samples int     `json:"samples"` // the errors that it was fitted on
}

// HalfWidth returns the distance from an estimate to each bound.
func (in Interval) HalfWidth(estimate float64) float64 {
	if in.Level == 0 {
		return math.NaN()
	}
	return in.Base + in.Slope*max(estimate, 0)
}

// Bounds returns the interval around an estimate. A Sensor also cuts the lower
// bound off at zero where the target cannot be negative.
func (in Interval) Bounds(estimate float64) (lower, upper float64) {
	half := in.HalfWidth(estimate)
	return estimate - half, estimate + half
}

func (in Interval) validate() error {
	if in == (Interval{}) {
		return nil
	}
	if !isLevel(in.Level) || !nonNegative(in.Base, in.Slope) || !(in.Degrees >= minDegrees && in.Degrees <= maxDegrees) {
		return errors.New("the interval has no usable level, width or degrees of freedom")
	}
	return nil
}

// tails is the distribution of an error, in half widths of its interval.
type tails struct {
	degrees  float64
	quantile float64 // of Student's t, at the interval's upper bound
}

func (in Interval) tails() tails {
	if in.Level == 0 {
		return tails{}
	}
	return tails{in.Degrees, distuv.StudentsT{Sigma: 1, Nu: in.Degrees}.Quantile((1 + in.Level) / 2)}
}

// above returns the probability of an error greater than distance.
func (t tails) above(distance, halfWidth float64) float64 {
	x := distance / halfWidth * t.quantile
	switch {
	case t.degrees == 0 || math.IsNaN(distance) || math.IsNaN(halfWidth):
		return math.NaN()
	case math.IsNaN(x) || x > 1e100:
		return 0
	case x < -1e100:
		return 1
	}
	return distuv.StudentsT{Sigma: 1, Nu: t.degrees}.Survival(x)
}

func isLevel(level float64) bool { return level > 0 && level < 1 }

func nonNegative(values ...float64) bool {
	for _, v := range values {
		if v < 0 {
			return false
		}
	}
	return models.Finite(values...)
}
