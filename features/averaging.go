package features

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/features/align"
)

// Averaging returns the options with which an align.Averager takes whole frames:
// each column stands for the time around the mean stamp of its readings. The
// caller sets Tolerance.
func (p *Plan) Averaging() align.Options {
	options := p.AveragingOf([]int{})
	options.Lags = nil
	for _, column := range p.Columns() {
		var lag time.Duration
		if len(column.Needs) > 0 {
			lag = p.Signals[column.Needs[0]].Lag.Std()
		}
		options.Lags = append(options.Lags, lag)
	}
	return options
}

// AveragingOf returns the options for values, such as estimates, that are computed
// from the given columns of each frame; nil means all. They share the mean lag of
// the signals behind those columns.
func (p *Plan) AveragingOf(columns []int) align.Options {
	used := make([]bool, len(p.Signals))
	for j, column := range p.Columns() {
		if len(column.Needs) > 0 && (columns == nil || slices.Contains(columns, j)) {
			used[column.Needs[0]] = true
		}
	}
	options := align.Options{Step: p.Step.Std()}
	var lag, count time.Duration
	for i, signal := range p.Signals {
		if used[i] {
			lag, count = lag+signal.Lag.Std(), count+1
		}
		if p.Step == 0 {
			options.MaxHold = max(options.MaxHold, signal.MaxGap.Std())
		}
	}
	options.Lags = []time.Duration{lag / max(1, count)}
	return options
}
