package onnx

import (
	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/models/svm"
)

// ONNX's own SVM operators hold their numbers in single precision, so these are plain arithmetic.

// maxLogOdds is the limit that svm.Classifier documents.
const maxLogOdds = 30

// machines returns bias + Σ weightᵢ·exp(−γ·‖x − vectorᵢ‖²) for each bias and row of weights.
func (g *graph) machines(x value, basis svm.Basis, biases []float64, weights ...[]float64) value {
	if len(basis.Vectors) == 0 {
		return g.affine(x, biases, zeros(len(biases), basis.InputCount)...)
	}
	// ‖x − v‖² = ‖x‖² + ‖v‖² − 2·x·v needs no tensor of batch × vectors × inputs.
	lengths := make([]float64, len(basis.Vectors))
	for i, vector := range basis.Vectors {
		lengths[i] = floats.Dot(vector, vector)
	}
	distances := g.add(g.affine(g.times(x, -2), lengths, basis.Vectors...), g.squares(x))
	return g.affine(g.op("Exp", g.times(g.atLeast(distances, 0), -basis.Gamma)), biases, weights...)
}

// pairwise follows svm.Classifier.Classify.
func (g *graph) pairwise(x value, m *svm.Classifier) (votes, probabilities value) {
	present := make([]float64, m.ClassCount)
	for _, class := range m.Present {
		present[class] = 1
	}
	pairs := len(m.Pairs)
	if pairs == 0 {
		only := g.affine(x, present, zeros(m.ClassCount, m.InputCount)...)
		return only, only
	}
	weights, biases, slopes := zeros(pairs, len(m.Vectors)), make([]float64, pairs), make([]float64, pairs)
	isFirst, isSecond := zeros(m.ClassCount, pairs), zeros(m.ClassCount, pairs)
	for k, pair := range m.Pairs {
		for i, vector := range pair.Support {
			weights[k][vector] = pair.Weights[i]
		}
		biases[k], slopes[k] = pair.Bias, pair.Slope
		isFirst[pair.First][k], isSecond[pair.Second][k] = 1, 1
	}
	byClass := func(first, second value) value { return g.add(g.dot(first, isFirst...), g.dot(second, isSecond...)) }

	decisions := g.machines(x, m.Basis, biases, weights...)
	forFirst := g.cast(g.op("Greater", decisions, g.row(0)), doubleType)
	logOdds := g.atLeast(g.atMost(g.times(decisions, slopes...), maxLogOdds), -maxLogOdds)
	against := byClass(g.op("Exp", g.op("Neg", logOdds)), g.op("Exp", logOdds))
	shares := g.div(g.row(present...), g.add(against, g.row(1)))
	return byClass(forFirst, g.sub(g.row(1), forFirst)), g.div(shares, g.sum(shares))
}

func zeros(rows, columns int) [][]float64 {
	matrix := make([][]float64, rows)
	for i := range matrix {
		matrix[i] = make([]float64, columns)
	}
	return matrix
}
