package tables

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
)

// findTimes finds all columns of times, and chooses those that the rows are read by.
func (l *layout) findTimes(o *options, data []*cells.Row, a anchor) (err error) {
	if a.layout.Timeless() {
		l.stamp = timeField{layout: a.layout}
		return nil
	}
	found := l.timeFields(o, data, a)
	l.stamp = l.mainTime(o, found, data)
	if o.TimeColumn != "" {
		if l.stamp, err = l.namedTime(o.TimeColumn, "time_column", found, a); err != nil {
			return err
		}
		if f := &l.stamp; len(f.columns) == 2 && o.TimeLayout == "" && !holdsClocks(data, f.columns[1], "time") {
			f.inParts = holdsHours(data, f.columns[1])
		}
	}
	if err := l.findPeriods(o, found, a); err != nil {
		return err
	}
	for _, f := range append(found, l.stamp, l.end, l.reported) {
		for _, j := range f.columns {
			l.fields[j].role = RoleTime
		}
	}
	l.stamp, l.end, l.reported = l.withOffset(l.stamp, data), l.withOffset(l.end, data), l.withOffset(l.reported, data)
	l.warnOfZones(o, data[0])
	l.warnOfOtherDates(o, data, found)
	return cmp.Or(l.checkUnreadClock(o, data), l.checkHyphens(o, data), l.checkOwnTimes(o, data, found), l.checkOffsets(data))
}

func (l *layout) isNamed(f timeField, is func(string) bool) bool {
	return slices.ContainsFunc(f.columns, func(j int) bool { return is(l.fields[j].name) })
}

// mainTime prefers the first time that is not a later one, such as that of a report, and then one that a lab
// sheet names for the sampling, one with times of day, one that changes, and one whose heading states its offset.
func (l *layout) mainTime(o *options, found []timeField, data []*cells.Row) timeField {
	rank := func(f timeField) (rank int) {
		changes := slices.ContainsFunc(data, func(row *cells.Row) bool { return !bytes.Equal(f.text(row), f.text(data[0])) })
		_, zoned := l.headingOffset(f)
		sampled := o.sampling == nil || l.isNamed(f, headings.IsSampling)
		for _, flaw := range []bool{l.isNamed(f, headings.IsLater), !sampled, !f.timed, !changes, !zoned} {
			if rank *= 2; flaw {
				rank++
			}
		}
		return rank
	}
	return slices.MinFunc(found, func(a, b timeField) int { return rank(a) - rank(b) })
}

// warnOfOtherDates speaks up where a lab sheet has a column with other dates, and no heading tells which are those of the sampling.
func (l *layout) warnOfOtherDates(o *options, data []*cells.Row, found []timeField) {
	if o.sampling == nil || o.TimeColumn != "" || o.sampling.StartColumn != "" || l.end.exists() || l.isNamed(l.stamp, headings.IsSampling) {
		return
	}
	for _, other := range found {
		differs := slices.ContainsFunc(data, func(row *cells.Row) bool {
			own, _ := l.stamp.parse(row)
			stamp, ok := other.parse(row)
			return ok && stamp.Date != own.Date
		})
		if differs && !other.same(l.reported) && !l.isNamed(other, headings.IsLater) {
			l.warn(l.headerLine(), "the samples were dated by %q and not by %q; set time_column to choose", l.timeName(l.stamp), l.timeName(other))
			return
		}
	}
}

// namedTime returns the time that a setting names by one column, or by several as in "Date+Time".
func (l *layout) namedTime(name, setting string, found []timeField, a anchor) (timeField, error) {
	parts := []string{name}
	if _, err := l.column(name, setting); err != nil {
		parts = strings.Split(name, "+")
	}
	f := timeField{layout: a.layout, timed: true}
	for _, part := range parts {
		j, err := l.column(strings.TrimSpace(part), setting)
		if err != nil {
			return noTime, err
		}
		f.columns = append(f.columns, j)
	}
	for _, known := range found {
		if known.same(f) || len(parts) == 1 && slices.Contains(known.columns, f.columns[0]) {
			return known, nil
		}
	}
	return f, nil
}

func (l *layout) timeName(f timeField) string {
	parts := make([]string, len(f.columns))
	for i, j := range f.columns {
		parts[i] = l.fields[j].name
	}
	return strings.Join(parts, "+")
}
