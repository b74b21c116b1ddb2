package onnx

import (
	"maps"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

// inDomain returns the conditions under which a sensor.Sensor does not say out_of_domain.
// It must come after the blend, which finds the signals and the hours that the estimate rests on.
func (f *frame) inDomain(domain *sensor.Domain) ([]value, error) {
	conditions := slices.Clone(f.sampled)
	for _, i := range slices.Sorted(maps.Keys(f.needed)) {
		s := &f.plan.Signals[i]
		if checks := s.Checks; checks.UsualMin != checks.UsualMax {
			conditions = append(conditions, f.within(f.level(f.signal(s.Name), s), checks.UsualMin, checks.UsualMax))
		}
		if s.Checks.Shape != nil {
			conditions = append(conditions, f.hasShape(f.signal(s.Name), len(s.Wavelengths), s.Checks.Shape))
		}
	}
	if domain == nil {
		return conditions, nil
	}
	inside, err := f.inside(domain)
	return append(conditions, inside), err
}

// level returns a channel's reading, or the mean of the means of a spectrum's parts.
func (g *graph) level(x value, s *features.Signal) value {
	width := len(s.Wavelengths)
	if width <= 1 {
		return x
	}
	parts, weights := min(width, spectrumParts), make([]float64, 0, width)
	for k := range parts {
		size := (k+1)*width/parts - k*width/parts
		weights = append(weights, slices.Repeat([]float64{1 / float64(parts*size)}, size)...)
	}
	return g.dot(x, weights)
}

// hasShape follows features.Shape. A spectrum of zeros has none.
func (g *graph) hasShape(spectrum value, width int, shape *features.Shape) value {
	positions := make([]int, len(shape.Mean))
	for i := range positions {
		positions[i] = i * (width - 1) / (len(positions) - 1)
	}
	outline := g.pick(spectrum, positions...)
	deviation := g.sub(g.div(outline, g.op("Sqrt", g.squares(outline))), g.row(shape.Mean...))
	total := g.squares(deviation)
	left := total
	if len(shape.Components) > 0 {
		left = g.sub(total, g.squares(g.dot(deviation, shape.Components...)))
	}
	return g.and(g.upTo(total, shape.Distance*shape.Distance), g.upTo(left, shape.Residual*shape.Residual))
}

// inside follows sensor.Domain.
func (f *frame) inside(d *sensor.Domain) (value, error) {
	parts, err := f.gather(d.Columns)
	if err != nil {
		return "", err
	}
	z := f.standardise(f.join(parts), d.Centre, d.Scale)
	t2, q := f.row(0), f.squares(z)
	if len(d.Loadings) > 0 {
		scores := f.dot(z, d.Loadings...)
		t2, q = f.sum(f.over(f.mul(scores, scores), d.Variances...)), f.sub(q, f.squares(scores))
	}
	return f.and(f.upTo(t2, d.T2Limit), f.upTo(q, d.QLimit)), nil
}
