package models_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
)

func Example() {
	turbidity, cod := mat.NewDense(3, 1, []float64{20, 50, 80}), []float64{90, 165, 240}

	var learner models.RegressionLearner = linear.MLR{}
	model, err := learner.Fit(context.Background(), turbidity, cod)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f mg/l\n", models.PredictAll(model, mat.NewDense(2, 1, []float64{40, 100})))
	// Output: [140 290] mg/l
}
