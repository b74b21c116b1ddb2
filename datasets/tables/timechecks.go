package tables

import (
	"bytes"
	"regexp"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
)

const manyHours = 12 // so many different numbers from 0 to 24 are hardly those of valves or replicates

var (
	hourBeforeComma = regexp.MustCompile(`^[0-2]\d,\d+$`)
	hyphenatedClock = regexp.MustCompile(` \d\d?-\d\d( ?\pL+)?$`)
)

// checkUnreadClock refuses dates whose times of day may be in a column that was not understood, such as "1005".
func (l *layout) checkUnreadClock(o *options, data []*cells.Row) error {
	if l.stamp.timed || o.TimeColumn != "" {
		return nil
	}
	date, first := l.timeName(l.stamp), data[0]
	j := slices.IndexFunc(l.fields, func(f field) bool { return f.role == "" && headings.IsClock(f.name) })
	if j >= 0 && first.Cell(j).Kind > cells.Missing {
		return fault(l.path, first.Line, "%q in column %q is no known time of day", shorten(first.String(j)), l.fields[j].name).
			set("time_column", `= "`+date+"+"+l.fields[j].name+`" and time_layout to a pattern for both, such as "%Y-%m-%d %H%M"`)
	}
	if j = slices.Max(l.stamp.columns) + 1; j == len(l.fields) || len(o.Where) > 0 || !datesRepeat(data, l.stamp) {
		return nil
	}
	switch hours := holdsHours(data, j); {
	case hours && l.fields[len(l.fields)-1].unnamed:
		return fault(l.path, first.Line, "%q after the date could be an hour or a value, since not every cell has a name", first.String(j)).
			set("columns", `to one name for each cell, with "hour" for an hour`)
	case hours && countDifferent(data, j) >= manyHours && o.sampling == nil:
		return fault(l.path, first.Line, "column %q could hold the hours of the dates, or values", l.fields[j].name).
			set("time_column", `= "`+date+"+"+l.fields[j].name+`" or "`+date+`"`)
	case l.header.names == nil && o.Separator == "" && !slices.ContainsFunc(data, func(row *cells.Row) bool { return !hourBeforeComma.Match(row.Bytes(j)) }):
		return fault(l.path, first.Line, "%q after the date could be an hour and a value, or one number", first.String(j)).set("separator", `= "," or "space"`)
	}
	return nil
}

// checkHyphens refuses "31.01.2024 10-12" as a time where its minutes keep pace with its hours, as the end of a period does.
func (l *layout) checkHyphens(o *options, data []*cells.Row) error {
	const hoursADay = 24
	lengths := map[int]bool{}
	for _, row := range data {
		stamp, _ := l.stamp.parse(row)
		from, to := int(stamp.Clock/time.Hour), int(stamp.Clock%time.Hour/time.Minute)
		if to > hoursADay || stamp.Span > 0 || o.TimeLayout != "" || !hyphenatedClock.Match(l.stamp.text(row)) {
			return nil
		}
		lengths[(to-from+hoursADay)%hoursADay] = true
	}
	if len(lengths) > 1 {
		return nil
	}
	return fault(l.path, data[0].Line, `%q could be a period or a time; write a period as "10:00 - 12:00"`, l.stamp.text(data[0])).
		orSet("for a time", "time_layout", `to a pattern that ends in "%H-%M"`)
}

// checkOffsets refuses periods such as "2024-01-31 08:00-10:00", which ISO 8601 makes a time 10 h west of UTC.
func (l *layout) checkOffsets(data []*cells.Row) error {
	first, _ := l.stamp.parse(data[0])
	for _, row := range data {
		stamp, _ := l.stamp.parse(row)
		text := l.stamp.text(row)
		if stamp.Offset < 0 && (stamp.Offset-first.Offset).Abs() > time.Hour && bytes.Count(text, []byte(":")) == 2 && bytes.HasPrefix(text[max(0, len(text)-6):], []byte("-")) {
			return fault(l.path, row.Line, `%q could be a period or a time with an offset; write a period as "08:00 - 10:00", and a time with its seconds`, shorten(string(text)))
		}
	}
	return nil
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
			return fault(l.path, data[at].Line, "columns %d and %d have different times, each for its own values; split the file into one for each", first+1, j+1).
				orSet("to read all by one", "time_column", "to it")
		}
	}
	return nil
}
