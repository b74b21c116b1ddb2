package spectra

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// A scattering curve is extrapolated far, so it must rest on a wide band:
	// the longest wavelength of the fit over the shortest.
	minScatterRatio  = 1.15
	minScatterPoints = 4

	maxCondition = 1e10
)

func baselineTerms(options Options, wavelengths []float64) ([]Term, error) {
	order := cmp.Or(options.BaselineOrder, defaultBaselineOrder)
	if len(wavelengths) < order+2 {
		return nil, fmt.Errorf("a baseline of order %d needs at least %d wavelengths, but the spectrum has %d", order, order+2, len(wavelengths))
	}
	first, last := wavelengths[0], wavelengths[len(wavelengths)-1]
	return curveTerms(powers(wavelengths, (first+last)/2, (last-first)/2, order), 0)
}

func scatterTerms(options Options, wavelengths []float64) ([]Term, error) {
	start := cmp.Or(options.ScatterFrom, defaultScatterFrom)
	from, _ := slices.BinarySearch(wavelengths, start)
	band := wavelengths[from:]
	if len(band) < minScatterPoints || band[len(band)-1] < minScatterRatio*band[0] {
		return nil, fmt.Errorf("the %d wavelengths from %g nm on, of %s, are too few or too close together to fix a scattering curve; lower scatter_from or take another recipe",
			len(band), start, span(wavelengths))
	}
	exponent := cmp.Or(options.ScatterExponent, defaultScatterExponent)
	shapes := mat.NewDense(len(wavelengths), 2, nil)
	for i, nm := range wavelengths {
		shapes.SetRow(i, []float64{1, math.Pow(nm/band[0], -exponent)})
	}
	return curveTerms(shapes, from)
}

func offsetTerms(options Options, wavelengths []float64) ([]Term, error) {
	nm := cmp.Or(options.OffsetWavelength, defaultOffsetWavelength)
	amount, found := interpolation(wavelengths, nm)
	if !found {
		return nil, fmt.Errorf("%g nm lies outside the spectrum's %s; set offset_wavelength or take another recipe", nm, span(wavelengths))
	}
	return []Term{{Amount: amount, Shape: slices.Repeat([]float64{1}, len(wavelengths))}}, nil
}

// curveTerms returns the terms of the least-squares fit of the columns of shapes
// to a spectrum's values from a position on.
func curveTerms(shapes *mat.Dense, from int) ([]Term, error) {
	size, count := shapes.Dims()
	weights, err := pseudoInverse(shapes.Slice(from, size, 0, count))
	if err != nil {
		return nil, err
	}
	terms := make([]Term, count)
	for k := range terms {
		terms[k] = Term{Amount: Sum{From: from, Weights: mat.Row(nil, k, weights)}, Shape: mat.Col(nil, k, shapes)}
	}
	return terms, nil
}

// powers returns the powers 0 to order of (λ − centre)/scale, one row a wavelength.
func powers(wavelengths []float64, centre, scale float64, order int) *mat.Dense {
	design := mat.NewDense(len(wavelengths), order+1, nil)
	for i, nm := range wavelengths {
		power := 1.0
		for k := range order + 1 {
			design.Set(i, k, power)
			power *= (nm - centre) / scale
		}
	}
	return design
}

// pseudoInverse returns V·Σ⁻¹·Uᵀ, which turns values into least-squares coefficients.
func pseudoInverse(design mat.Matrix) (*mat.Dense, error) {
	var svd mat.SVD
	if !finite(mat.Sum(design)) || !svd.Factorize(design, mat.SVDThin) || !(svd.Cond() < maxCondition) {
		return nil, errors.New("the wavelengths are spaced too unevenly to fit a curve; resample them or lower the order")
	}
	var u, v, inverse mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	v.Apply(func(_, k int, x float64) float64 { return x / values[k] }, &v)
	inverse.Mul(&v, u.T())
	return &inverse, nil
}
