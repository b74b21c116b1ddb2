package mlp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/softsensor/softsensor/internal/linalg"
)

// network is the layout of a vector of weights: those of each neuron in turn,
// then those of the output. Each group ends with its bias.
type network struct {
	neurons int
	inputs  int // including the constant 1
}

func (n network) size() int { return n.neurons*n.inputs + n.neurons + 1 }

func (n network) neuron(weights []float64, h int) []float64 {
	return weights[h*n.inputs : (h+1)*n.inputs]
}

func (n network) output(weights []float64) []float64 { return weights[n.neurons*n.inputs:] }

// initialWeights make a network that answers 0, with neurons that are not saturated.
func (n network) initialWeights(random *rand.Rand) []float64 {
	weights := make([]float64, n.size())
	for h := range n.neurons {
		neuron := n.neuron(weights, h)
		for j := range neuron {
			neuron[j] = random.NormFloat64() / math.Sqrt(totalVariance)
		}
		neuron[n.inputs-1] = random.NormFloat64()
	}
	return weights
}

// pass holds the network's state on one batch, with a column for each of its rows.
// J is the Jacobian of the estimates with respect to the weights.
type pass struct {
	network
	x         linalg.Matrix
	hidden    linalg.Matrix // each neuron's activation, then a row of ones
	slopes    linalg.Matrix // ∂ estimate / ∂ (the sum entering each neuron)
	residuals []float64
	ones      []float64
	scratch   []float64
}

func newPass(net network, rows int) *pass {
	p := &pass{
		network: net, hidden: linalg.New(net.neurons+1, rows), slopes: linalg.New(net.neurons, rows),
		residuals: make([]float64, rows), ones: slices.Repeat([]float64{1}, rows), scratch: make([]float64, rows),
	}
	copy(p.hidden.Row(net.neurons), p.ones)
	return p
}

// forward runs the network on a batch, and returns the sum of squared residuals.
func (p *pass) forward(weights []float64, b batch) float64 {
	rows := len(b.y)
	p.x, p.hidden.Cols, p.slopes.Cols = b.x, rows, rows
	p.residuals, p.scratch = p.residuals[:rows], p.scratch[:rows]
	for h := range p.neurons {
		b.x.Combine(p.hidden.Row(h), p.neuron(weights, h))
		linalg.Tanh(p.hidden.Row(h))
	}
	p.hidden.Combine(p.residuals, p.output(weights))
	linalg.Subtract(p.residuals, b.y, p.residuals)
	return linalg.Dot(p.residuals, p.residuals)
}

// backward finds the slopes after forward: output weight × (1 − activation²).
func (p *pass) backward(weights []float64) {
	for h, weight := range p.output(weights)[:p.neurons] {
		linalg.Multiply(p.scratch, p.hidden.Row(h), p.hidden.Row(h))
		linalg.Subtract(p.scratch, p.ones, p.scratch)
		clear(p.slopes.Row(h))
		linalg.AddScaled(p.slopes.Row(h), weight, p.scratch)
	}
}

// addTransposed adds Jᵀ·u to dst.
func (p *pass) addTransposed(dst, u []float64) {
	for h := range p.neurons {
		linalg.Multiply(p.scratch, p.slopes.Row(h), u)
		neuron := p.neuron(dst, h)
		for j := range neuron {
			neuron[j] += linalg.Dot(p.scratch, p.x.Row(j))
		}
	}
	output := p.output(dst)
	for h := range output {
		output[h] += linalg.Dot(u, p.hidden.Row(h))
	}
}

// apply sets dst to J·v.
func (p *pass) apply(dst, v []float64) {
	p.hidden.Combine(dst, p.output(v))
	for h := range p.neurons {
		p.x.Combine(p.scratch, p.neuron(v, h))
		linalg.Multiply(p.scratch, p.scratch, p.slopes.Row(h))
		linalg.AddScaled(dst, 1, p.scratch)
	}
}

// jacobian fills dst with Jᵀ, one row a weight.
func (p *pass) jacobian(dst linalg.Matrix) {
	for h := range p.neurons {
		for j := range p.inputs {
			linalg.Multiply(dst.Row(h*p.inputs+j), p.slopes.Row(h), p.x.Row(j))
		}
	}
	for h := range p.hidden.Rows {
		copy(dst.Row(p.neurons*p.inputs+h), p.hidden.Row(h))
	}
}
