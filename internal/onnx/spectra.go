package onnx

import (
	"fmt"

	"github.com/softsensor/softsensor/features/spectra"
)

// The recipes add their terms in the order of spectra.Transform.Apply, where a
// matrix product would be shorter. A probe reports few digits, so a filtered value
// can fall exactly on a tree's threshold, and then its last bit picks the branch.

// flatness is the spread, relative to the mean, up to which package spectra calls a spectrum flat.
const flatness = 1e-12

func (g *graph) transform(x value, t *spectra.Transform) (value, error) {
	switch t.Recipe {
	case "", spectra.Raw:
		return x, nil
	case spectra.Baseline, spectra.Compensated, spectra.Offset:
		y := x
		for _, term := range t.Terms {
			y = g.sub(y, g.times(g.weighted(x, term.Amount), term.Shape...))
		}
		return y, nil
	case spectra.Smooth, spectra.Derivative1, spectra.Derivative2:
		return g.filter(x, t.Filter), nil
	case spectra.SNV:
		centred, squares := g.moments(x, t.Size)
		return g.mul(centred, g.op("Sqrt", g.div(g.row(float64(t.Size-1)), squares))), nil
	case spectra.MSC:
		return g.matchReference(x, t.Reference), nil
	}
	return "", fmt.Errorf("recipe %q: %w", t.Recipe, errNoExporter)
}

func (g *graph) weighted(x value, sum spectra.Sum) value {
	positions := make([]int, len(sum.Weights))
	for j := range positions {
		positions[j] = sum.From + j
	}
	return g.sumInOrder(g.times(g.pick(x, positions...), sum.Weights...))
}

// filter adds the first terms of all sums, then the second terms, and so on.
func (g *graph) filter(x value, sums []spectra.Sum) value {
	var total value
	for j, more := 0, true; more; j++ {
		positions, weights := make([]int, len(sums)), make([]float64, len(sums))
		more = false
		for i, sum := range sums {
			if j < len(sum.Weights) {
				positions[i], weights[i] = sum.From+j, sum.Weights[j]
			}
			more = more || j+1 < len(sum.Weights)
		}
		term := g.times(g.pick(x, positions...), weights...)
		if j > 0 {
			term = g.add(total, term)
		}
		total = term
	}
	return total
}

// moments returns x − x̄ and Σ(x − x̄)², which is NaN for a flat spectrum.
func (g *graph) moments(x value, size int) (centred, squares value) {
	mean := g.over(g.sumInOrder(x), float64(size))
	centred = g.sub(x, mean)
	squares = g.sumInOrder(g.mul(centred, centred))
	spread := g.op("Sqrt", g.over(squares, float64(size)))
	return centred, g.onlyIf(g.op("Greater", spread, g.times(g.op("Abs", mean), flatness)), squares)
}

func (g *graph) matchReference(x value, reference []float64) value {
	r := g.row(reference...)
	shape, shapeSquares := g.moments(r, len(reference))
	centred, squares := g.moments(x, len(reference))
	scale := g.onlyIf(g.finite(squares), g.div(shapeSquares, g.sumInOrder(g.mul(shape, centred))))
	return g.add(g.mul(centred, scale), g.over(g.sumInOrder(r), float64(len(reference))))
}
