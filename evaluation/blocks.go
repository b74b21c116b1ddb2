package evaluation

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
)

const (
	day = 24 * time.Hour

	leastBlocks       = 6    // fewer allow too few different splits
	usualBlocks       = 20   // a long campaign gets longer blocks, so that they differ as later data will
	largestBlockShare = 0.35 // a larger block does not fit into a validation set
	weakCorrelation   = 0.25
)

// Blocks cuts the rows at multiples of length on the zone's clock, so that
// blocks of a day run from midnight to midnight.
func (s Splitter) Blocks(rows []int, length time.Duration, zone *time.Location) [][]int {
	number := func(row int) float64 {
		start := s.Table.Samples[row].Start
		_, offset := start.In(zone).Zone()
		return math.Floor(float64(start.Unix()+int64(offset)) / length.Seconds())
	}
	return consecutive(rows, func(a, b int) bool { return number(a) == number(b) })
}

// BlockLength returns a length that suits the rows: a day or more, at least twice
// the time over which errors are correlated, and a twentieth of the campaign. It is
// shortened until there are six blocks, none with more than 35 % of the rows.
func (s Splitter) BlockLength(rows []int, correlation time.Duration, zone *time.Location) time.Duration {
	if len(rows) == 0 {
		return day
	}
	span := s.Table.Samples[rows[len(rows)-1]].Start.Sub(s.Table.Samples[rows[0]].Start)
	length := max(day, 2*correlation, span/usualBlocks).Round(day)
	for ; length > time.Second; length = shorter(length) {
		blocks := s.Blocks(rows, length, zone)
		largest := slices.MaxFunc(blocks, func(a, b []int) int { return len(a) - len(b) })
		if len(blocks) >= leastBlocks && float64(len(largest)) <= largestBlockShare*float64(len(rows)) {
			break
		}
	}
	return length
}

func shorter(length time.Duration) time.Duration {
	if length > day {
		return (length * 3 / 4).Truncate(day)
	}
	return length / 2
}

// ErrOverlapping says that samples overlap so much that they cannot be split.
var ErrOverlapping = errors.New("the training samples overlap so much that none can be held out; check the length of the composites")

// LinearResiduals returns estimate − measured of a plain linear model on consecutive
// folds of those rows, and the rows that they belong to.
func (b *Bench) LinearResiduals(ctx context.Context, set Set, rows []int) (scored []int, residuals []float64, err error) {
	pilot := &Search{Bench: b, Options: Options{Plain: true}, Folds: Splitter{Table: b.Table}.Folds(rows, FoldCount)}
	if len(pilot.Folds) < 2 {
		return nil, nil, ErrOverlapping
	}
	linear, err := pilot.BestLinear(ctx, set)
	if err != nil {
		return nil, nil, err
	}
	if scored, residuals, err = OutOfBlock(ctx, pilot.Estimator(set, Lineup{linear.Trial}), pilot.Folds); err != nil {
		return nil, nil, err
	}
	floats.Sub(residuals, b.Table.Values(scored))
	return scored, residuals, nil
}

// CorrelationTime returns the usual distance at the largest lag up to which the
// residuals' autocorrelation stays above 0.25 and above chance; 0 where they are independent.
func CorrelationTime(periods []datasets.Period, residuals []float64) time.Duration {
	limit := max(weakCorrelation, chanceLimit(len(residuals)))
	correlations := autocorrelation(residuals, len(residuals)/4)
	lag := slices.IndexFunc(correlations, func(r float64) bool { return !(r > limit) })
	if lag < 0 {
		lag = len(correlations)
	}
	if lag == 0 {
		return 0
	}
	distances := make([]float64, len(periods)-lag)
	for i := range distances {
		distances[i] = float64(periods[i+lag].Start.Sub(periods[i].Start))
	}
	return time.Duration(SpreadOf(distances).Median)
}
