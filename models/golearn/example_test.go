package golearn_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sjwhitworth/golearn/trees"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/golearn"
	"github.com/softsensor/softsensor/models/methods"
)

func Example() {
	id3 := methods.FromClassLearner("id3", golearn.Learner{
		New: func() golearn.Classifier { return trees.NewID3DecisionTree(0) },
	})

	turbidityAndFlow := mat.NewDense(6, 2, []float64{20, 140, 30, 90, 35, 180, 80, 100, 95, 170, 110, 130})
	task := methods.Task{X: turbidityAndFlow, Labels: models.Labels{Of: []int{0, 0, 0, 1, 1, 1}, Classes: 2}}
	fitted, err := id3.Fit(context.Background(), task, []methods.Settings{{}})
	if err != nil {
		log.Fatal(err)
	}
	probabilities := make([]float64, 2)
	class := fitted[0].(models.Classifier).Classify([]float64{90, 120}, probabilities)
	fmt.Println(id3.Name, "gives class", class, probabilities)
	// Output: id3 gives class 1 [0 1]
}
