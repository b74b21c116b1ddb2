package lda_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/lda"
)

func Example() {
	turbidity := mat.NewDense(9, 1, []float64{20, 30, 40, 45, 55, 65, 80, 90, 100})
	load := models.Labels{Of: []int{0, 0, 0, 1, 1, 1, 2, 2, 2}, Classes: 3}

	model, err := lda.LDA{}.Fit(context.Background(), turbidity, load)
	if err != nil {
		log.Fatal(err)
	}
	probabilities := make([]float64, model.Classes())
	class := model.Classify([]float64{70}, probabilities)
	fmt.Printf("class %d, probabilities %.2f\n", class, probabilities)
	// Output: class 1, probabilities [0.00 0.71 0.29]
}
