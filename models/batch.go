package models

import "gonum.org/v1/gonum/mat"

// PredictAll returns the estimate for each row of x, which has model.Inputs() columns.
// A model can speed it up with a method PredictAll(x *mat.Dense, dst []float64),
// which must give what Predict gives.
func PredictAll(model Regressor, x *mat.Dense) []float64 {
	rows, _ := x.Dims()
	estimates := make([]float64, rows)
	if batch, ok := model.(interface{ PredictAll(*mat.Dense, []float64) }); ok {
		batch.PredictAll(x, estimates)
		return estimates
	}
	for i := range estimates {
		estimates[i] = model.Predict(x.RawRowView(i))
	}
	return estimates
}

// ClassifyAll returns the class of each row of x, which has model.Inputs() columns.
// A model can speed it up with a method ClassifyAll(x *mat.Dense, dst []int),
// which must give what Classify gives.
func ClassifyAll(model Classifier, x *mat.Dense) []int {
	rows, _ := x.Dims()
	classes := make([]int, rows)
	if batch, ok := model.(interface{ ClassifyAll(*mat.Dense, []int) }); ok {
		batch.ClassifyAll(x, classes)
		return classes
	}
	probabilities := make([]float64, model.Classes())
	for i := range classes {
		classes[i] = model.Classify(x.RawRowView(i), probabilities)
	}
	return classes
}
