package evaluation_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testtable"
)

func TestMistakesOfACallerAreErrors(t *testing.T) {
	type call struct {
		samples []evaluation.Sample
		set     evaluation.Set
		lineup  evaluation.Lineup
		split   evaluation.Split
	}
	for want, spoil := range map[string]func(*call){
		"sample 3 has 0 inputs":           func(c *call) { c.samples[3].Inputs = nil },
		"sample 3 has no finite value":    func(c *call) { c.samples[3].Value = math.NaN() },
		"sample 4 starts before sample 3": func(c *call) { c.samples[3], c.samples[4] = c.samples[4], c.samples[3] },
		`no input "PH"`:                   func(c *call) { c.set = evaluation.SetOf("flow", "PH") },
		"beyond its 0 wavelengths":        func(c *call) { c.set[0].Keep = []int{1} },
		"the lineup has no trial":         func(c *call) { c.lineup = nil },
		"no rows to train or to validate": func(c *call) { c.split.Validate = nil },
		"beyond the table's 10 samples":   func(c *call) { c.split.Train[0] = 10 },
	} {
		table := testtable.New(10, testtable.Scalars("flow", "pH"), 1, func(x []float64, _ func() float64) float64 { return x[0] })
		c := call{table.Samples, evaluation.SetOf("flow", "pH"), evaluation.Lineup{{Method: "mlr"}}, evaluation.Split{Train: table.Rows()[:7], Validate: table.Rows()[7:]}}
		spoil(&c)
		bench := evaluation.Bench{Table: table}
		if _, err := bench.Validate(t.Context(), c.set, c.lineup, &c.split); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnEstimatorMustAnswerForEveryRow(t *testing.T) {
	bench := evaluation.Bench{Table: flat(10)}
	short := func(context.Context, *evaluation.Split) ([]float64, error) { return []float64{1}, nil }
	_, err := bench.MonteCarlo(t.Context(), short, []*evaluation.Split{{Train: []int{0, 1, 2}, Validate: []int{3, 4}}})
	if err == nil || !strings.Contains(err.Error(), "1 estimates for 2 rows") {
		t.Errorf("got %v", err)
	}
}
