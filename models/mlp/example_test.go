package mlp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models/mlp"
)

func Example() {
	// A constant load is diluted by the flow: c = 2000/Q.
	var flows, ammonium []float64
	for i := range 300 {
		flow := float64(80 + i*37%240)
		flows, ammonium = append(flows, flow), append(ammonium, 2000/flow)
	}

	model, err := mlp.MLP{Neurons: 4}.Fit(context.Background(), mat.NewDense(len(flows), 1, flows), ammonium)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f and %.1f mg/l\n", model.Predict([]float64{100}), model.Predict([]float64{250}))
	// Output: 20.0 and 8.0 mg/l
}
