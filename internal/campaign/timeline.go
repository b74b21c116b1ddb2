package campaign

import (
	"cmp"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/reports/results"
)

// Timeline thins a series for a chart, and breaks it at each gap.
func Timeline(series []results.TimePoint, gaps []datasets.Period) []results.TimePoint {
	const mostPoints = 1200
	timeline := thin.KeepingPeaks(series, mostPoints, func(m results.TimePoint) evaluation.Figure { return m.Value })
	for _, gap := range gaps {
		timeline = append(timeline, results.TimePoint{Time: gap.Start.Add(gap.Duration() / 2), Value: evaluation.Undefined()})
	}
	slices.SortStableFunc(timeline, func(a, b results.TimePoint) int { return a.Time.Compare(b.Time) })
	return timeline
}

func gaps(valid []results.TimePoint, campaign datasets.Period, longest time.Duration) []datasets.Period {
	var found []datasets.Period
	last := campaign.Start
	for _, moment := range append(slices.Clip(valid), results.TimePoint{Time: campaign.End}) {
		if moment.Time.Sub(last) > longest {
			found = append(found, datasets.Period{Start: last, End: moment.Time})
		}
		last = moment.Time
	}
	slices.SortStableFunc(found, func(a, b datasets.Period) int { return cmp.Compare(b.Duration(), a.Duration()) })
	found = found[:min(len(found), mostListed)]
	slices.SortFunc(found, func(a, b datasets.Period) int { return a.Start.Compare(b.Start) })
	return found
}
