package mlp_test

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/models"
)

const laterRows = 2000

// problem is a generated regression, with rows in time order.
type problem struct {
	name                  string
	rows, inputs, neurons int
	source                func(random *rand.Rand, inputs int) rowFunc
}

// rowFunc fills in the next row's inputs, and returns its target.
type rowFunc func(x []float64) float64

var campaign = problem{"campaign", 6890, 9, 20, probes}

var problems = []problem{
	{"probes-80x3", 80, 3, 4, probes},
	{"probes-80x40", 80, 40, 4, probes},
	{"probes-200x9", 200, 9, 8, probes},
	{"probes-600x20", 600, 20, 8, probes},
	{"probes-2000x3", 2000, 3, 8, probes},
	{"probes-2000x40", 2000, 40, 8, probes},
	{"friedman-80x5", 80, 5, 8, friedman},
	{"friedman-300x10", 300, 10, 8, friedman},
	{"friedman-2000x10", 2000, 10, 8, friedman},
	{"plane-80x10", 80, 10, 8, plane},
	{"plane-300x40", 300, 40, 4, plane},
	campaign,
}

// probes are noisy mixtures of three slowly changing causes, on which the target depends nonlinearly.
func probes(random *rand.Rand, inputs int) rowFunc {
	const memory = 0.8
	var causes [3]float64
	mixture := mat.NewDense(inputs, len(causes), nil)
	mixture.Apply(func(j, k int, _ float64) float64 {
		if j%len(causes) == k {
			return 1
		}
		return 0.5 * random.NormFloat64()
	}, mixture)
	return func(x []float64) float64 {
		for k := range causes {
			causes[k] = memory*causes[k] + math.Sqrt(1-memory*memory)*random.NormFloat64()
		}
		for j := range x {
			x[j] = 0.1 * random.NormFloat64()
			for k, cause := range causes {
				x[j] += mixture.At(j, k) * cause
			}
		}
		dilution := 1 + math.Exp(1.5*causes[1]-1)
		return (250+60*causes[0])/dilution + 25*math.Sin(1.5*causes[2]) + 12*random.NormFloat64()
	}
}

// friedman is the first test function of Friedman (1991). Inputs beyond five are noise.
func friedman(random *rand.Rand, _ int) rowFunc {
	return func(x []float64) float64 {
		for j := range x {
			x[j] = random.Float64()
		}
		return 10*math.Sin(math.Pi*x[0]*x[1]) + 20*(x[2]-0.5)*(x[2]-0.5) + 10*x[3] + 5*x[4] + random.NormFloat64()
	}
}

// plane is linear with much noise, so a network can only lose by bending.
func plane(random *rand.Rand, _ int) rowFunc {
	return func(x []float64) float64 {
		y := 0.7 * random.NormFloat64()
		for j := range x {
			x[j] = random.NormFloat64()
			y += x[j] / float64(j+1)
		}
		return y
	}
}

type table struct {
	x *mat.Dense
	y []float64
}

// tables returns the training rows and those that follow them.
func (p problem) tables(seed uint64) (training, later table) {
	next := p.source(rand.New(rand.NewPCG(seed, uint64(p.rows*p.inputs))), p.inputs)
	draw := func(rows int) table {
		t := table{mat.NewDense(rows, p.inputs, nil), make([]float64, rows)}
		for i := range rows {
			t.y[i] = next(t.x.RawRowView(i))
		}
		return t
	}
	return draw(p.rows), draw(laterRows)
}

func (t table) nmse(model models.Regressor) float64 {
	var squares float64
	for i, y := range t.y {
		residual := y - model.Predict(t.x.RawRowView(i))
		squares += residual * residual
	}
	return squares / float64(len(t.y)) / stat.PopVariance(t.y, nil)
}
