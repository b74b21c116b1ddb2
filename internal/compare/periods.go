package compare

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/reports/results"
)

// periods are stretches of time that lie apart, in time order.
type periods []datasets.Period

// periodsOf returns the time that a run covers. Of a pooled job, that is its campaigns without the time between them.
func periodsOf(run *results.Run, zone *time.Location) (periods, error) {
	var pooling struct {
		Campaigns []job.Campaign `json:"campaigns"`
	}
	if err := json.Unmarshal(run.Job, &pooling); err != nil {
		return nil, err
	}
	if len(pooling.Campaigns) == 0 {
		return periods{run.Data.Period}, nil
	}
	var all periods
	for _, campaign := range pooling.Campaigns {
		period, err := campaign.Period(zone)
		if err != nil {
			return nil, err
		}
		all = append(all, period)
	}
	slices.SortFunc(all, func(a, b datasets.Period) int { return a.Start.Compare(b.Start) })
	return all.within(run.Data.Period), nil
}

// within returns the parts that lie in any of the others.
func (ps periods) within(others ...datasets.Period) periods {
	var parts periods
	for _, p := range ps {
		for _, other := range others {
			if intersect(p, other) {
				parts = append(parts, datasets.Period{
					Start: slices.MaxFunc([]time.Time{p.Start, other.Start}, time.Time.Compare),
					End:   slices.MinFunc([]time.Time{p.End, other.End}, time.Time.Compare),
				})
			}
		}
	}
	return parts
}

// intersect is false for periods that only touch.
func intersect(a, b datasets.Period) bool { return a.Start.Before(b.End) && b.Start.Before(a.End) }

func (ps periods) length() time.Duration {
	var total time.Duration
	for _, p := range ps {
		total += p.Duration()
	}
	return total
}

// shareIn returns how much of the time lies in the parts, which lie apart.
func (ps periods) shareIn(parts []datasets.Period) evaluation.Figure {
	return evaluation.Figure(ps.within(parts...).length()) / evaluation.Figure(ps.length())
}

// hold reports whether some of a sample's time lies in the periods. For an instant, their ends count too.
func (ps periods) hold(sample datasets.Period) bool {
	return slices.ContainsFunc(ps, func(p datasets.Period) bool {
		if sample.Duration() == 0 {
			return !sample.Start.Before(p.Start) && !sample.Start.After(p.End)
		}
		return intersect(p, sample)
	})
}
