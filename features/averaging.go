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
	options := p.averaging()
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
	var lag, count time.Duration
	for i, signal := range p.Signals {
		if used[i] {
			lag, count = lag+signal.Lag.Std(), count+1
		}
	}
	options := p.averaging()
	options.Lags = []time.Duration{lag / max(1, count)}
	return options
}

func (p *Plan) averaging() align.Options {
	// A replay stops at the last reading, which a stream that went on would hold.
	options := align.Options{Step: p.Step.Std(), Tail: minHold}
	for i := range p.Signals {
		signal := &p.Signals[i]
		options.Tail = min(options.Tail, signal.MaxGap.Std())
		if signal.Reference {
			options.Tail = 0
		}
		if p.Step == 0 {
			options.MaxHold = max(options.MaxHold, signal.reach())
		}
	}
	return options
}

// reach is how far apart two readings with their own stamps may be without a gap between them.
func (s *Signal) reach() time.Duration {
	switch interval := s.Interval.Std(); {
	case interval < rareInterval:
		return max(s.MaxGap.Std(), interval+interval/2)
	case interval == day:
		return max(s.MaxGap.Std(), day)
	}
	return s.MaxGap.Std()
}
