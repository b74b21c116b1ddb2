package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/stamps"
)

const (
	fewBroken   = 3 // so many broken rows are skipped in a file that has more whole ones
	brokenShare = 0.1
)

// refusal returns why the settled plan must not be used, if there is a reason.
func (s *fileSet) refusal() error {
	if dates := s.verdict.dates; dates.Doubt != "" {
		return fault(dates.Example.File, dates.Example.Line, "%q %s", shorten(dates.Example.Text), dates.Doubt).set("date_order", `= "dmy" or "mdy"`)
	}
	kept, broken := 0, 0
	for _, t := range s.tables {
		kept, broken = kept+t.tally.stamped, broken+t.tally.broken
	}
	for _, t := range s.tables {
		if err := cmp.Or(t.tooBroken(kept+broken), t.skippedHour()); err != nil {
			return err
		}
	}
	first := s.first()
	switch {
	case kept == 0:
		return first.nothingKept()
	case len(s.plan.channels) == 0 && s.options.sampling == nil:
		return fault(first.path, first.layout.headerLine(), "no column holds numbers%s", first.firstText())
	}
	return s.verdict.doubt
}

func (t *table) tooBroken(rowsOfAll int) error {
	n, rows := t.tally.broken, t.tally.rows
	if n == 0 || n <= fewBroken && 2*n <= max(rows, rowsOfAll) || float64(n) <= brokenShare*float64(rows) {
		return nil
	}
	if t.layout.across && 2*n >= rows {
		return fault(t.path, t.tally.brokenRows[0].line-1, "the times run across this line, with a column for each; transpose the table, so that each time has a row")
	}
	bad := fault(t.path, t.tally.brokenRows[0].line, "%s, and %d of %d rows are broken in some way; repair them", t.tally.brokenRows[0].text, n, rows)
	if strings.HasPrefix(t.tally.brokenRows[0].text, "the line has") {
		bad.Message += ", or check the separator and set columns to one name for each cell"
		bad.Setting = "columns"
	} else {
		bad.Message += ", or set time_layout or date_order to how the times are written"
		bad.Setting = "time_layout"
	}
	return bad
}

func timesRunAcross(row *cells.Row) bool {
	dated := 0
	for j := range row.Len() {
		if _, ok := stamps.Parse(row.Bytes(j)); ok {
			dated++
		}
	}
	return dated > 1 && 2*dated >= row.Filled() && row.CountNumbers() == 0
}

func (t *table) skippedHour() error {
	skipped := t.tally.skippedHour
	if skipped.line == 0 {
		return nil
	}
	year := t.tally.latest.Year()
	winter := slices.MinFunc([]time.Time{
		time.Date(year, time.January, 1, 0, 0, 0, 0, t.options.zone), time.Date(year, time.July, 1, 0, 0, 0, 0, t.options.zone),
	}, func(a, b time.Time) int {
		_, x := a.Zone()
		_, y := b.Zone()
		return x - y
	})
	return fault(t.path, skipped.line, "%q does not exist in %s, whose clocks skip that hour in spring, so this clock has no summer time", skipped.text, t.options.zone).
		set("timezone", fmt.Sprintf("to a fixed offset such as %q", winter.Format("-07:00")))
}

func (t *table) nothingKept() error {
	if t.tally.filtered == 0 {
		return fmt.Errorf("%s: %w", t.path, ErrNoRows)
	}
	var parts []string
	for _, f := range t.layout.filters {
		column := t.tally.columns[f.column]
		part := fmt.Sprintf("%s = %q", column.name, f.want.text)
		var seen []string
		for _, value := range column.values {
			seen = append(seen, shorten(value.text))
		}
		if len(seen) > 0 {
			part += " (it has " + names.List(seen) + ")"
		}
		parts = append(parts, part)
	}
	return fault(t.path, 0, "no row has %s", strings.Join(parts, " and ")).set("where", "to values that occur")
}

func (t *table) firstText() string {
	for _, column := range t.tally.columns {
		if column.role == "" && column.firstText.line > 0 {
			return fmt.Sprintf(": line %d has %q", column.firstText.line, column.firstText.text)
		}
	}
	return ""
}

// explainNoTimes returns nil for a file that ends after its header.
func explainNoTimes(t *table, sample []*cells.Row) error {
	widest := 0
	for i, row := range sample {
		if !hasValues(row) && row.Filled() > sample[widest].Filled() {
			widest = i
		}
	}
	at := slices.IndexFunc(sample[widest:], func(row *cells.Row) bool {
		return hasValues(row) || row != sample[widest] && startsWithDigit(row.Bytes(0))
	})
	if at < 0 {
		return nil
	}
	row, j := sample[widest+at], 0
	if columns := namedColumns(sample, t.options); columns != nil {
		j = columns[0]
	} else if named := slices.IndexFunc(texts(sample[widest], 0), headings.IsTime); named >= 0 {
		j = named
	}
	cause := fmt.Sprintf("found no column of times: %q is not one", shorten(row.String(j)))
	if t.options.TimeLayout != "" {
		cause = fmt.Sprintf("%q does not fit the time layout %q", shorten(row.String(j)), t.options.TimeLayout)
	}
	if row.Len() == 1 && strings.ContainsAny(row.String(0), ",;:|\t ") {
		return fault(t.path, row.Line, "%s, and the line has only one cell", cause).set("separator", "to the character between the cells")
	}
	return fault(t.path, row.Line, "%s", cause).
		set("time_layout", `to a pattern such as "%d/%m/%Y %H:%M", to "days" or "seconds" for elapsed time, or to "none" for a table without times`)
}
