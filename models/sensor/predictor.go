package sensor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models"
)

// Blend estimates the target as the mean of its members. Most have one member.
type Blend struct {
	Members     []Member `json:"members"`
	NonNegative bool     `json:"non_negative"` // no training value was below zero, so no estimate is
}

// Predictor applies a Blend to steps with one layout of columns. It is not safe for concurrent use.
type Predictor struct {
	blend    Blend
	encoders []*Encoder
	needed   []int
	row      []float64
	shares   []float64
	class    int
}

// Bind checks the blend, and finds its inputs among the columns.
func (b Blend) Bind(columns []features.Column) (*Predictor, error) {
	if len(b.Members) == 0 {
		return nil, errors.New("there is no member")
	}
	p := &Predictor{blend: b, class: -1}
	var inputs, classes int
	for i := range b.Members {
		member := &b.Members[i]
		encoder, err := member.Inputs.Bind(columns)
		if err == nil {
			err = member.validate()
		}
		if err != nil {
			return nil, fmt.Errorf("member %d (%s): %w", i+1, member.Method, err)
		}
		p.encoders = append(p.encoders, encoder)
		p.needed = append(p.needed, encoder.needed...)
		inputs, classes = max(inputs, member.Model.Inputs()), max(classes, len(member.ClassValues))
	}
	slices.Sort(p.needed)
	p.needed = slices.Compact(p.needed)
	p.row, p.shares = make([]float64, inputs), make([]float64, classes)
	return p, nil
}

// Needed returns the positions of the columns that the predictor reads, in rising order.
func (p *Predictor) Needed() []int { return p.needed }

// Estimate returns the estimate for the values of a step, or NaN where an input
// is missing or the result is not finite. It does not allocate.
func (p *Predictor) Estimate(values []float64) float64 {
	sum := 0.0
	for i, encoder := range p.encoders {
		member := &p.blend.Members[i]
		row := p.row[:len(member.Inputs.Centre)]
		if !encoder.Encode(row, values) {
			return math.NaN()
		}
		switch model := member.Model.(type) {
		case models.Classifier:
			p.class = model.Classify(row, p.shares[:len(member.ClassValues)])
			sum += member.ClassValues[p.class]
		case models.Regressor:
			sum += member.Value(model.Predict(row))
		}
	}
	return p.blend.FromSum(sum, len(p.encoders))
}

// Unsampled reports whether the last estimate was for hours that a member has no sample of.
func (p *Predictor) Unsampled() bool {
	return slices.ContainsFunc(p.encoders, func(e *Encoder) bool { return e.unsampled })
}

// FromSum turns the sum of the estimates of n members into the blend's estimate.
func (b Blend) FromSum(sum float64, n int) float64 {
	mean := sum / float64(n)
	switch {
	case math.IsInf(mean, 0):
		return math.NaN()
	case b.NonNegative && mean < 0:
		return 0
	}
	return mean
}

// Class returns the class behind the last estimate and the probability of each
// class, where the blend is one classifier, and otherwise -1 and nil. The next
// estimate overwrites the probabilities.
func (p *Predictor) Class() (int, []float64) {
	if len(p.encoders) > 1 || p.class < 0 {
		return -1, nil
	}
	return p.class, p.shares
}
