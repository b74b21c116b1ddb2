package onnx

import (
	"errors"
	"math"
	"slices"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
	"github.com/softsensor/softsensor/models/lda"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/mlp"
	"github.com/softsensor/softsensor/models/svm"
)

var errNoExporter = errors.New("this version cannot write it as ONNX; export another model, or run this one with predict or serve")

// regress returns the output of a regressor for the rows x.
func (g *graph) regress(x value, model models.Model) (value, error) {
	switch m := model.(type) {
	case *linear.Model:
		return g.affine(x, []float64{m.Intercept}, m.Coefficients), nil
	case *mlp.Model:
		hidden := g.op("Tanh", g.affine(x, m.HiddenBiases, m.HiddenWeights...))
		return g.affine(hidden, []float64{m.OutputBias}, m.OutputWeights), nil
	case *svm.Regressor:
		return g.machines(x, m.Basis, []float64{m.Bias}, m.Weights), nil
	case *forest.Regressor:
		sum := g.sumOfLeaves(x, m.Trees, 1, func(leaf float64) (int, float64) { return 0, leaf })
		return g.over(sum, float64(len(m.Trees))), nil
	}
	return "", errNoExporter
}

// classify returns a score and a probability for each class. The first with the highest score wins.
func (g *graph) classify(x value, model models.Model) (scores, probabilities value, err error) {
	switch m := model.(type) {
	case *lda.Model:
		intercepts := slices.Clone(m.Intercepts)
		for k, present := range m.Present {
			if !present {
				intercepts[k] = math.Inf(-1)
			}
		}
		scores = g.affine(x, intercepts, m.Coefficients...)
		return scores, g.node("", "Softmax", []value{scores}, alongRows()), nil
	case *svm.Classifier:
		scores, probabilities = g.pairwise(x, m)
		return scores, probabilities, nil
	case *forest.Classifier:
		scores = g.sumOfLeaves(x, m.Trees, m.ClassCount, func(leaf float64) (int, float64) { return int(leaf), 1 })
		return scores, g.over(scores, float64(len(m.Trees))), nil
	}
	return "", "", errNoExporter
}
