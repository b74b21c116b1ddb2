package linear_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models/linear"
)

func Example() {
	absorbances := mat.NewDense(5, 3, []float64{
		20, 12, 2,
		31, 17, 5,
		42, 27, 3,
		28, 19, 1,
		55, 31, 8,
	})
	cod := []float64{110, 180, 225, 145, 315}

	all, err := linear.PLS{Components: 2}.Decompose(context.Background(), absorbances, cod)
	if err != nil {
		log.Fatal(err)
	}
	for k := 1; k <= all.Components(); k++ {
		fmt.Printf("%d: %.0f mg/l, VIP %.2f\n", k, all.Model(k).Predict([]float64{36, 20, 6}), all.VIP(k))
	}
	// Output:
	// 1: 197 mg/l, VIP [1.51 0.81 0.27]
	// 2: 210 mg/l, VIP [1.49 0.82 0.32]
}
