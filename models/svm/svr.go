package svm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// SVR is ε-support vector regression. It standardises the target, so its settings
// do not depend on the unit. The zero value is ready to use.
type SVR struct {
	C       float64 // the cost of an error beyond ε; 0 means 1
	Gamma   float64 // 0 means 1/inputs
	Epsilon float64 // errors up to it are free, in standard deviations of the target; 0 means 0.1
}

// Fit returns a *Regressor.
func (s SVR) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	fitted, err := s.FitPath(ctx, x, y, []float64{s.C})
	if err != nil {
		return nil, err
	}
	return fitted[0], nil
}

// FitPath returns a model for each of cs, which take the place of s.C. The fits
// share their kernel values and each starts from the last, which is fastest with
// rising cs. The models equal those of Fit to within the solver's tolerance.
func (s SVR) FitPath(ctx context.Context, x *mat.Dense, y []float64, cs []float64) ([]*Regressor, error) {
	if err := cmp.Or(models.CheckRegression(x, y), checkSetting("epsilon", s.Epsilon)); err != nil {
		return nil, err
	}
	_, inputs := x.Dims()
	cs, gamma, err := resolve(cs, s.Gamma, inputs)
	if err != nil {
		return nil, err
	}
	points, err := newSpace(x, gamma)
	if err != nil {
		return nil, err
	}
	target, mean, spread := standardise(y)
	if !models.Finite(mean, spread*slices.Max(cs)*float64(len(y))) || !models.Finite(target...) {
		return nil, errors.New("the target is too large or too small to compute with; use another unit")
	}
	solver := newSolver(regressionProblem(points, target, cmp.Or(s.Epsilon, defaultEpsilon)), cacheBudget(inputs))
	defer solver.release()
	fitted, copies := make([]*Regressor, len(cs)), newRowCopies(x)
	for k, c := range cs {
		if err := solver.solve(ctx, c); err != nil {
			return nil, err
		}
		model := &Regressor{Basis: Basis{InputCount: inputs, Gamma: gamma}, Bias: mean + spread*solver.bias()}
		for i, beta := range solver.beta {
			if beta != 0 {
				model.Vectors, model.Weights = append(model.Vectors, copies.row(i)), append(model.Weights, spread*beta)
			}
		}
		model.prepare()
		fitted[k] = model
	}
	return fitted, nil
}

func regressionProblem(points space, target []float64, epsilon float64) problem {
	n := len(target)
	p := problem{
		space: points, rows: make([]int32, n), target: target, epsilon: epsilon,
		lower: slices.Repeat([]float64{-1}, n), upper: slices.Repeat([]float64{1}, n),
	}
	for i := range p.rows {
		p.rows[i] = int32(i)
	}
	return p
}

// standardise rounds to single precision. The solver's path turns on the last
// bits, and without them the unit of the target has no effect on the result.
func standardise(y []float64) (target []float64, mean, spread float64) {
	if slices.Min(y) == slices.Max(y) {
		return make([]float64, len(y)), y[0], 0
	}
	target, mean = linalg.Centre(y)
	spread = floats.Norm(target, 2) / math.Sqrt(float64(len(y))) // plain squares could underflow
	for i, v := range target {
		target[i] = float64(float32(v / spread))
	}
	return target, mean, spread
}
