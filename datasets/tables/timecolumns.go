package tables

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

// findTimes finds all columns of times, and chooses those that the rows are read by.
func (l *layout) findTimes(o *options, data []*cells.Row, a anchor) (err error) {
	if a.layout.Timeless() {
		l.stamp = timeField{layout: a.layout}
		return nil
	}
	found := l.timeFields(data, a)
	l.stamp = l.mainTime(found, data)
	if o.TimeColumn != "" {
		if l.stamp, err = l.namedTime(o.TimeColumn, "time_column", found, a); err != nil {
			return err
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
	return cmp.Or(l.checkUnreadClock(o, data), l.checkOwnTimes(o, data, found), l.checkOffsets(data))
}

// timeFields returns every column of dates, with its times of day where they stand apart.
func (l *layout) timeFields(data []*cells.Row, a anchor) []timeField {
	var dates []timeField
	var clocks []int
	for j, f := range l.fields {
		date, dated := l.dateField(data, j, a)
		clocked := j != a.column && !slices.Contains(a.more, j) && holdsClocks(data, j, f.name) && !headings.IsDuration(f.name)
		switch {
		case clocked && (!dated || date.timed || headings.IsClock(f.name)): // 10.15.00 could be a date
			clocks = append(clocks, j)
		case dated:
			dates = append(dates, date)
		}
	}
	found := slices.Clone(dates)
	for _, j := range clocks {
		at := 0 // the nearest date to the left, or else the first
		for i, date := range dates {
			if date.columns[0] < j && !date.timed {
				at = i
			}
		}
		pair := timeField{columns: []int{dates[at].columns[0], j}, layout: dates[at].layout, timed: true}
		switch {
		case !found[at].timed:
			found[at] = pair
		case !data[0].Cell(j).IsNumber():
			found = append(found, pair)
		}
	}
	return found
}

func (l *layout) dateField(data []*cells.Row, j int, a anchor) (timeField, bool) {
	if j == a.column && len(a.more) > 0 {
		return a.field(), true
	}
	layouts := []stamps.Layout{a.layout}
	if j != a.column && a.layout.String() != "" {
		layouts = []stamps.Layout{{}}
		if !a.layout.Counts() || l.countsLikeAnchor(data, j, a) {
			layouts = append(layouts, a.layout)
		}
	}
	for _, layout := range layouts {
		f := timeField{columns: []int{j}, layout: layout}
		dated, filled := 0, 0
		for _, row := range data {
			if stamp, ok := layout.Parse(row.Bytes(j)); ok {
				dated++
				f.timed = f.timed || stamp.Clock != 0
			}
			if row.Cell(j).Kind > cells.Missing {
				filled++
			}
		}
		if j == a.column || dated > 0 && 2*dated >= filled {
			return f, true
		}
	}
	return noTime, false
}

// countsLikeAnchor holds for a further column of serials or Unix times. Any number would pass for elapsed time.
func (l *layout) countsLikeAnchor(data []*cells.Row, j int, a anchor) bool {
	at := slices.IndexFunc(data, func(row *cells.Row) bool { return row.Cell(j).IsNumber() })
	if name := l.fields[j].name; at < 0 || !headings.IsTime(name) && !isPeriodWord(name) && !headings.IsReported(name) {
		return false
	}
	guess, _ := stamps.GuessLayout(data[at].Cell(j).Value)
	return guess.String() == a.layout.String()
}

func holdsClocks(data []*cells.Row, j int, name string) bool {
	clocks, fractions, filled := 0, 0, 0
	if !slices.ContainsFunc(data, func(row *cells.Row) bool { return isFraction(row.Cell(j).Value) }) &&
		slices.ContainsFunc(data, func(row *cells.Row) bool { return row.Cell(j).Value == 1 }) {
		name = "" // whole numbers count hours, not days
	}
	for _, row := range data {
		cell := row.Cell(j)
		_, ok := parseClock(row, j)
		switch {
		case cell.Kind <= cells.Missing:
			continue
		case ok && cell.IsNumber():
			fractions++
		case ok:
			clocks++
		}
		filled++
	}
	return filled > 0 && (2*clocks >= filled || fractions == filled && headings.IsClock(name))
}

func (l *layout) isNamed(f timeField, is func(string) bool) bool {
	return slices.ContainsFunc(f.columns, func(j int) bool { return is(l.fields[j].name) })
}

// mainTime prefers the first time that is not a later one, such as that of a report, and then
// one with times of day, one that changes, and one whose heading states its offset.
func (l *layout) mainTime(found []timeField, data []*cells.Row) timeField {
	rank := func(f timeField) (rank int) {
		changes := slices.ContainsFunc(data, func(row *cells.Row) bool { return !bytes.Equal(f.text(row), f.text(data[0])) })
		_, zoned := l.headingOffset(f)
		for _, flaw := range []bool{l.isNamed(f, headings.IsReported), !f.timed, !changes, !zoned} {
			if rank *= 2; flaw {
				rank++
			}
		}
		return rank
	}
	return slices.MinFunc(found, func(a, b timeField) int { return rank(a) - rank(b) })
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

// checkUnreadClock refuses dates whose times of day are in a column that was not understood, such as "1005" or "10".
func (l *layout) checkUnreadClock(o *options, data []*cells.Row) error {
	j := slices.IndexFunc(l.fields, func(f field) bool { return f.role == "" && headings.IsClock(f.name) })
	if l.stamp.timed || j < 0 || o.TimeColumn != "" || data[0].Cell(j).Kind <= cells.Missing {
		return nil
	}
	return fault(l.path, data[0].Line, "%q in column %q is no known time of day", shorten(data[0].String(j)), l.fields[j].name).
		set("time_column", `= "`+l.timeName(l.stamp)+"+"+l.fields[j].name+`" and time_layout to a pattern for both, such as "%Y-%m-%d %H%M"`)
}

// checkOwnTimes refuses a table in which each channel has a column of times of its own, unless they agree.
func (l *layout) checkOwnTimes(o *options, data []*cells.Row, found []timeField) error {
	if o.TimeColumn != "" || l.periods.EndColumn != "" || l.periods.ReportedColumn != "" {
		return nil
	}
	first := found[0].columns[0]
	for _, other := range found[1:] {
		j := other.columns[0]
		paired := j == first+2 && 2*len(found) == len(l.fields) || j > first+1 && l.fields[j].heading == l.fields[first].heading && !l.fields[j].unnamed
		at := slices.IndexFunc(data, func(row *cells.Row) bool {
			return len(other.text(row)) > 0 && !bytes.Equal(other.text(row), found[0].text(row))
		})
		if paired && at >= 0 {
			return fault(l.path, data[at].Line, "columns %d and %d have different times, each for its own values; split the file into one for each, or to read all by one", first+1, j+1).
				set("time_column", "to it")
		}
	}
	return nil
}
