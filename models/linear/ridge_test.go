package linear_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
)

// Powers of one input make the normal equations lose every digit.
func TestMLRRecoversAnIllConditionedPolynomial(t *testing.T) {
	const rows, degree = 21, 6
	data := table{mat.NewDense(rows, degree, nil), make([]float64, rows)}
	for i := range rows {
		data.y[i] = 1
		for j := range degree {
			data.x.Set(i, j, math.Pow(float64(i), float64(j+1)))
			data.y[i] += data.x.At(i, j)
		}
	}
	if got := plane(fit(t, linear.MLR{}, data)); !near(got, []float64{1, 1, 1, 1, 1, 1, 1}, 1e-6) {
		t.Errorf("got %v, want ones", got)
	}
}

func TestMLRIgnoresTheUnitsOfInputs(t *testing.T) {
	data, units := spectra(50, 4), []float64{1e-9, 1, 1e9, 1e3}
	want := plane(fit(t, linear.MLR{}, data))
	data.x.Apply(func(_, j int, v float64) float64 { return v * units[j] }, data.x)
	got := plane(fit(t, linear.MLR{}, data))
	for j, unit := range units {
		got[j+1] *= unit
	}
	if !near(got, want, 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRidgeOnOneInput(t *testing.T) {
	// b = Σxy / (Σx² + λ·rows) = 4 / (2 + 2·3) about the means (2, 12).
	data := table{mat.NewDense(3, 1, []float64{1, 2, 3}), []float64{10, 12, 14}}
	if got := plane(fit(t, linear.Ridge{Lambda: 2}, data)); !near(got, []float64{11, 0.5}, 1e-14) {
		t.Errorf("got %v, want 11 and 0.5", got)
	}
}

func TestRidgeFitPathMatchesSingleFits(t *testing.T) {
	lambdas := []float64{10, 0, 1e-15, 0.01}
	for _, data := range []table{spectra(300, 12), spectra(10, 30)} {
		fitted, err := linear.Ridge{}.FitPath(t.Context(), data.x, data.y, lambdas)
		check(t, err)
		for i, lambda := range lambdas {
			if !reflect.DeepEqual(fitted[i], fit(t, linear.Ridge{Lambda: lambda}, data)) {
				t.Errorf("λ = %v gives another model on its own", lambda)
			}
		}
		if got, want := plane(fitted[2]), plane(fitted[1]); !near(got, want, 1e-5) {
			t.Errorf("a faint penalty gives %v\nand none gives %v", got, want)
		}
	}
}

func TestRefusesImpossibleSettings(t *testing.T) {
	data := spectra(10, 2)
	for _, learner := range []models.RegressionLearner{
		linear.PLS{Components: -1}, linear.Ridge{Lambda: -1}, linear.Ridge{Lambda: math.NaN()}, linear.Ridge{Lambda: math.Inf(1)},
	} {
		if _, err := learner.Fit(t.Context(), data.x, data.y); err == nil || !strings.Contains(err.Error(), "or more") {
			t.Errorf("%#v: got %v, want an error that gives the range", learner, err)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for _, size := range [][2]int{{6890, 9}, {68900, 9}, {939, 205}, {60, 401}} {
		data := spectra(size[0], size[1])
		for _, learner := range []models.RegressionLearner{linear.MLR{}, linear.Ridge{Lambda: 0.01}, linear.PLS{Components: 20}} {
			b.Run(fmt.Sprintf("%T/%dx%d", learner, size[0], size[1]), func(b *testing.B) {
				for b.Loop() {
					fit(b, learner, data)
				}
			})
		}
	}
}
