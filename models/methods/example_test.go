package methods_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
)

func Example() {
	task := methods.Task{X: mat.NewDense(4, 1, []float64{-1, -1, 1, 1}), Y: []float64{90, 110, 290, 310}}
	path := []methods.Settings{{Lambda: 3}, {Lambda: 1}, {Lambda: 0.25}}

	ridge, _ := methods.Find("ridge")
	fitted, err := ridge.Fit(context.Background(), task, path)
	if err != nil {
		log.Fatal(err)
	}
	for i, model := range fitted {
		fmt.Printf("%v: %.0f mg/l\n", path[i], model.(models.Regressor).Predict([]float64{1}))
	}
	// Output:
	// lambda 3: 225 mg/l
	// lambda 1: 250 mg/l
	// lambda 0.25: 280 mg/l
}
