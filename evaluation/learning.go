package evaluation

import (
	"context"
	"math"
	"slices"
)

const (
	learningRuns  = 10
	leastLearning = 5 // rows
)

// LearningPoint is the validation error with a share of the training rows.
type LearningPoint struct {
	Share float64 `json:"share"`
	Rows  int     `json:"rows"` // in the first run
	RMSE  Spread  `json:"rmse"`
}

// LearningCurve repeats the first runs with fewer training rows. It keeps an
// unbroken stretch of them, since every other row of a series tells as much as all.
func (b *Bench) LearningCurve(ctx context.Context, set Set, lineup Lineup, splits []*Split) ([]LearningPoint, error) {
	splits = splits[:min(len(splits), learningRuns)]
	var curve []LearningPoint
	for _, share := range []float64{0.2, 0.4, 0.7, 1} {
		smaller := slices.Clone(splits)
		for i := 0; share < 1 && i < len(splits); i++ {
			smaller[i] = &Split{Train: stretch(splits[i].Train, share, i), Validate: splits[i].Validate}
		}
		if slices.ContainsFunc(smaller, func(s *Split) bool { return len(Splitter{Table: b.Table}.scored(s.Train)) < leastLearning }) {
			continue
		}
		validation, err := b.MonteCarlo(ctx, b.Estimator(set, lineup), smaller)
		if err != nil {
			return nil, err
		}
		curve = append(curve, LearningPoint{Share: share, Rows: len(smaller[0].Train), RMSE: validation.RMSE})
	}
	return curve, nil
}

func stretch(rows []int, share float64, run int) []int {
	length := int(share * float64(len(rows)))
	_, place := math.Modf(float64(run) * math.Phi)
	start := int(place * float64(len(rows)-length+1))
	return rows[start : start+length]
}
