package svm

import (
	"context"
	"math"
	"slices"

	"github.com/softsensor/softsensor/internal/linalg"
)

// A machine is too sure of the rows that it was fitted to, so the slope of its
// probabilities comes from cross-validation. One number needs no exact fits.
const (
	folds         = 3
	foldTolerance = 0.5
	enoughRows    = 150 // of the smaller class, after which no more folds are held out
)

// slopes returns, for each C, the factor that turns the decisions of a
// classification problem into log odds. It leaves the solver with other bounds.
func (s *solver) slopes(ctx context.Context, cs []float64) ([]float64, error) {
	lower, upper := s.lower, s.upper
	fold, smaller := assignFolds(s.target)
	weights, margins := make([]float64, len(fold)), make([][]float64, len(cs))
	linalg.Subtract(weights, upper, lower)
	for k := range margins {
		margins[k] = make([]float64, len(fold))
	}
	for held := 0; held < folds && held*smaller < enoughRows*folds; held++ {
		s.restart(zeroIn(lower, fold, held), zeroIn(upper, fold, held), foldTolerance)
		if slices.Min(s.lower) == 0 || slices.Max(s.upper) == 0 {
			continue // a class is missing, so the margins stay 0 and say nothing
		}
		for k, c := range cs {
			// A higher C makes up for the rows that are held out.
			if err := s.solve(ctx, c*folds/(folds-1)); err != nil {
				return nil, err
			}
			bias := s.bias()
			for i, sign := range s.target {
				if fold[i] == held {
					margins[k][i] = sign * (sign - s.residual[i] + bias)
				}
			}
		}
	}
	slopes := make([]float64, len(cs))
	for k := range slopes {
		slopes[k] = fitSlope(margins[k], weights)
	}
	return slopes, nil
}

// assignFolds cuts each class into consecutive parts, since neighbours in time are
// near copies. The latest is fold 0. It also returns the size of the smaller class.
func assignFolds(signs []float64) (fold []int, smaller int) {
	var sizes, seen [2]int
	side := func(sign float64) int { return int(sign+1) / 2 }
	for _, sign := range signs {
		sizes[side(sign)]++
	}
	fold = make([]int, len(signs))
	for i, sign := range slices.Backward(signs) {
		fold[i] = seen[side(sign)] * folds / sizes[side(sign)]
		seen[side(sign)]++
	}
	return fold, min(sizes[0], sizes[1])
}

func zeroIn(bounds []float64, fold []int, held int) []float64 {
	bounds = slices.Clone(bounds)
	for i := range bounds {
		if fold[i] == held {
			bounds[i] = 0
		}
	}
	return bounds
}

// fitSlope maximises the weighted likelihood of 1/(1 + exp(−slope·margin)) by
// Newton's method, which rises to it from 0. As in Platt (1999), the targets fall
// a little short of 1, so that classes without overlap get a finite slope. The
// curve has no offset, so that a pair's likelier class is the one that it votes for.
func fitSlope(margins, weights []float64) float64 {
	wanted := 1 - 4/float64(len(margins)+4) // 2p − 1
	slope, sureness := 0.0, make([]float64, len(margins))
	for range 50 {
		var gradient, curvature float64
		for i, margin := range margins {
			gradient += weights[i] * margin * (wanted - sureness[i])
			curvature += weights[i] * margin * margin * (1 - sureness[i]*sureness[i]) / 2
		}
		step := gradient / curvature
		if !(step > 0.01*slope) || math.IsInf(step, 0) {
			break
		}
		slope += step
		clear(sureness)
		linalg.AddScaled(sureness, slope/2, margins)
		linalg.Tanh(sureness)
	}
	return slope
}
