package sensor

import (
	"math"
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

// history is a ring of what every tier estimated, for lab results to be compared
// with when they come. It keeps the first step of every ten minutes, so that
// the fallbacks cost little while the main model answers.
type history struct {
	width int       // of a row: the tiers, then the flow
	times []int64   // in Unix milliseconds
	rows  []float64 // width values a time
	next  int       // where the next row goes, once the ring is full
}

// newHistory returns a ring that holds nothing where no tier takes lab results.
func newHistory(model *Model) history {
	h := history{width: len(model.Tiers) + 1}
	if slices.ContainsFunc(model.Tiers, func(t Tier) bool { return t.Feedback.Noise > 0 }) {
		const rows = int(historyLength / historySpacing)
		h.times, h.rows = make([]int64, 0, rows), make([]float64, 0, rows*h.width)
	}
	return h
}

// at returns the i-th oldest row.
func (h *history) at(i int) (time.Time, []float64) {
	i = (h.next + i) % len(h.times)
	return time.UnixMilli(h.times[i]), h.rows[i*h.width:][:h.width]
}

func (h *history) wants(t time.Time) bool {
	if len(h.times) == 0 {
		return cap(h.times) > 0
	}
	last, _ := h.at(len(h.times) - 1)
	return t.Truncate(historySpacing).After(last)
}

// add returns the row for a new time, to be filled.
func (h *history) add(t time.Time) []float64 {
	if len(h.times) < cap(h.times) {
		h.times, h.rows = h.times[:len(h.times)+1], h.rows[:len(h.rows)+h.width]
	} else {
		h.next = (h.next + 1) % len(h.times)
	}
	i := (h.next + len(h.times) - 1) % len(h.times)
	h.times[i] = t.UnixMilli()
	return h.rows[i*h.width:][:h.width]
}

// remember adds the step to the history, if it is due. One tier's output is known already.
func (s *Sensor) remember(frame *features.Frame, answering int, output float64) {
	if !s.history.wants(frame.Time) {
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

// sampled returns what each tier estimated for a sample's period, or NaN where it covers too little of it.
func (s *Sensor) sampled(period datasets.Period) []float64 {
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
	for i := range s.history.times {
		if t, row := s.history.at(i); t.After(from) && t.Before(to) {
			weight := 1.0
			if byFlow {
				weight = row[len(s.tiers)]
			}
			averager.Add(t, row[:len(s.tiers)], weight)
		}
	}
	mean := averager.Finish()[0]
	for i, coverage := range mean.Coverage {
		if coverage < minCoverage {
			mean.Values[i] = math.NaN()
		}
	}
	return mean.Values
}
