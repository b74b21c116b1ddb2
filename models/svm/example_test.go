package svm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models/svm"
)

func Example() {
	x, y := mat.NewDense(41, 1, nil), make([]float64, 41)
	for i := range y {
		x.Set(i, 0, float64(i-20)/10)
		y[i] = 200 + 80*math.Sin(2*x.At(i, 0))
	}
	model, err := svm.SVR{C: 16, Gamma: 1, Epsilon: 0.005}.Fit(context.Background(), x, y)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f mg/l\n", model.Predict([]float64{math.Pi / 4}))
	// Output: 280 mg/l
}
