package sensor

import (
	"errors"
	"math"
	"slices"
	"time"
)

// Feedback holds the settings of the filter that follows a tier's bias against
// the lab, as standard deviations in the target's unit. The bias is a random
// walk. With the zero value, lab results correct nothing.
type Feedback struct {
	Noise float64 `json:"noise"` // of the error of one result, besides the bias
	Drift float64 `json:"drift"` // of the change of the bias in a day
	Start float64 `json:"start"` // of the bias before the first result
}

func (f Feedback) validate() error {
	if !nonNegative(f.Noise, f.Drift, f.Start) {
		return errors.New("a setting of the lab feedback is negative")
	}
	return nil
}

const (
	band95      = 1.96
	gate        = 3 // standard deviations of the innovation, beyond which a result is held back
	slipRatio   = 5 // a result this many times the estimate, or as much smaller, looks like a slipped decimal point
	widestPrior = 3 // in units of Noise: however long the lab was silent, the gate stays narrow enough for typing errors
	persistent  = 3 // results in a row
)

// bias is the state of one tier's filter. Its mean is lab result minus uncorrected estimate.
type bias struct {
	Belief
	Time     time.Time `json:"time"`           // that the belief is for; zero before the first step
	Held     []suspect `json:"held,omitempty"` // the latest results, all beyond the gate on one side
	Streak   int       `json:"streak"`         // results in a row outside the 95 % band of no bias; negative below it
	Drifting bool      `json:"drifting"`
}

type suspect struct {
	Time  time.Time `json:"time"`
	Error float64   `json:"error"`
}

// correct takes a result for the moment t, and reports whether it moved the bias.
func (b *bias) correct(f Feedback, t time.Time, measured, estimate float64) bool {
	replicate := t.Equal(b.Time)
	noise := f.Noise
	if days := t.Sub(b.Time).Hours() / 24; days >= 0 {
		b.Variance = min(b.Variance+f.Drift*f.Drift*days, widestPrior*widestPrior*f.Noise*f.Noise)
		b.Time = t
	} else {
		noise = math.Sqrt(noise*noise - f.Drift*f.Drift*days) // the bias has moved on since
	}

	used := true
	if err := measured - estimate; b.doubts(measured, estimate, noise) {
		used = b.hold(f, suspect{t, err})
	} else {
		b.Belief, b.Held = b.Update(err, noise), b.Held[:0]
	}
	if !replicate {
		b.count(f, measured-estimate)
	}
	limit := f.band() / 2
	b.Drifting = math.Abs(b.Mean) > limit && (b.Drifting || b.Streak >= persistent || b.Streak <= -persistent)
	return used
}

func (b *bias) doubts(measured, estimate, noise float64) bool {
	distance, variance := b.Innovation(measured-estimate, noise)
	size, corrected := math.Abs(distance)/math.Sqrt(variance), estimate+b.Mean
	slipped := corrected > 0 && (measured > slipRatio*corrected || measured < corrected/slipRatio)
	return size > gate || size > 1 && slipped
}

// hold keeps a doubtful result, and reports whether it shows, with those before
// it, that the bias has jumped: two in a row agree, or three lie on one side.
// Results of one sample do not vouch for each other.
func (b *bias) hold(f Feedback, next suspect) bool {
	b.Held = slices.DeleteFunc(b.Held, func(s suspect) bool {
		return s.Time.Equal(next.Time) || (s.Error > b.Mean) != (next.Error > b.Mean)
	})
	b.Held = append(b.Held, next)
	switch n := len(b.Held); {
	case n >= persistent:
		errs := []float64{b.Held[n-3].Error, b.Held[n-2].Error, next.Error}
		slices.Sort(errs)
		b.Mean = errs[1]
	case n == 2 && f.agree(b.Held[0], next):
		b.Mean = (b.Held[0].Error + next.Error) / 2
	default:
		return false
	}
	b.Variance, b.Held = f.Noise*f.Noise, b.Held[:0]
	return true
}

func (f Feedback) agree(a, b suspect) bool {
	days := b.Time.Sub(a.Time).Abs().Hours() / 24
	return math.Abs(a.Error-b.Error) <= band95*math.Sqrt(2*f.Noise*f.Noise+f.Drift*f.Drift*days)
}

func (b *bias) count(f Feedback, err float64) {
	switch {
	case err > f.band():
		b.Streak = min(max(b.Streak, 0)+1, persistent)
	case err < -f.band():
		b.Streak = max(min(b.Streak, 0)-1, -persistent)
	default:
		b.Streak = 0
	}
}

// band holds 95 % of the errors of a tier that has not drifted.
func (f Feedback) band() float64 { return band95 * math.Hypot(f.Noise, f.Start) }
