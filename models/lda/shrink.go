package lda

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

const (
	rowsPerInput = 5    // with fewer, W is too uncertain to use as it is
	leastOwn     = 1e-5 // the share of an input's variance that must be its own
	folds        = 5
)

// shrinkages are the values of δ to try. A tie goes to the first.
var shrinkages = []float64{10, 1, 0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6}

// factorWithin factorises W, shrunk if it is singular or ill-conditioned.
func factorWithin(ctx context.Context, x linalg.Matrix, y models.Labels, g groups, meanVariance float64) (*linalg.Cholesky, error) {
	factor := new(linalg.Cholesky)
	if x.Rows-g.present >= rowsPerInput*x.Cols && g.spreadInEveryInput() && factor.Factorize(g.within, 0, leastOwn) {
		return factor, nil
	}
	losses := make([]float64, len(shrinkages))
	for fold := range min(folds, x.Rows) {
		from, to := fold*x.Rows/min(folds, x.Rows), (fold+1)*x.Rows/min(folds, x.Rows)
		rest := groupsWithout(x, y, from, to)
		for i, shrinkage := range shrinkages {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if !factor.Factorize(rest.within, shrinkage*meanVariance, 0) {
				losses[i] = math.Inf(1)
				continue
			}
			losses[i] += brier(rest.fullModel(factor), x, y, from, to)
		}
	}
	if !factor.Factorize(g.within, shrinkages[floats.MinIdx(losses)]*meanVariance, 0) {
		return nil, errOverflow
	}
	return factor, nil
}

// spreadInEveryInput reports whether each input varies within the classes by more
// than the rounding of their means.
func (g groups) spreadInEveryInput() bool {
	for class, prior := range g.priors {
		for j, offset := range g.offsets.Row(class) {
			if g.within.Row(j)[j] <= 1e-12*prior*offset*offset {
				return false
			}
		}
	}
	return true
}

// groupsWithout sums up all rows but those in [from, to).
func groupsWithout(x linalg.Matrix, y models.Labels, from, to int) groups {
	rest := linalg.New(x.Rows-(to-from), x.Cols)
	for i := range rest.Rows {
		if i < from {
			copy(rest.Row(i), x.Row(i))
		} else {
			copy(rest.Row(i), x.Row(i+to-from))
		}
	}
	y.Of = slices.Concat(y.Of[:from], y.Of[to:])
	return newGroups(rest, y)
}

// brier returns the weighted squared error of the probabilities for the rows in [from, to).
// It is smoother than a count of errors, and unlike the likelihood no one row can rule it.
func brier(m *Model, x linalg.Matrix, y models.Labels, from, to int) float64 {
	var loss float64
	misses := make([]float64, y.Classes)
	for i := from; i < to; i++ {
		m.Classify(x.Row(i), misses)
		misses[y.Of[i]]--
		loss += classWeight(y, y.Of[i]) * linalg.Dot(misses, misses)
	}
	return loss
}
