package mlp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
)

const (
	decayPerError  = 2.0  // the weight decay, over the held-out mean squared error
	firstDamping   = 1.0  // times the number of rows
	easing, brakes = 3, 4 // the damping's factors after a good and a bad step
	maxSteps       = 100
	patience       = 10    // steps without a gain, after which training stops
	leastGain      = 0.002 // as a share of the best loss
	slackRows      = 4     // a later state may be worse by the loss of this many held-out rows
	finalSteps     = 2     // on all rows
)

// state is a point of the training from which it can go on.
type state struct {
	weights        []float64
	decay, damping float64
}

// trainer minimises Σ residual² + decay·|weights|² by Levenberg-Marquardt.
type trainer struct {
	data
	state
	system  system
	pass    *pass
	squares float64 // Σ residual² over the fitted rows

	gradient, trial []float64
}

func newTrainer(net network, d data, from state) *trainer {
	t := &trainer{
		data: d, state: from, system: newSystem(net, d), pass: newPass(net, len(d.fitted[0].y)),
		gradient: make([]float64, net.size()), trial: make([]float64, net.size()),
	}
	t.squares = t.sumOfSquares(t.weights, d.fitted)
	return t
}

// train stops early on the blocks of a fold. It then takes a few more steps, no bolder
// than the last, on all rows, so that those blocks are learnt from too.
func train(ctx context.Context, net network, rows source, fold int) ([]float64, error) {
	first := state{weights: net.initialWeights(rows.random), damping: firstDamping * float64(len(rows.y))}
	best, err := newTrainer(net, rows.data(net, fold), first).stopEarly(ctx)
	if err != nil {
		return nil, err
	}
	t := newTrainer(net, rows.data(net, noFold), best)
	for range finalSteps {
		if _, err := t.step(ctx); err != nil {
			return nil, err
		}
	}
	return t.weights, nil
}

// stopEarly returns the last state that did about as well as any on the held-out rows.
func (t *trainer) stopEarly(ctx context.Context) (state, error) {
	const leastError = 1e-6 // keeps some decay when the fit is exact
	best, bestLoss := state{slices.Clone(t.weights), t.decay, t.damping}, math.Inf(1)
	heldRows := float64(max(1, t.heldRows))
	loss := 1.0 // that of the first network, which answers the mean
	for step, stale := 0, 0; step < maxSteps && stale < patience; step++ {
		// Tied to the error, the decay acts as one fixed prior on the weights at any level
		// of noise. The error on the fitted rows would let it vanish as the network overfits.
		t.decay = decayPerError * max(loss, leastError)
		if moved, err := t.step(ctx); !moved {
			return best, err
		}
		loss = t.sumOfSquares(t.weights, t.held) / heldRows
		stale++
		if loss < bestLoss*(1-leastGain) {
			stale = 0
		}
		// A few rows cannot tell losses this close apart, and would stop the network too soon.
		if loss < bestLoss*(1+slackRows/heldRows) {
			copy(best.weights, t.weights)
			best.decay, best.damping, bestLoss = t.decay, t.damping, min(loss, bestLoss)
		}
		t.damping /= easing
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
				return true, nil
			}
		}
		t.damping = brakes * max(t.damping, t.decay/10)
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
