package evaluation

import (
	"context"
	"fmt"

	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/sensor"
)

// Estimator learns from a split's training rows, and returns estimates for its validation rows.
type Estimator func(ctx context.Context, split *Split) ([]float64, error)

func (e Estimator) on(ctx context.Context, split *Split) ([]float64, error) {
	estimates, err := e(ctx, split)
	if err == nil && len(estimates) != len(split.Validate) {
		return nil, fmt.Errorf("the estimator gave %d estimates for %d rows", len(estimates), len(split.Validate))
	}
	return estimates, err
}

// Estimator returns the lineup on a fixed set of inputs as an Estimator.
func (b *Bench) Estimator(set Set, lineup Lineup) Estimator {
	return func(ctx context.Context, split *Split) ([]float64, error) { return b.Validate(ctx, set, lineup, split) }
}

// Validation is how an estimator did on splits that all candidates share.
type Validation struct {
	Runs          []Figure  `json:"runs"` // the RMSE of each split
	RMSE          Spread    `json:"rmse"`
	MAE           Spread    `json:"mae"`
	Bias          Spread    `json:"bias"`
	Relative      Spread    `json:"relative_rmse"`
	R2            Spread    `json:"r2"`
	NMSE          Spread    `json:"nmse"`
	CompositeNMSE Spread    `json:"nmse_composite"`
	MCR           Spread    `json:"mcr"`
	NMCR          Spread    `json:"nmcr"`
	Confusion     Confusion `json:"confusion"` // summed over the splits
}

// MonteCarlo scores the estimator on each split.
func (b *Bench) MonteCarlo(ctx context.Context, estimator Estimator, splits []*Split) (Validation, error) {
	if err := b.Check(nil, splits...); err != nil {
		return Validation{}, err
	}
	scores, err := work.Map(ctx, splits, func(split *Split) (Score, error) {
		estimates, err := estimator.on(ctx, split)
		if err != nil {
			return Score{}, err
		}
		return b.Table.Score(b.Classes, split.Validate, estimates), nil
	})
	if err != nil {
		return Validation{}, err
	}
	each := func(figure func(Score) Figure) []Figure {
		figures := make([]Figure, len(scores))
		for i, score := range scores {
			figures[i] = figure(score)
		}
		return figures
	}
	runs := each(func(s Score) Figure { return s.RMSE })
	return Validation{
		Runs: runs, RMSE: SpreadOf(runs),
		MAE:           SpreadOf(each(func(s Score) Figure { return s.MAE })),
		Bias:          SpreadOf(each(func(s Score) Figure { return s.Bias })),
		Relative:      SpreadOf(each(func(s Score) Figure { return s.Relative })),
		R2:            SpreadOf(each(func(s Score) Figure { return s.R2 })),
		NMSE:          SpreadOf(each(func(s Score) Figure { return s.NMSE })),
		CompositeNMSE: SpreadOf(each(func(s Score) Figure { return s.Composite.NMSE })),
		MCR:           SpreadOf(each(func(s Score) Figure { return s.Confusion.MCR })),
		NMCR:          SpreadOf(each(func(s Score) Figure { return s.Confusion.NMCR })),
		Confusion:     summedConfusion(b.Classes, scores),
	}, nil
}

func summedConfusion(classes sensor.Classes, scores []Score) Confusion {
	counts := ConfusionOf(classes, nil, nil).Counts
	for _, score := range scores {
		for i, row := range score.Confusion.Counts {
			for j, count := range row {
				counts[i][j] += count
			}
		}
	}
	return scoreConfusion(counts)
}

// OutOfBlock returns the validation rows of the folds, and for each the estimate of a model that did not see it.
func OutOfBlock(ctx context.Context, estimator Estimator, folds []*Split) (rows []int, estimates []float64, err error) {
	parts, err := work.Map(ctx, folds, func(fold *Split) ([]float64, error) { return estimator.on(ctx, fold) })
	if err != nil {
		return nil, nil, err
	}
	for i, fold := range folds {
		rows, estimates = append(rows, fold.Validate...), append(estimates, parts[i]...)
	}
	return rows, estimates, nil
}
