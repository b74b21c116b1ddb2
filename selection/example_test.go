package selection_test

import (
	"context"
	"fmt"
	"log"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testtable"
	"github.com/softsensor/softsensor/selection"
)

func Example() {
	table := testtable.New(480, testtable.Scalars("flow", "pH", "turbidity"), 1, func(x []float64, noise func() float64) float64 {
		return 200 - 20*x[0] + 60*x[2] + 10*noise()
	})
	splits, days := testtable.DailySplits(table, 50)
	problem := selection.Problem{Bench: &evaluation.Bench{Table: table}, Groups: selection.ByChannel(evaluation.SetOf("flow", "pH", "turbidity"))}
	ranking, err := problem.Rank(context.Background(), splits, days)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ranking.Ranks[0].Name, "matters most; keep", ranking.Set.Names())
	// Output: turbidity matters most; keep [flow turbidity]
}
