// Package svmforest generates the tables on which the support vector machines and
// the forests are compared with their peers.
package svmforest

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// Shape selects a pair of tables.
type Shape struct{ Rows, Later, Inputs int }

// Reference is the size of the reference study.
var Reference = Shape{Rows: 6890, Later: 2953, Inputs: 9}

// Table has inputs of about unit variance, a target near 170, and its five classes.
type Table struct {
	X      *mat.Dense
	Y      []float64
	Labels models.Labels
}

const causes = 4

var edges = [...]float64{100, 150, 200, 270}

// Tables returns rows to train on and rows to score. Inputs and target are noisy,
// curved functions of a few hidden causes. Every third input is coarse, to give ties.
func (s Shape) Tables() (training, later Table) {
	random := rand.New(rand.NewPCG(1, uint64(s.Inputs)))
	loadings := make([][causes]float64, s.Inputs)
	for j := range loadings {
		loadings[j] = normals(random)
	}
	training = generate(random, s.Rows, loadings)
	return training, generate(random, s.Later, loadings)
}

func generate(random *rand.Rand, rows int, loadings [][causes]float64) Table {
	t := Table{mat.NewDense(rows, len(loadings), nil), make([]float64, rows), models.Labels{Of: make([]int, rows), Classes: len(edges) + 1}}
	for i := range rows {
		z := normals(random)
		for j, l := range loadings {
			value := 2*math.Tanh((l[0]*z[0]+l[1]*z[1]+l[2]*z[2]+l[3]*z[3])/3) + 0.1*random.NormFloat64()
			steps := [...]float64{1e4, 1e4, 10}[j%3]
			t.X.Set(i, j, math.Round(value*steps)/steps)
		}
		t.Y[i] = math.Round(170 + 65*z[0] + 25*z[1]*z[2] + 30*math.Sin(2*z[3]) + 8*random.NormFloat64())
		for _, edge := range edges {
			if t.Y[i] >= edge {
				t.Labels.Of[i]++
			}
		}
	}
	return t
}

func normals(random *rand.Rand) (z [causes]float64) {
	for k := range z {
		z[k] = random.NormFloat64()
	}
	return z
}

// RMSE scores a regressor on the table.
func (t Table) RMSE(model models.Regressor) float64 {
	var squares float64
	for i, estimate := range models.PredictAll(model, t.X) {
		squares += (estimate - t.Y[i]) * (estimate - t.Y[i])
	}
	return math.Sqrt(squares / float64(len(t.Y)))
}

// Accuracy returns the share of the table's rows that a classifier gets right.
func (t Table) Accuracy(model models.Classifier) float64 {
	var right float64
	for i, class := range models.ClassifyAll(model, t.X) {
		if class == t.Labels.Of[i] {
			right++
		}
	}
	return right / float64(len(t.Y))
}
