package evaluation

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	// ClockInput stands for time of day and day off among the importances.
	ClockInput   = "time of day"
	permutedRows = 100 // of each fold
	mostPermuted = 60  // inputs; the work grows with the square of their number
)

// Importance is the rise in RMSE on held-out blocks when one input, with all
// that derives from it, is swapped for that of another sample.
type Importance struct {
	Input string `json:"input"`
	Rise  Spread `json:"rise"` // over the folds
}

// Importances returns the permutation importance of each input, the largest
// first, and nothing for a set of more than 60 inputs.
func (b *Bench) Importances(ctx context.Context, set Set, lineup Lineup, folds []*Split) ([]Importance, error) {
	if len(set) > mostPermuted {
		return nil, nil
	}
	names := set.Names()
	if slices.ContainsFunc(lineup, func(t Trial) bool { return t.Recipe.Clock }) {
		names = append(names, ClockInput)
	}
	rises, err := work.Map(ctx, folds, func(fold *Split) ([]Figure, error) {
		blend, err := b.Fit(ctx, set, lineup, fold.Train)
		if err != nil {
			return nil, err
		}
		predictor, err := blend.Bind(b.Table.Columns)
		if err != nil {
			return nil, err
		}
		return b.permute(predictor, names, fold), nil
	})
	if err != nil {
		return nil, err
	}
	importances := make([]Importance, len(names))
	for i, name := range names {
		byFold := make([]Figure, len(rises))
		for f := range rises {
			byFold[f] = rises[f][i]
		}
		importances[i] = Importance{Input: name, Rise: SpreadOf(byFold)}
	}
	slices.SortStableFunc(importances, func(a, b Importance) int { return (-a.Rise.Mean).Compare(-b.Rise.Mean) })
	return importances, nil
}

func (b *Bench) permute(predictor *sensor.Predictor, names []string, fold *Split) []Figure {
	rows := thin.Evenly(fold.Validate, permutedRows)
	donors := rand.New(rand.NewPCG(b.Seed, uint64(rows[0]))).Perm(len(rows))
	measured, estimates := b.Table.Values(rows), make([]float64, len(rows))
	values := make([]float64, len(b.Table.Columns))
	rmse := func(swapped func(features.Column) bool) Figure {
		for i, row := range rows {
			copy(values, b.Table.Samples[row].Inputs)
			for j, column := range b.Table.Columns {
				if swapped(column) {
					values[j] = b.Table.Samples[rows[donors[i]]].Inputs[j]
				}
			}
			estimates[i] = predictor.Estimate(values)
		}
		return ErrorsOf(measured, estimates).RMSE
	}
	intact := rmse(func(features.Column) bool { return false })
	rises := make([]Figure, len(names))
	for i, name := range names {
		rises[i] = rmse(func(c features.Column) bool {
			return c.Kind == features.ColumnClock && name == ClockInput || c.Kind != features.ColumnClock && c.Source == name
		}) - intact
	}
	return rises
}
