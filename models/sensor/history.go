package sensor

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/align"
)

const (
	historySpacing = 10 * time.Minute
	historyLength  = 30 * day
	minCoverage    = 0.75 // of a composite's period
)

// newHistory returns a ring for what every tier estimated, and then the flow, for
// lab results to be compared with. It has no room where no tier takes them.
func newHistory(model *Model) ring {
	rows := 0
	if slices.ContainsFunc(model.Tiers, func(t Tier) bool { return t.Feedback.Noise > 0 }) {
		rows = int(historyLength / historySpacing)
	}
	return newRing(rows, len(model.Tiers)+1)
}

// remember adds the first step of every ten minutes to the history, so that the
// fallbacks cost little while the main model answers. One tier's output is known already.
func (s *Sensor) remember(frame *features.Frame, answering int, output float64) {
	if last, _ := s.history.last(); s.history.room() == 0 || !frame.Time.Truncate(historySpacing).After(last) {
		return
	}
	row := s.history.add(frame.Time)
	for i := range s.tiers {
		if row[i] = output; i != answering {
			row[i] = s.tiers[i].output(frame)
		}
	}
	row[len(s.tiers)] = frame.Flow
}

// sampled returns what each tier estimated for a sample's period, or nil where it covers too little of it.
func (s *Sensor) sampled(period datasets.Period) []*float64 {
	options := s.model.Plan.Averaging()
	options.Lags = s.model.Plan.AveragingOf(s.tiers[0].predictor.Needed()).Lags
	options.MaxHold = max(options.MaxHold, options.Step+historySpacing, 3*historySpacing/2)
	options.Tolerance = options.MaxHold
	byFlow := false
	if lab := s.model.Lab; lab != nil {
		byFlow, options.Tolerance = lab.ByFlow, max(options.Tolerance, lab.Tolerance.Std())
	}
	averager := align.NewAverager([]datasets.Period{period}, len(s.tiers), options)
	from, to := period.Start.Add(-2*options.Tolerance), period.End.Add(2*options.Tolerance)
	for i := range s.history.len() {
		if t, row := s.history.at(i); t.After(from) && t.Before(to) {
			weight := 1.0
			if byFlow {
				weight = row[len(s.tiers)]
			}
			averager.Add(t, row[:len(s.tiers)], weight)
		}
	}
	mean := averager.Finish()[0]
	estimates := make([]*float64, len(s.tiers))
	for i, coverage := range mean.Coverage {
		if coverage >= minCoverage {
			estimates[i] = nullable(mean.Values[i])
		}
	}
	return estimates
}
