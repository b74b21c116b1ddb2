package spectra

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// flatness is the spread, relative to the mean, below which a spectrum is only rounding error.
const flatness = 1e-12

// moments returns the mean of x and Σ(x − mean)², which is NaN where x is flat or the sum overflows.
func moments(x []float64) (mean, squares float64) {
	for _, v := range x {
		mean += v
	}
	mean /= float64(len(x))
	for _, v := range x {
		squares += (v - mean) * (v - mean)
	}
	if math.IsInf(squares, 0) || math.Sqrt(squares/float64(len(x))) <= flatness*math.Abs(mean) {
		return mean, math.NaN()
	}
	return mean, squares
}

func standardise(dst, src []float64) {
	mean, squares := moments(src)
	scale := math.Sqrt(float64(len(src)-1) / squares)
	for i, v := range src {
		dst[i] = (v - mean) * scale
	}
}

func matchReference(dst, src, reference []float64) {
	mean, squares := moments(src)
	referenceMean, referenceSquares := moments(reference)
	var products float64
	for i, v := range src {
		products += (reference[i] - referenceMean) * (v - mean)
	}
	scale := referenceSquares / products
	if !finite(squares, scale) {
		scale = math.NaN()
	}
	for i, v := range src {
		dst[i] = (v-mean)*scale + referenceMean
	}
}

func meanSpectrum(training [][]float64, size int) ([]float64, error) {
	mean := make([]float64, size)
	complete := 0
	for i, spectrum := range training {
		if len(spectrum) != size {
			return nil, fmt.Errorf("training spectrum %d has %d values for %d wavelengths", i+1, len(spectrum), size)
		}
		if finite(spectrum...) {
			floats.Add(mean, spectrum)
			complete++
		}
	}
	if complete == 0 {
		return nil, errors.New("it needs a training spectrum without missing values; narrow the range of wavelengths or take another recipe")
	}
	floats.Scale(1/float64(complete), mean)
	return mean, nil
}
