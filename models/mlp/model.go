package mlp

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models"
)

// Model estimates
//
//	OutputBias + Σₕ OutputWeights[h]·tanh(HiddenBiases[h] + Σⱼ HiddenWeights[h][j]·x[j]).
//
// The scaling of the inputs and of the target is folded into these numbers.
type Model struct {
	HiddenWeights [][]float64 `json:"hidden_weights"` // one row a neuron, one column an input
	HiddenBiases  []float64   `json:"hidden_biases"`  // one a neuron
	OutputWeights []float64   `json:"output_weights"` // one a neuron
	OutputBias    float64     `json:"output_bias"`
}

// Inputs returns the length of the rows that the model takes.
func (m *Model) Inputs() int {
	if len(m.HiddenWeights) == 0 {
		return 0
	}
	return len(m.HiddenWeights[0])
}

// Validate checks a model that was decoded from a file.
func (m *Model) Validate() error {
	if m == nil || m.Inputs() == 0 {
		return errors.New("the network has no neurons or no inputs")
	}
	if neurons := len(m.HiddenWeights); len(m.HiddenBiases) != neurons || len(m.OutputWeights) != neurons {
		return fmt.Errorf("the network has %d neurons, but %d biases and %d output weights",
			neurons, len(m.HiddenBiases), len(m.OutputWeights))
	}
	for h, weights := range m.HiddenWeights {
		if len(weights) != m.Inputs() {
			return fmt.Errorf("neuron %d of the network has %d weights for %d inputs", h+1, len(weights), m.Inputs())
		}
		if !models.Finite(weights...) || !models.Finite(m.HiddenBiases[h], m.OutputWeights[h], m.OutputBias) {
			return errors.New("the network has a weight that is not finite")
		}
	}
	return nil
}

// Predict returns the estimate for one row.
func (m *Model) Predict(x []float64) float64 {
	estimate := m.OutputBias
	for h, weights := range m.HiddenWeights {
		estimate += m.OutputWeights[h] * math.Tanh(m.HiddenBiases[h]+floats.Dot(weights, x))
	}
	return estimate
}

// average returns one wider network that estimates the mean of the others.
func average(networks []*Model) *Model {
	m, biases := &Model{}, make([]float64, len(networks))
	for k, network := range networks {
		m.HiddenWeights = append(m.HiddenWeights, network.HiddenWeights...)
		m.HiddenBiases = append(m.HiddenBiases, network.HiddenBiases...)
		m.OutputWeights = append(m.OutputWeights, network.OutputWeights...)
		biases[k] = network.OutputBias
	}
	floats.Scale(1/float64(len(networks)), m.OutputWeights)
	m.OutputBias = sums.Mean(biases)
	return m
}
