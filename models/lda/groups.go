package lda

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models"
)

// groups sums up the rows of each class.
type groups struct {
	priors  []float64     // 0 for an absent class
	present int           // how many classes have rows
	centre  []float64     // the mean of the class means, weighted by the priors
	offsets linalg.Matrix // each class's mean, less centre
	within  linalg.Matrix // the lower triangle of W
}

func newGroups(x linalg.Matrix, y models.Labels) groups {
	g := groups{priors: make([]float64, y.Classes), centre: make([]float64, x.Cols), within: linalg.New(x.Cols, x.Cols)}
	means, counts := linalg.New(y.Classes, x.Cols), make([]float64, y.Classes)
	for i, class := range y.Of {
		counts[class]++
		linalg.AddScaled(means.Row(class), 1, x.Row(i))
	}
	for class, count := range counts {
		if count > 0 {
			g.present++
			g.priors[class] = count * classWeight(y, class)
			floats.Scale(1/count, means.Row(class))
		}
	}
	floats.Scale(1/sums.Sum(g.priors), g.priors)
	means.Combine(g.centre, g.priors)
	g.offsets = means.Centred(g.centre)

	residuals := linalg.New(x.Rows, x.Cols)
	for i, class := range y.Of {
		linalg.Subtract(residuals.Row(i), x.Row(i), means.Row(class))
	}
	linalg.AddColumnGram(g.within, 1/float64(max(1, x.Rows-g.present)), residuals)
	return g
}

func classWeight(y models.Labels, class int) float64 {
	if y.Weights == nil {
		return 1
	}
	return y.Weights[class]
}

// discriminants returns the directions, best first, each with vᵀWv = 1.
// With the rows of M being √prior·offset, B = MᵀM, so they follow from the
// eigenvectors u of the small matrix M·W⁻¹·Mᵀ as v = W⁻¹·Mᵀ·u/√λ.
func (g groups) discriminants(within *linalg.Cholesky) ([][]float64, error) {
	const negligible = 1e-12 // an eigenvalue, beside 1 or the largest
	classes, inputs := g.offsets.Rows, g.offsets.Cols
	m, solved := linalg.New(classes, inputs), linalg.New(classes, inputs)
	for class, prior := range g.priors {
		linalg.AddScaled(m.Row(class), math.Sqrt(prior), g.offsets.Row(class))
		copy(solved.Row(class), m.Row(class))
		within.Solve(solved.Row(class))
	}
	var small []float64
	for class := range classes {
		small = append(small, solved.Apply(m.Row(class))...)
	}
	var eigen mat.EigenSym
	if !models.Finite(small...) || !eigen.Factorize(mat.NewSymDense(classes, small), true) {
		return nil, errors.New("LDA cannot separate the classes; look for a stray number among the inputs")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	var directions [][]float64
	for k, value := range slices.Backward(values) {
		if len(directions) == min(g.present-1, inputs) || value <= negligible*max(1, values[classes-1]) {
			break
		}
		direction := make([]float64, inputs)
		solved.Combine(direction, mat.Col(nil, k, &vectors))
		floats.Scale(1/math.Sqrt(value), direction)
		directions = append(directions, direction)
	}
	return directions, nil
}

// model classifies by the distance to the class means along the directions.
func (g groups) model(directions [][]float64) *Model {
	return g.modelWith(func(coefficients, offset []float64) {
		for _, direction := range directions {
			linalg.AddScaled(coefficients, linalg.Dot(direction, offset), direction)
		}
	})
}

// fullModel equals the model with all discriminants, without the need to find them.
func (g groups) fullModel(within *linalg.Cholesky) *Model {
	return g.modelWith(func(coefficients, offset []float64) {
		copy(coefficients, offset)
		within.Solve(coefficients)
	})
}

// modelWith scores a class by ln prior + cᵀ(x − centre − offset/2), where
// metric fills in the coefficients c for the class's offset.
func (g groups) modelWith(metric func(coefficients, offset []float64)) *Model {
	classes := len(g.priors)
	m := &Model{Present: make([]bool, classes), Intercepts: make([]float64, classes)}
	for class, prior := range g.priors {
		c := make([]float64, len(g.centre))
		m.Coefficients = append(m.Coefficients, c)
		if prior > 0 {
			offset := g.offsets.Row(class)
			metric(c, offset)
			m.Present[class] = true
			m.Intercepts[class] = math.Log(prior) - linalg.Dot(c, g.centre) - linalg.Dot(c, offset)/2
		}
	}
	return m
}
