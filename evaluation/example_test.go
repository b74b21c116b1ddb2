package evaluation_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
)

// Tune a method on consecutive folds, and validate it on splits of whole days.
func Example() {
	table := evaluation.Table{Columns: []features.Column{{Name: "turbidity", Source: "turbidity", Kind: features.ColumnReading}}}
	for hour := range 240 {
		at := time.Date(2024, 3, 4, hour, 0, 0, 0, time.UTC)
		turbidity, labError := float64(20+hour*7%60), float64(hour%2*8-4)
		table.Samples = append(table.Samples, evaluation.Sample{
			Period: datasets.Period{Start: at, End: at}, Inputs: []float64{turbidity}, Value: 30 + 2.5*turbidity + labError,
		})
	}
	ctx, inputs := context.Background(), evaluation.SetOf("turbidity")
	splitter := evaluation.Splitter{Table: table}
	search := evaluation.Search{Bench: &evaluation.Bench{Table: table}, Folds: splitter.Folds(table.Rows(), evaluation.FoldCount)}
	tuning, err := search.Tune(ctx, inputs, "pls")
	if err != nil {
		log.Fatal(err)
	}
	days := splitter.Blocks(table.Rows(), 24*time.Hour, time.UTC)
	validation, err := search.MonteCarlo(ctx, search.Estimator(inputs, tuning.Lineup), splitter.Draws(days, 50, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: RMSE %.0f\n", tuning.Lineup, float64(validation.RMSE.Median))
	// Output: pls (components 1): RMSE 4
}
