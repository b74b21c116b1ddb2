package tables

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/headings"
)

// findPeriods finds the columns that say which period a lab sample stands for.
// For a logger it only takes note of them.
func (l *layout) findPeriods(o *options, found []timeField, a anchor) (err error) {
	var set datasets.Sampling
	if o.sampling != nil {
		set = *o.sampling
	}
	choose := func(name, setting string, is func(string) bool) (f timeField) {
		if name != "" && err == nil {
			f, err = l.namedTime(name, setting, found, a)
		} else if at := slices.IndexFunc(found, func(f timeField) bool { return is(l.fields[f.columns[len(f.columns)-1]].name) }); at >= 0 {
			f = found[at]
		} else if at := slices.IndexFunc(found, func(f timeField) bool { return l.isNamed(f, is) }); at >= 0 {
			f = found[at]
		}
		return f
	}
	sampled := func(is func(string) bool) func(string) bool {
		return func(name string) bool { return is(name) && !headings.IsLater(name) && o.TimeColumn == "" }
	}
	start := choose(set.StartColumn, "start_column", sampled(headings.IsStart))
	end := choose(set.EndColumn, "end_column", sampled(headings.IsEnd))
	reported := choose(set.ReportedColumn, "reported_column", headings.IsReported)
	duration := slices.IndexFunc(l.fields, func(f field) bool { return f.name[0] > '9' && set.Composite == 0 && headings.IsDuration(f.name) })
	if set.DurationColumn != "" && err == nil {
		duration, err = l.column(set.DurationColumn, "duration_column")
	}
	if err != nil {
		return err
	}

	stamp := l.stamp
	switch {
	case start.exists():
		stamp, l.periods.Stamp = start, stampStart
	case end.same(stamp):
		l.periods.Stamp = stampEnd
	}
	if end.same(stamp) {
		end = noTime
	}
	if reported.same(stamp) || reported.same(end) {
		reported = noTime
	}
	l.periods.ReportedColumn = l.timeName(reported)
	if end.exists() {
		l.periods.StartColumn, l.periods.EndColumn, l.periods.Stamp = l.timeName(stamp), l.timeName(end), ""
		duration = none
	} else if duration != none {
		l.periods.DurationColumn = l.fields[duration].name
	}
	if o.sampling != nil {
		l.stamp, l.end, l.reported, l.duration = stamp, end, reported, duration
		if duration != none {
			l.fields[duration].role = RoleTime
		}
	}
	return nil
}
