package spectra

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func (o Options) order() int { return cmp.Or(o.Order, defaultOrder) }

// window follows the number of wavelengths by default, so that it covers the same
// part of a spectrum on a fine grid as on a coarse one.
func (o Options) window(size int) int {
	return cmp.Or(o.Window, min(max(size/20, o.order()+2, 5)|1, maxWindow))
}

// savitzkyGolay returns, for each wavelength, the weights that give a derivative
// there of the least-squares polynomial through its window. The polynomial is in
// nm, so it holds on uneven grids. Near the ends the window stops moving, as in
// SciPy's mode "interp".
func savitzkyGolay(options Options, wavelengths []float64, derivative int) ([]Sum, error) {
	size, order, window := len(wavelengths), options.order(), options.window(len(wavelengths))
	if window > size {
		return nil, fmt.Errorf("the window takes %d wavelengths, but the spectrum has %d; narrow window or take another recipe", window, size)
	}
	if order < derivative {
		return nil, fmt.Errorf("a polynomial of order %d has no derivative %d; raise order", order, derivative)
	}
	filter := make([]Sum, size)
	offsets, previous := make([]float64, window), make([]float64, window)
	var weights []float64
	for i, nm := range wavelengths {
		from := min(max(i-window/2, 0), size-window)
		copy(offsets, wavelengths[from:])
		floats.AddConst(-nm, offsets)
		if !slices.Equal(offsets, previous) { // on an even grid, all inner windows are alike
			var err error
			if weights, err = derivativeWeights(offsets, order, derivative); err != nil {
				return nil, err
			}
			copy(previous, offsets)
		}
		filter[i] = Sum{From: from, Weights: slices.Clone(weights)}
	}
	return filter, nil
}

// derivativeWeights returns the weights for the derivative at offset 0: d!·c_d/scaleᵈ,
// where c are the coefficients of the polynomial in offset/scale.
func derivativeWeights(offsets []float64, order, derivative int) ([]float64, error) {
	scale := max(-offsets[0], offsets[len(offsets)-1])
	inverse, err := pseudoInverse(powers(offsets, 0, scale, order))
	if err != nil {
		return nil, err
	}
	weights := mat.Row(nil, derivative, inverse)
	floats.Scale(math.Gamma(float64(derivative+1))/math.Pow(scale, float64(derivative)), weights)
	return weights, nil
}
