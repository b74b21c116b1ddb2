package sensor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/features"
)

// runner is a tier bound to the columns of a plan.
type runner struct {
	*Tier
	predictor  *Predictor
	domain     *DomainCheck // may be nil
	tails      tails
	signals    []int // that it needs
	remembered []int // the signals whose history it uses
}

func (t *Tier) bind(columns []features.Column, classes Classes) (runner, error) {
	if err := errors.Join(t.Interval.validate(), t.Feedback.validate()); err != nil {
		return runner{}, err
	}
	predictor, err := t.Bind(columns)
	if err != nil {
		return runner{}, err
	}
	for _, member := range t.Members {
		if n := len(member.ClassValues); n > 0 && n != classes.Count() {
			return runner{}, fmt.Errorf("a member has %d classes, but the target has %d", n, classes.Count())
		}
	}
	r := runner{Tier: t, predictor: predictor, tails: t.Interval.tails()}
	if t.Domain != nil {
		if r.domain, err = t.Domain.Bind(columns); err != nil {
			return runner{}, err
		}
	}
	for _, j := range predictor.Needed() {
		r.signals = append(r.signals, columns[j].Needs...)
		if columns[j].Kind == features.ColumnHistory {
			r.remembered = append(r.remembered, columns[j].Needs...)
		}
	}
	slices.Sort(r.signals)
	r.signals = slices.Compact(r.signals)
	return r, nil
}

// lacks returns the first signal that the tier needs and the frame has no value for, or -1.
func (r *runner) lacks(frame *features.Frame) int {
	for _, i := range r.signals {
		if !frame.Signals[i].Usable() {
			return i
		}
	}
	return -1
}

// unusual returns the first signal that the tier needs and that is unlike its training, or -1.
func (r *runner) unusual(frame *features.Frame) int {
	for _, i := range r.signals {
		if frame.Signals[i].Unusual {
			return i
		}
	}
	return -1
}

// output returns the tier's estimate before any correction, or NaN.
func (r *runner) output(frame *features.Frame) float64 {
	if r.lacks(frame) >= 0 {
		return math.NaN()
	}
	return r.predictor.Estimate(frame.Values)
}

func (r *runner) shortHistory(frame *features.Frame) bool {
	for _, i := range r.remembered {
		if frame.Signals[i].ShortHistory {
			return true
		}
	}
	return false
}
