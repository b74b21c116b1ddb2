package tables

import (
	"cmp"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/stamps"
)

const (
	stampStart  = "start"
	stampMiddle = "middle"
	stampEnd    = "end"

	day           = 24 * time.Hour
	longestSample = 400 * day
)

// periodRule turns the times of a row into the period of its sample.
type periodRule struct {
	datasets.Sampling
	dayStart  time.Duration
	datesOnly bool
	zone      *time.Location
	order     stamps.Order
}

func newPeriodRule(sampling datasets.Sampling) (*periodRule, error) {
	clock, ok := stamps.ParseClock([]byte(cmp.Or(sampling.DayStart, "00:00")))
	switch {
	case !ok || clock.HasOffset:
		return nil, fault("", 0, "%q is no time of day", sampling.DayStart).set("day_start", `as in "08:00"`)
	case !slices.Contains([]string{"", stampStart, stampMiddle, stampEnd}, sampling.Stamp):
		return nil, fault("", 0, "%q is no end of a window", sampling.Stamp).set("stamp", `= "start", "middle" or "end"`)
	case sampling.Composite < 0 || sampling.Composite.Std() > longestSample:
		return nil, fault("", 0, "a composite cannot last %s", sampling.Composite).set("composite", `to a length such as "2h"`)
	}
	return &periodRule{Sampling: sampling, dayStart: clock.Clock}, nil
}

// settle fills in what the sheet shows, and says in the summary what had to be assumed.
func (r *periodRule) settle(set *fileSet, summary *Summary) {
	found, w := summary.Sampling, (*warnings)(&summary.Warnings)
	path := set.first().path
	r.zone, r.order, r.datesOnly = set.options.zone, set.plan.order, summary.DatesOnly
	r.StartColumn, r.EndColumn, r.DurationColumn, r.ReportedColumn = found.StartColumn, found.EndColumn, found.DurationColumn, found.ReportedColumn
	r.Stamp = cmp.Or(r.Stamp, found.Stamp)
	if r.datesOnly && r.DayStart != "" && r.Composite == 0 && r.EndColumn == "" {
		r.Composite = datasets.Duration(day)
	}
	lasts := r.Composite > 0 || r.DurationColumn != ""
	switch {
	case r.EndColumn != "":
	case r.datesOnly && !lasts:
		w.add(path, 0, `the sheet has dates without times, which were taken as grab samples at midnight; for 24 h composites set day_start, as in "08:00"`)
	case r.datesOnly && r.Stamp == "":
		r.Stamp = stampStart
		w.add(path, 0, `each composite was taken to start on its date at %s; set stamp = "end" if it ends then`, cmp.Or(r.DayStart, "00:00"))
	case lasts && r.Stamp == "":
		r.Stamp = stampEnd
		w.add(path, 0, `each time was taken as the end of its composite; set stamp = "start", "middle" or "end"`)
	}
	if n, t := total(set.tables, func(t *table) int { return t.tally.stamped - t.tally.timed }); n > 0 && !r.datesOnly {
		w.add(t.path, 0, "%s with a date but no time taken as %s", counted(n, "row"), cmp.Or(r.DayStart, "00:00"))
	}
	summary.Sampling = r.Sampling
}

func (r *periodRule) period(times rowTimes) (period datasets.Period, reported time.Time, err error) {
	if times.err != nil {
		return period, reported, times.err
	}
	at, length := times.at, r.Composite.Std()
	if r.isDate(times.stamp) {
		at = r.onDate(times.stamp, r.dayStart)
	}
	if times.length != nil {
		length = *times.length
	}
	switch {
	case times.end != nil:
		period.Start = at
		period.End, err = r.end(at, times)
	case r.Stamp == stampMiddle:
		period = datasets.Period{Start: at.Add(-length / 2), End: at.Add(length / 2)}
	case r.Stamp == stampEnd && r.EndColumn == "":
		period = datasets.Period{Start: r.after(times.stamp, at, -length), End: at}
	default:
		period = datasets.Period{Start: at, End: r.after(times.stamp, at, length)}
	}
	if stamp := times.reported; stamp != nil && stamp.HasClock {
		_, reported, _ = r.instants(*stamp)
	} else if stamp != nil {
		reported = r.onDate(*stamp, day) // known by the end of that day
	}
	period.Start, period.End = period.Start.Add(-r.Delay.Std()), period.End.Add(-r.Delay.Std())
	return period, reported, err
}

func (r *periodRule) isDate(stamp stamps.Stamp) bool {
	return !stamp.HasClock || r.datesOnly && stamp.Clock == 0
}

func (r *periodRule) onDate(stamp stamps.Stamp, clock time.Duration) time.Time {
	stamp.Clock = clock
	at, _, _ := r.instants(stamp)
	return at
}

func (r *periodRule) instants(stamp stamps.Stamp) (early, late time.Time, ok bool) {
	wall, _ := stamp.Wall(r.order)
	if stamp.HasOffset {
		at := wall.Add(-stamp.Offset).In(r.zone)
		return at, at, true
	}
	return stamps.Instants(wall, r.zone)
}

// after lets daily composites follow the wall clock, so that they still meet when it changes.
func (r *periodRule) after(stamp stamps.Stamp, at time.Time, length time.Duration) time.Time {
	if r.isDate(stamp) && length%day == 0 {
		return r.onDate(stamp, r.dayStart+length)
	}
	return at.Add(length)
}

func (r *periodRule) end(start time.Time, times rowTimes) (time.Time, error) {
	stamp := *times.end
	if r.isDate(stamp) {
		if stamp.Clock = r.dayStart; stamp.Date == times.stamp.Date {
			stamp.Clock += max(day, stamp.Span)
		}
	} else if times.endIsClock && stamp.Clock <= times.stamp.Clock {
		stamp.Clock += day
	}
	early, late, ok := r.instants(stamp)
	if !early.After(start) {
		early = late
	}
	switch {
	case !ok && stamp.HasClock:
		return early, fault("", 0, "the end lies in the hour that %s skips in spring", r.zone).set("timezone", "to a fixed offset if the lab's clock has no summer time")
	case early.Before(start):
		return early, fault("", 0, "the sample ends (%s) before it starts (%s); correct the row", early.Format(time.RFC3339), start.Format(time.RFC3339))
	}
	return early, nil
}
