package models_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// echo answers with its first input.
type echo struct{ models.Model }

func (echo) Classes() int                { return 5 }
func (echo) Predict(x []float64) float64 { return x[0] }

func (echo) Classify(x, probabilities []float64) int {
	probabilities[int(x[0])] = 1
	return int(x[0])
}

// batched answers otherwise in a batch, which shows the path taken.
type batched struct{ echo }

func (batched) PredictAll(_ *mat.Dense, dst []float64) { dst[1] = 3 }
func (batched) ClassifyAll(_ *mat.Dense, dst []int)    { dst[1] = 3 }

func TestBatchesPreferTheModelsOwnMethod(t *testing.T) {
	x := twoRows(6)
	if each, own := models.PredictAll(echo{}, x), models.PredictAll(batched{}, x); !slices.Equal(each, []float64{1, 4}) || !slices.Equal(own, []float64{0, 3}) {
		t.Errorf("the estimates are %v row by row and %v in a batch", each, own)
	}
	if each, own := models.ClassifyAll(echo{}, x), models.ClassifyAll(batched{}, x); !slices.Equal(each, []int{1, 4}) || !slices.Equal(own, []int{0, 3}) {
		t.Errorf("the classes are %v row by row and %v in a batch", each, own)
	}
}
