package linear

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// Ridge minimises |y − a − X·b|² + Lambda·rows·|b|². The factor rows lets one
// Lambda suit splits of any size. The zero value is MLR.
type Ridge struct {
	Lambda float64 // in the squared unit of the inputs, so standardise them
}

// Fit returns a *Model.
func (r Ridge) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	fitted, err := r.FitPath(ctx, x, y, []float64{r.Lambda})
	if err != nil {
		return nil, err
	}
	return fitted[0], nil
}

// FitPath returns a model for each of lambdas, which take the place of Lambda.
// They share one matrix of cross products, so further ones cost little.
func (Ridge) FitPath(ctx context.Context, x *mat.Dense, y []float64, lambdas []float64) ([]*Model, error) {
	for _, lambda := range lambdas {
		if lambda < 0 || !models.Finite(lambda) {
			return nil, fmt.Errorf("the ridge penalty is %v; use a finite number, 0 or more", lambda)
		}
	}
	p, err := newProblem(ctx, x, y)
	if err != nil {
		return nil, err
	}
	equations := normalEquations{problem: p}
	fitted := make([]*Model, len(lambdas))
	for i, lambda := range lambdas {
		coefficients, err := equations.solve(ctx, lambda*float64(len(y)))
		if err != nil {
			return nil, err
		}
		fitted[i] = p.mean.model(coefficients)
		if fitted[i].Validate() != nil {
			return nil, errOverflow
		}
	}
	return fitted, nil
}

// normalEquations solves a ridge problem as b = (XᵀX + penalty·I)⁻¹·Xᵀy or,
// where rows are fewer than inputs, as b = Xᵀ·(XXᵀ + penalty·I)⁻¹·y.
type normalEquations struct {
	*problem
	gram    linalg.Matrix // XᵀX or XXᵀ; empty until it is needed
	right   []float64     // Xᵀy or y
	centred linalg.Matrix // X, in the second form only
	factor  linalg.Cholesky
}

func (e *normalEquations) wide() bool { return e.x.Rows < e.x.Cols }

func (e *normalEquations) form(ctx context.Context) error {
	rows, inputs := e.x.Rows, e.x.Cols
	if e.wide() {
		e.centred = e.x.Centred(e.mean.inputs)
		e.gram, e.right = linalg.New(rows, rows), e.y
		linalg.AddGram(e.gram, 1, e.centred)
		return ctx.Err()
	}
	products := linalg.New(inputs+1, inputs+1)
	e.gram, e.right = products.Slice(0, inputs, 0, inputs), products.Row(inputs)[:inputs]
	return e.eachBlock(ctx, func(columns linalg.Matrix) { linalg.AddGram(products, 1, columns) })
}

func (e *normalEquations) solve(ctx context.Context, penalty float64) ([]float64, error) {
	// Cross products square the condition number. Below this pivot they would
	// keep too few digits, and the slower orthogonal factorisation takes over.
	const smallestPivot = 1e-9
	if penalty > 0 && e.gram.Rows == 0 {
		if err := e.form(ctx); err != nil {
			return nil, err
		}
	}
	if penalty == 0 || !e.factor.Factorize(e.gram, penalty, smallestPivot) {
		return e.leastSquares(ctx, penalty)
	}
	solution := slices.Clone(e.right)
	e.factor.Solve(solution)
	if !e.wide() {
		return solution, ctx.Err()
	}
	coefficients := make([]float64, e.x.Cols)
	e.centred.Combine(coefficients, solution)
	return coefficients, ctx.Err()
}
