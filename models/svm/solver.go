package svm

import (
	"context"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/internal/vec"
)

// tolerance is the largest violation of the optimality conditions in a solution.
const tolerance = 1e-3

// problem is the dual of both machines, with one signed coefficient β a row:
//
//	minimise ½·βᵀKβ − targetᵀβ + ε·Σ|βᵢ|  with Σβᵢ = 0 and C·lowerᵢ ≤ βᵢ ≤ C·upperᵢ.
//
// Regression has the bounds ±1. Classification has targets ±1, ε = 0, and one bound at 0.
type problem struct {
	space        space
	rows         []int32
	target       []float64
	lower, upper []float64
	epsilon      float64
}

// solver solves a problem for one C after another, each from the last solution.
// It works in rounds: SMO on the rows that may still move, in single precision,
// and then a check of all rows in double precision.
type solver struct {
	problem
	c, tolerance float64
	beta         []float64
	residual     []float64 // target − Kβ, padded
	settled      []float64 // the β that residual stands for
	kernel       kernel
	active       activeSet
	steps        int // taken for this C
	patience     int // the most steps for one C
}

func newSolver(p problem, budget int) *solver {
	n := len(p.rows)
	s := &solver{problem: p, beta: make([]float64, n), settled: make([]float64, n), residual: make([]float64, vec.Padded(n))}
	s.patience = max(100_000_000, min(n, 1_000_000)*1000)
	s.restart(p.lower, p.upper, tolerance)
	s.kernel = kernel{space: p.space, budget: budget}
	s.kernel.reset(p.rows)
	s.active.kernel = kernel{space: p.space, budget: min(budget, usualBudget)}
	return s
}

// restart forgets the solution, but not the kernel values.
func (s *solver) restart(lower, upper []float64, tolerance float64) {
	s.lower, s.upper, s.c, s.tolerance = lower, upper, 0, tolerance
	clear(s.beta)
	clear(s.settled)
	copy(s.residual, s.target)
}

// release hands the caches on to other fits.
func (s *solver) release() {
	s.kernel.cache.release()
	s.active.kernel.cache.release()
}

func (s *solver) solve(ctx context.Context, c float64) error {
	s.rescale(c)
	s.steps = 0
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		top, bottom := s.extremes()
		if top-bottom < s.tolerance {
			return nil
		}
		if s.steps > s.patience {
			return fmt.Errorf("the solver has not converged after %d steps with C %g; lower C", s.steps, c)
		}
		s.activate(top, bottom)
		if err := s.optimise(ctx, top-bottom); err != nil {
			return err
		}
		if err := s.settle(ctx); err != nil {
			return err
		}
	}
}

// rescale moves the solution to another C. It stays feasible, and the rows at a
// bound, which mostly remain there, stay at it.
func (s *solver) rescale(c float64) {
	if s.c > 0 {
		factor := c / s.c
		for i, beta := range s.beta {
			switch beta {
			case s.c * s.upper[i]:
				s.beta[i] = c * s.upper[i]
			case s.c * s.lower[i]:
				s.beta[i] = c * s.lower[i]
			default:
				s.beta[i] *= factor
			}
			s.residual[i] = s.target[i] - factor*(s.target[i]-s.residual[i])
		}
		copy(s.settled, s.beta)
	}
	s.c = c
}

// offsets returns what to add to the residual of row i for the objective's fall as
// βᵢ rises, and for its rise as βᵢ falls. A bound makes them −∞ and +∞.
func (s *solver) offsets(i int) (up, down float64) {
	beta := s.beta[i]
	up, down = -s.epsilon, s.epsilon
	if beta < 0 {
		up = s.epsilon
	}
	if beta > 0 {
		down = -s.epsilon
	}
	if beta >= s.c*s.upper[i] {
		up = math.Inf(-1)
	}
	if beta <= s.c*s.lower[i] {
		down = math.Inf(1)
	}
	return up, down
}

// extremes returns the most that raising a coefficient gains, and the least that
// lowering one costs. At the optimum, top ≤ bias ≤ bottom.
func (s *solver) extremes() (top, bottom float64) {
	top, bottom = math.Inf(-1), math.Inf(1)
	for i := range s.beta {
		up, down := s.offsets(i)
		top, bottom = max(top, s.residual[i]+up), min(bottom, s.residual[i]+down)
	}
	return top, bottom
}

// settle brings the residuals of all rows up to date.
func (s *solver) settle(ctx context.Context) error {
	for i, beta := range s.beta {
		if beta != s.settled[i] {
			vec.AddScaled(s.residual, s.settled[i]-beta, s.kernel.row(i))
			s.settled[i] = beta
		}
		if i%256 == 255 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// bias is the mean of what the rows strictly between bounds ask for. Without
// any, it is the middle of the range that the others allow.
func (s *solver) bias() float64 {
	var sum, free float64
	for i, beta := range s.beta {
		if up, down := s.offsets(i); beta != 0 && up == down {
			sum += s.residual[i] + up
			free++
		}
	}
	if free > 0 {
		return sum / free
	}
	top, bottom := s.extremes()
	return (top + bottom) / 2
}
