package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
	"github.com/softsensor/softsensor/internal/sums"
)

// globalNeighbours is how many valid readings on each side replace an outlier.
const globalNeighbours = 5

// GlobalFilter replaces each reading that is further than threshold·MAD from the
// median of its whole series by the mean of the five valid readings on either side.
// A threshold of 0 means 3. A spectrum is judged by its mean, and a reference is
// left alone. The filter is not causal, so it sees and changes only readings
// before until; the zero time means all.
//
// It returns copies of the loggers, which share the rows that did not change, and
// the number of replaced readings by signal.
func GlobalFilter(loggers []*datasets.Readings, plan *Plan, threshold float64, until time.Time) ([]*datasets.Readings, []int, error) {
	if err := plan.Validate(); err != nil {
		return nil, nil, err
	}
	if !isNumber(threshold) || threshold < 0 {
		return nil, nil, fmt.Errorf("the threshold is %g; it must be positive", threshold)
	}
	filtered := make([]*datasets.Readings, len(loggers))
	for n, logger := range loggers {
		if logger == nil {
			continue
		}
		if err := checkReadings(logger, 0); err != nil {
			return nil, nil, fmt.Errorf("logger %d: %w", n+1, err)
		}
		filtered[n] = &datasets.Readings{Channels: logger.Channels, Times: logger.Times, Rows: slices.Clone(logger.Rows)}
	}
	counts := make([]int, len(plan.Signals))
	for i := range plan.Signals {
		signal := &plan.Signals[i]
		if signal.Logger >= len(loggers) || loggers[signal.Logger] == nil || !signal.among(loggers[signal.Logger].Channels, signal.Column) {
			return nil, nil, fmt.Errorf("channel %q: logger %d has no column %q", signal.Name, signal.Logger+1, signal.Column)
		}
		training := filtered[signal.Logger]
		if !until.IsZero() {
			training = training.Before(until)
		}
		var err error
		if counts[i], err = filterSeries(signal, training, timeline.NewPeriods(plan.Exclude), cmp.Or(threshold, defaultThreshold)); err != nil {
			return nil, nil, err
		}
	}
	return filtered, counts, nil
}

// filterSeries puts changed copies in the place of the rows with an outlier.
func filterSeries(signal *Signal, training *datasets.Readings, exclude timeline.Periods, threshold float64) (int, error) {
	b, err := newBinding(signal, training.Channels, signal.Column)
	if err != nil || signal.Reference {
		return 0, err
	}
	s := readSeries(signal, b, training, exclude)
	valid, outliers := s.splitOutliers(training.Times, threshold)
	if len(valid) == 0 {
		return 0, nil
	}
	neighbours := make([]float64, 0, 2*globalNeighbours)
	for _, i := range outliers {
		at, _ := slices.BinarySearch(valid, i)
		row := slices.Clone(training.Rows[i])
		for _, j := range b.positions {
			neighbours = neighbours[:0]
			for _, n := range valid[max(0, at-globalNeighbours):min(len(valid), at+globalNeighbours)] {
				if v := training.Rows[n][j]; isNumber(v) {
					neighbours = append(neighbours, v)
				}
			}
			row[j] = sums.Mean(neighbours)
		}
		training.Rows[i] = row
	}
	return len(outliers), nil
}

// splitOutliers returns the rows of the readings within threshold·MAD of the median, and of the others.
func (s *series) splitOutliers(times []time.Time, threshold float64) (valid, outliers []int) {
	if s.constant() {
		return nil, nil
	}
	values := slices.Clone(s.values)
	centre := detect.Median(values)
	limit := threshold * max(detect.MAD(values, centre), s.resolution())
	row := 0
	for i, v := range s.values {
		for timeline.Nearest(times[row]) < s.times[i] {
			row++
		}
		if math.Abs(v-centre) > limit {
			outliers = append(outliers, row)
		} else {
			valid = append(valid, row)
		}
	}
	return valid, outliers
}
