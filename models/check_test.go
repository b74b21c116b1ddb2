package models_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

func twoRows(last float64) *mat.Dense { return mat.NewDense(2, 3, []float64{1, 2, 3, 4, 5, last}) }

func message(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func TestCheckRegression(t *testing.T) {
	for want, c := range map[string]struct {
		x *mat.Dense
		y []float64
	}{
		"":                               {twoRows(math.MaxFloat64), []float64{1, 2}},
		"there are no inputs to fit":     {nil, nil},
		"2 rows of inputs but 3 targets": {twoRows(6), []float64{1, 2, 3}},
		"fitting needs at least 2 rows":  {mat.NewDense(1, 2, nil), []float64{1}},
		"input 3 of row 2 is NaN":        {twoRows(math.NaN()), []float64{1, 2}},
		"input 3 of row 2 is -Inf":       {twoRows(math.Inf(-1)), []float64{1, 2}},
		"the target of row 1 is +Inf":    {twoRows(6), []float64{math.Inf(1), 2}},
	} {
		if got := message(models.CheckRegression(c.x, c.y)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCheckClassification(t *testing.T) {
	weighted := func(weights ...float64) models.Labels {
		return models.Labels{Of: []int{0, 2}, Classes: 3, Weights: weights}
	}
	for want, labels := range map[string]models.Labels{
		"":                               weighted(1, 0.5, 8),
		"2 rows of inputs but 0 targets": {},
		"row 2 has class 2, but there are 2 classes":        {Of: []int{0, 2}, Classes: 2},
		"row 1 has class -1, but there are 2 classes":       {Of: []int{-1, 0}, Classes: 2},
		"2 class weights for 3 classes":                     weighted(1, 1),
		"class 1 has weight 0; weights must be positive":    weighted(1, 0, 1),
		"class 0 has weight NaN; weights must be positive":  weighted(math.NaN(), 1, 1),
		"class 2 has weight +Inf; weights must be positive": weighted(1, 1, math.Inf(1)),
	} {
		if got := message(models.CheckClassification(twoRows(6), labels)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFinite(t *testing.T) {
	if !models.Finite() || !models.Finite(0, -math.MaxFloat64, math.SmallestNonzeroFloat64) {
		t.Error("finite values are refused")
	}
	for _, value := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if models.Finite(1, value) {
			t.Errorf("%v is finite", value)
		}
	}
}
