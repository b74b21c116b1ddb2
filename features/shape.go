package features

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/internal/sums"
)

const (
	minShapePoints, maxShapePoints   = 16, 48   // wavelengths; neighbours say the same
	minShapeSpectra, maxShapeSpectra = 50, 2000 // to learn from
	shapeComponents                  = 4

	// Limits are multiples of what this share of the training spectra stays within.
	shapeLevel     = 0.99
	distanceMargin = 2
	residualMargin = 3
	// Another season brings other water, so no limit is narrower than this.
	minDistance, minResidual = 0.3, 0.04
)

// Shape is how the training spectra look, whatever their height. With u a spectrum
// at len(Mean) evenly picked wavelengths, scaled to length 1, and d = u − Mean, it
// is unusual if |d| exceeds Distance, as a flat one does, or if what the Components
// leave of d exceeds Residual, as with a shift of the wavelengths.
type Shape struct {
	Mean       []float64   `json:"mean"`
	Components [][]float64 `json:"components"` // orthonormal
	Distance   float64     `json:"distance"`
	Residual   float64     `json:"residual"`
}

// outline writes the spectrum at evenly picked wavelengths, scaled to length 1,
// and reports whether it has a length.
func outline(dst, spectrum []float64) bool {
	for i := range dst {
		dst[i] = spectrum[i*(len(spectrum)-1)/(len(dst)-1)]
	}
	length := math.Sqrt(floats.Dot(dst, dst))
	floats.Scale(1/length, dst)
	return length > 0
}

// measure returns the distance and the residual of an outline, which it overwrites.
func (s *Shape) measure(u []float64) (distance, residual float64) {
	floats.Sub(u, s.Mean)
	total := floats.Dot(u, u)
	left := total
	for _, component := range s.Components {
		score := floats.Dot(component, u)
		left -= score * score
	}
	return math.Sqrt(total), math.Sqrt(max(left, 0))
}

// fits reports whether the spectrum has a usual shape. The scratch has len(Mean) values.
func (s *Shape) fits(spectrum, scratch []float64) bool {
	if !outline(scratch, spectrum) {
		return false
	}
	distance, residual := s.measure(scratch)
	return distance <= s.Distance && residual <= s.Residual
}

func (s *Shape) validate(width int) error {
	n := len(s.Mean)
	misfit := func(values []float64) bool {
		return len(values) != n || slices.ContainsFunc(values, func(v float64) bool { return !isNumber(v) })
	}
	if n < minShapePoints || n > min(width, maxShapePoints) || len(s.Components) > n ||
		misfit(s.Mean) || slices.ContainsFunc(s.Components, misfit) || !(s.Distance > 0 && s.Residual > 0) {
		return errors.New("its usual shape does not fit its wavelengths")
	}
	return nil
}

// fitShape returns the shape of the outlines, or nil where they are too few.
func fitShape(outlines [][]float64) *Shape {
	if len(outlines) < minShapeSpectra {
		return nil
	}
	n := len(outlines[0])
	rows := mat.NewDense(len(outlines), n, slices.Concat(outlines...))
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, rows, nil)
	var eigen mat.EigenSym
	if !eigen.Factorize(&covariance, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	s := &Shape{}
	for j := range n {
		s.Mean = append(s.Mean, sums.Mean(mat.Col(nil, j, rows)))
	}
	for k := range shapeComponents {
		s.Components = append(s.Components, mat.Col(nil, n-1-k, &vectors)) // the variances rise
	}
	distances, residuals := make([]float64, len(outlines)), make([]float64, len(outlines))
	for i := range outlines {
		distances[i], residuals[i] = s.measure(rows.RawRowView(i))
	}
	s.Distance = max(minDistance, distanceMargin*quantile(distances, shapeLevel))
	s.Residual = max(minResidual, residualMargin*quantile(residuals, shapeLevel))
	return s
}
