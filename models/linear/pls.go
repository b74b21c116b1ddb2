package linear

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// PLS is partial least squares regression by SIMPLS (de Jong, 1993), on inputs
// that it centres but does not scale. The zero value is ready to use.
type PLS struct {
	Components int // capped at rows-1 and at the rank of the inputs; 0 means 2
}

// Fit returns a *Model.
func (p PLS) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	d, err := p.Decompose(ctx, x, y)
	if err != nil {
		return nil, err
	}
	return d.Model(d.Components()), nil
}

// Decompose gives the models with every count of components up to Components, for
// the price of the largest.
func (p PLS) Decompose(ctx context.Context, x *mat.Dense, y []float64) (*Decomposition, error) {
	wanted := p.Components
	if wanted < 0 {
		return nil, fmt.Errorf("PLS cannot have %d components; use 1 or more", wanted)
	}
	if wanted == 0 {
		wanted = 2
	}
	data, err := newProblem(ctx, x, y)
	if err != nil {
		return nil, err
	}
	s := newSimpls(data)
	d := &Decomposition{mean: data.mean, rows: len(y)}
	for range min(wanted, data.x.Rows-1, data.x.Cols) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next, ok := s.extract()
		if !ok {
			break
		}
		d.components = append(d.components, next)
	}
	if d.Model(wanted).Validate() != nil {
		return nil, errOverflow
	}
	return d, nil
}

// simpls is the state between two components.
type simpls struct {
	*problem
	covariance []float64   // Xᵀy, less its parts along the loadings so far
	loadings   [][]float64 // an orthonormal basis of those loadings
	residual   []float64   // of the target
	spreads    []float64   // the length of each centred column
	scores     []float64
}

func newSimpls(p *problem) *simpls {
	inputs := p.x.Cols
	s := &simpls{
		problem: p, residual: slices.Clone(p.y), scores: make([]float64, p.x.Rows),
		covariance: make([]float64, inputs), spreads: make([]float64, inputs),
	}
	row := make([]float64, inputs)
	for i, target := range p.y {
		linalg.Subtract(row, p.x.Row(i), p.mean.inputs)
		linalg.AddScaled(s.covariance, target, row)
		linalg.Multiply(row, row, row)
		linalg.AddScaled(s.spreads, 1, row)
	}
	for j, squares := range s.spreads {
		s.spreads[j] = math.Sqrt(squares)
	}
	return s
}

// extract returns the next component, or false when only rounding errors are left.
func (s *simpls) extract() (component, bool) {
	size := floats.Norm(s.covariance, 2)
	if size == 0 {
		return component{}, false
	}
	weights := floats.ScaleTo(make([]float64, s.x.Cols), 1/size, s.covariance)
	loading := s.x.Project(s.scores, s.mean.inputs, weights)
	length := linalg.Norm(s.scores)
	if length <= s.noise(weights) {
		return component{}, false
	}
	floats.Scale(1/length, weights)
	floats.Scale(1/length, s.scores)
	effect := linalg.Reject(s.residual, s.scores)

	s.deflate(loading)
	floats.Scale(1/floats.Norm(loading, 2), loading)
	s.loadings = append(s.loadings, loading)
	s.deflate(s.covariance)
	if floats.Norm(s.covariance, 2) <= roundingShare*size {
		clear(s.covariance)
	}
	return component{weights: weights, effect: effect}, true
}

// noise returns the length below which the scores of these weights mean nothing.
func (s *simpls) noise(weights []float64) float64 {
	var noise float64
	for j, weight := range weights {
		noise += math.Abs(weight) * s.columnNoise(j, s.spreads[j])
	}
	return noise
}

// deflate makes v orthogonal to the loadings. The second pass removes what
// rounding leaves after the first, which would spoil the late components.
func (s *simpls) deflate(v []float64) {
	for range 2 {
		for _, loading := range s.loadings {
			linalg.Reject(v, loading)
		}
	}
}
