package mlp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
)

// Settings of the training.
var (
	MinHeld   = 30
	Init      = 0.5
	MinSample = 1024
	PerWeight = 4
	Decay     = 1.0
	Damp0     = 0.1
	Down      = 3.0
	Up        = 4.0
	Patience  = 6
	MinGain   = 0.002
	MaxSteps  = 100
	Adapt     = true
	Polish    = 0
)

// trainer minimises Σ residual² + decay·|weights|² by Levenberg-Marquardt.
type trainer struct {
	data
	system  system
	pass    *pass
	weights []float64
	squares float64 // Σ residual² over the fitted rows
	decay   float64
	damping float64

	gradient, trial []float64
}

// train returns the weights that did best on the held-out rows.
func train(ctx context.Context, net network, d data, weights []float64) ([]float64, error) {
	t := trainer{
		data: d, system: newSystem(net, d), pass: newPass(net, len(d.fitted[0].y)), weights: weights,
		damping: Damp0 * float64(d.rows), gradient: make([]float64, len(weights)), trial: make([]float64, len(weights)),
	}
	t.squares = t.sumOfSquares(weights, d.fitted)
	best, bestLoss, stale := slices.Clone(weights), math.Inf(1), 0
	for step := 0; step < MaxSteps && stale < Patience; step++ {
		t.decay = Decay
		if Adapt {
			t.decay *= max(t.squares/float64(d.rows), 1e-6)
		}
		moved, err := t.step(ctx)
		if err != nil || !moved {
			return best, err
		}
		loss := t.squares
		if len(d.held) > 0 {
			loss = t.sumOfSquares(t.weights, d.held)
		}
		stale++
		if loss < bestLoss*(1-MinGain) {
			stale = 0
		}
		if loss < bestLoss {
			bestLoss = loss
			copy(best, t.weights)
		}
	}
	return best, nil
}

// step raises the damping until a step lowers the cost, and reports whether one did.
func (t *trainer) step(ctx context.Context) (bool, error) {
	const tries = 12
	floats.ScaleTo(t.gradient, -t.decay, t.weights)
	if err := t.system.linearise(ctx, t.weights, t.gradient); err != nil {
		return false, err
	}
	cost := t.cost(t.weights, t.squares)
	for try := 0; try < tries && ctx.Err() == nil; try++ {
		copy(t.trial, t.gradient)
		if t.system.solve(t.trial, t.decay+t.damping) {
			floats.Add(t.trial, t.weights)
			if squares := t.sumOfSquares(t.trial, t.fitted); t.cost(t.trial, squares) < cost {
				t.weights, t.trial, t.squares = t.trial, t.weights, squares
				t.damping /= Down
				return true, nil
			}
		}
		t.damping = Up * max(t.damping, t.decay/10)
	}
	return false, ctx.Err()
}

func (t *trainer) cost(weights []float64, squares float64) float64 {
	return squares + t.decay*linalg.Dot(weights, weights)
}

func (t *trainer) sumOfSquares(weights []float64, batches []batch) float64 {
	var sum float64
	for _, b := range batches {
		sum += t.pass.forward(weights, b)
	}
	return sum
}
