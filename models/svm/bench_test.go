package svm

import (
	"fmt"
	"testing"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

func BenchmarkReferenceSVR(b *testing.B) {
	training, later := svmforest.Reference.Tables()
	var model *Regressor
	for b.Loop() {
		model = fitSVR(b, SVR{C: 4, Gamma: 0.125}, training)
	}
	b.ReportMetric(later.RMSE(model), "RMSE")
}

func BenchmarkReferenceSVC(b *testing.B) {
	training, later := svmforest.Reference.Tables()
	var model *Classifier
	for b.Loop() {
		model = fitSVC(b, SVC{C: 16, Gamma: 0.5}, training)
	}
	b.ReportMetric(later.Accuracy(model), "accuracy")
}

// BenchmarkRun is one Monte Carlo run: it fits a path of C and scores each model.
func BenchmarkRun(b *testing.B) {
	cs := []float64{0.25, 1, 4, 16}
	for _, shape := range []svmforest.Shape{{Rows: 140, Later: 60, Inputs: 4}, {Rows: 1000, Later: 400, Inputs: 9}, {Rows: 1000, Later: 400, Inputs: 250}} {
		training, later := shape.Tables()
		name := fmt.Sprintf("%dx%d", shape.Rows, shape.Inputs)
		b.Run("SVR/"+name, func(b *testing.B) {
			for b.Loop() {
				fitted, err := SVR{}.FitPath(b.Context(), training.X, training.Y, cs)
				if err != nil {
					b.Fatal(err)
				}
				for _, model := range fitted {
					models.PredictAll(model, later.X)
				}
			}
		})
		b.Run("SVC/"+name, func(b *testing.B) {
			for b.Loop() {
				fitted, err := SVC{}.FitPath(b.Context(), training.X, training.Labels, cs)
				if err != nil {
					b.Fatal(err)
				}
				for _, model := range fitted {
					models.ClassifyAll(model, later.X)
				}
			}
		})
	}
}
