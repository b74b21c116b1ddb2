package mlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
)

// totalVariance is shared equally by the inputs. Thus the first weights and their
// decay bend a neuron as much with forty inputs as with three.
const totalVariance = 3

// scaling brings the inputs and the target to mean 0, and the target to variance 1.
type scaling struct {
	centre, factor           []float64 // factor is 0 for a constant input
	targetMean, targetSpread float64
}

func newScaling(x linalg.Matrix, y []float64) scaling {
	s := scaling{centre: x.ColumnMeans(), factor: make([]float64, x.Cols)}
	squares, row := make([]float64, x.Cols), make([]float64, x.Cols)
	for i := range x.Rows {
		linalg.Subtract(row, x.Row(i), s.centre)
		linalg.Multiply(row, row, row)
		linalg.AddScaled(squares, 1, row)
	}
	var varying float64
	for j, sum := range squares {
		// A spread at the level of rounding must not be blown up into a signal.
		if spread := math.Sqrt(sum / float64(x.Rows)); spread > 1e-14*math.Abs(s.centre[j]) {
			s.factor[j] = 1 / spread
			varying++
		}
	}
	floats.Scale(math.Sqrt(totalVariance/max(1, varying)), s.factor)
	deviations, mean := linalg.Centre(y)
	s.targetMean, s.targetSpread = mean, floats.Norm(deviations, 2)/math.Sqrt(float64(len(y))) // plain squares could underflow
	return s
}

func (s scaling) input(j int, value float64) float64 { return (value - s.centre[j]) * s.factor[j] }

// target rounds to single precision. Training magnifies differences in the last
// bits, and without them the unit of the target has no effect on the result.
func (s scaling) target(value float64) float64 {
	if s.targetSpread == 0 {
		return 0
	}
	return float64(float32((value - s.targetMean) / s.targetSpread))
}

// model folds the scaling into the trained weights.
func (s scaling) model(net network, weights []float64) *Model {
	output := net.output(weights)
	m := &Model{OutputBias: s.targetMean + s.targetSpread*output[net.neurons]}
	for h := range net.neurons {
		trained, folded := net.neuron(weights, h), make([]float64, len(s.factor))
		linalg.Multiply(folded, trained, s.factor)
		m.HiddenWeights = append(m.HiddenWeights, folded)
		m.HiddenBiases = append(m.HiddenBiases, trained[len(folded)]-linalg.Dot(folded, s.centre))
		m.OutputWeights = append(m.OutputWeights, s.targetSpread*output[h])
	}
	return m
}
