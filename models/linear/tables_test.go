package linear_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
)

type table struct {
	x *mat.Dense
	y []float64
}

// spectra are noisy mixtures of eight overlapping bands, two of which make the target.
func spectra(rows, inputs int) table {
	const bands = 8
	random := rand.New(rand.NewPCG(1, 2))
	t := table{mat.NewDense(rows, inputs, nil), make([]float64, rows)}
	for i := range rows {
		var amounts [bands]float64
		for k := range amounts {
			amounts[k] = 20 * random.Float64()
		}
		for j := range inputs {
			absorbance := 0.05 * random.NormFloat64()
			for k, amount := range amounts {
				distance := bands*float64(j)/float64(inputs) - float64(k)
				absorbance += amount * math.Exp(-distance*distance)
			}
			t.x.Set(i, j, absorbance)
		}
		t.y[i] = 9*amounts[1] + 4*amounts[4] + 3*random.NormFloat64()
	}
	return t
}

func (t table) where(keep func(row int) bool) table {
	x, y := make([]float64, 0, len(t.x.RawMatrix().Data)), make([]float64, 0, len(t.y))
	for i := range t.y {
		if keep(i) {
			x, y = append(x, t.x.RawRowView(i)...), append(y, t.y[i])
		}
	}
	return table{mat.NewDense(len(y), len(x)/len(y), x), y}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func fit(tb testing.TB, learner models.RegressionLearner, data table) *linear.Model {
	tb.Helper()
	model, err := learner.Fit(tb.Context(), data.x, data.y)
	check(tb, err)
	return model.(*linear.Model)
}

func decompose(tb testing.TB, components int, data table) *linear.Decomposition {
	tb.Helper()
	d, err := linear.PLS{Components: components}.Decompose(tb.Context(), data.x, data.y)
	check(tb, err)
	return d
}

// plane returns the intercept, then the coefficients.
func plane(m *linear.Model) []float64 { return append([]float64{m.Intercept}, m.Coefficients...) }

// near compares values relatively, and those below 1 absolutely.
func near(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g-w) <= tolerance*max(1, math.Abs(w)) })
}
