package forest

import (
	"fmt"
	"testing"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

func BenchmarkReferenceRegression(b *testing.B) {
	training, later := svmforest.Reference.Tables()
	var model *Regressor
	for b.Loop() {
		model = fitNumbers(b, RegressionLearner{}, training)
	}
	b.ReportMetric(later.RMSE(model), "RMSE")
}

func BenchmarkReferenceClassification(b *testing.B) {
	training, later := svmforest.Reference.Tables()
	var model *Classifier
	for b.Loop() {
		model = fitClasses(b, ClassLearner{}, training)
	}
	b.ReportMetric(later.Accuracy(model), "accuracy")
}

// BenchmarkRun is one Monte Carlo run: it fits a forest and scores it.
func BenchmarkRun(b *testing.B) {
	for _, shape := range []svmforest.Shape{{Rows: 140, Later: 60, Inputs: 4}, {Rows: 1000, Later: 400, Inputs: 9}, {Rows: 1000, Later: 400, Inputs: 250}} {
		training, later := shape.Tables()
		name := fmt.Sprintf("%dx%d", shape.Rows, shape.Inputs)
		b.Run("regression/"+name, func(b *testing.B) {
			for b.Loop() {
				models.PredictAll(fitNumbers(b, RegressionLearner{}, training), later.X)
			}
		})
		b.Run("classification/"+name, func(b *testing.B) {
			for b.Loop() {
				models.ClassifyAll(fitClasses(b, ClassLearner{}, training), later.X)
			}
		})
	}
}

func BenchmarkClassifyOneRow(b *testing.B) {
	training, later := svmforest.Reference.Tables()
	model := fitClasses(b, ClassLearner{}, training)
	shares := make([]float64, model.Classes())
	for i := 0; b.Loop(); i++ {
		model.Classify(later.X.RawRowView(i%len(later.Y)), shares)
	}
}
