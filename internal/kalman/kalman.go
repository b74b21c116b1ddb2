// Package kalman is the scalar Kalman filter that the runtime applies and the calibration fits.
package kalman

import "math"

// Deviation is an AR(1) process seen through noise: each step, x becomes Phi·x
// plus an error of standard deviation Process, and is measured with an error of
// standard deviation Noise.
type Deviation struct {
	Phi     float64
	Process float64
	Noise   float64
}

// Belief is the state of a Kalman filter: the mean and variance of x.
type Belief struct {
	Mean     float64 `json:"mean"`
	Variance float64 `json:"variance"`
}

// Stationary returns the belief before any measurement.
func (d Deviation) Stationary() Belief {
	return Belief{Variance: d.Process * d.Process / (1 - d.Phi*d.Phi)}
}

// Ahead returns the belief some steps later, which need not be whole. For one
// step it is x⁻ = φx and P⁻ = φ²P + σe².
func (d Deviation) Ahead(b Belief, steps float64) Belief {
	decay := d.Phi
	if steps != 1 {
		decay = math.Pow(d.Phi, steps)
	}
	return Belief{decay * b.Mean, decay*decay*b.Variance + (1-decay*decay)*d.Stationary().Variance}
}

// Innovation returns how far a measurement is from the belief, and the variance
// of that distance, R = P⁻ + σv².
func (b Belief) Innovation(measured, noise float64) (distance, variance float64) {
	return measured - b.Mean, b.Variance + noise*noise
}

// Update returns the belief after a measurement: x = x⁻ + K·v and P = (1 − K)·P⁻, with K = P⁻/R.
func (b Belief) Update(measured, noise float64) Belief {
	distance, variance := b.Innovation(measured, noise)
	if variance == 0 {
		return b
	}
	gain := b.Variance / variance
	return Belief{b.Mean + gain*distance, (1 - gain) * b.Variance}
}

// Scaled returns the belief about factor·x.
func (b Belief) Scaled(factor float64) Belief {
	return Belief{factor * b.Mean, factor * factor * b.Variance}
}

// Valid reports whether the belief is finite, and its variance not negative.
func (b Belief) Valid() bool {
	return math.Abs(b.Mean) <= math.MaxFloat64 && b.Variance >= 0 && b.Variance <= math.MaxFloat64
}
