package forest_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
)

func Example() {
	// Turbidity and flow, with the class of COD: high only where turbid water flows slowly.
	x, labels := mat.NewDense(100, 2, nil), models.Labels{Of: make([]int, 100), Classes: 2}
	for i := range labels.Of {
		turbidity, flow := float64(i%10*10), float64(i/10*30)
		x.SetRow(i, []float64{turbidity, flow})
		if turbidity >= 50 && flow < 150 {
			labels.Of[i] = 1
		}
	}
	model, err := forest.ClassLearner{Seed: 1}.Fit(context.Background(), x, labels)
	if err != nil {
		log.Fatal(err)
	}
	shares := make([]float64, model.Classes())
	fmt.Println(model.Classify([]float64{75, 45}, shares), model.Classify([]float64{75, 250}, shares))
	// Output: 1 0
}
