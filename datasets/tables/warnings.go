package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/stamps"
)

var orderWords = map[stamps.Order]string{stamps.DMY: "day first", stamps.MDY: "month first", stamps.YMD: "year first"}

// warnings holds one line for each kind of finding, however many files have it.
type warnings []string

func (w *warnings) add(path string, line int, format string, args ...any) {
	*w = append(*w, fault(path, line, format, args...).Error())
}

func (s *fileSet) warnings(summary *Summary, m merges) []string {
	var w warnings
	w.aboutLayouts(s.tables)
	if dates := s.verdict.dates; dates.Reason != "" {
		w.add(dates.Example.File, dates.Example.Line, "dates such as %q were read %s, because %s; set date_order if that is wrong",
			shorten(dates.Example.Text), orderWords[dates.Order], dates.Reason)
	}
	w.aboutRows(s.tables)
	w.aboutRepeatedHour(s)
	if m.conflicts > 0 {
		w.add(m.firstConflict.File, m.firstConflict.Line, "%s with the time of an earlier row but other values, first here; the earlier row was kept%s",
			counted(m.conflicts, "row"), splitAdvice(summary))
	}
	w.aboutCells(s)
	w.aboutColumns(s)
	if m.conflicts == 0 || splitAdvice(summary) == "" {
		w.aboutMixedSeries(s)
	}
	return w
}

func (w *warnings) aboutRepeatedHour(s *fileSet) {
	const shuffledShare = 5 // one step in so many goes the other way
	shuffled := slices.ContainsFunc(s.tables, func(t *table) bool {
		return min(t.tally.rises, t.tally.falls) > 2+(t.tally.rises+t.tally.falls)/shuffledShare
	})
	switch path := s.first().path; {
	case s.repeats.rows > 0 && shuffled:
		w.add(path, 0, "%s in the hour that %s repeats in autumn may be an hour off, because the rows are in no order", counted(s.repeats.rows, "row"), s.options.zone)
	case s.repeats.unsure > 0:
		w.add(path, 0, "the hour that %s repeats in autumn comes only once, with %s, and was taken as the first in row order; if the clock has no summer time, set timezone to a fixed offset",
			s.options.zone, counted(s.repeats.unsure, "row"))
	}
}

func (w *warnings) aboutLayouts(tables []*table) {
	seen := map[string]bool{}
	for _, t := range tables {
		var own warnings
		if t.layout != nil {
			own = slices.Clone(t.layout.warnings)
		}
		if t.tally.foreign && t.encoding == "" {
			own.add(t.path, t.tally.legacyLine, "the text is not UTF-8 and looks wrong as windows-1252; set encoding if names are garbled")
		}
		for _, warning := range own {
			_, message, _ := strings.Cut(strings.TrimPrefix(warning, t.path), ": ")
			if !seen[message] {
				seen[message], *w = true, append(*w, warning)
			}
		}
	}
}

// total adds up a count, and returns the first element that has any.
func total[T any](all []T, count func(T) int) (sum int, first T) {
	for _, one := range slices.Backward(all) {
		if n := count(one); n > 0 {
			sum, first = sum+n, one
		}
	}
	return sum, first
}

func (w *warnings) aboutRows(tables []*table) {
	if n, t := total(tables, func(t *table) int { return 1 - min(1, t.tally.rows) }); n > 0 {
		w.add(t.path, 0, "%s without rows of data, first this one", counted(n, "file"))
	}
	if n, t := total(tables, func(t *table) int { return t.tally.broken }); n > 0 {
		w.add(t.path, t.tally.brokenRows[0].line, "skipped %s, first here: %s", counted(n, "broken row"), t.tally.brokenRows[0].text)
		if t.options.sampling != nil {
			w.aboutLostSamples(tables, t)
		}
	}
	if n, t := total(tables, func(t *table) int { return t.tally.undated }); n > 0 {
		w.add(t.path, t.tally.firstUndated.line, "%s without a date got that of the row above, first %q", counted(n, "row"), t.tally.firstUndated.text)
	}
	if at := slices.IndexFunc(tables, func(t *table) bool { return t.tally.styles.Split() }); at >= 0 {
		w.add(tables[at].path, 0, "dates up to the 12th are written in another way than later ones, so a spreadsheet may have swapped their day and month; check them")
	}
	if n, t := total(tables, func(t *table) int { return t.tally.notes }); n > 0 {
		w.add(t.path, t.tally.firstNote.line, "skipped %s of text among the data, first %q", counted(n, "line"), t.tally.firstNote.text)
	}
}

// aboutLostSamples lists the broken rows after the first, because each is a sample that someone paid for.
func (w *warnings) aboutLostSamples(tables []*table, first *table) {
	for _, t := range tables {
		for i, row := range t.tally.brokenRows {
			if t != first || i > 0 {
				w.add(t.path, row.line, "skipped: %s", row.text)
			}
		}
	}
}

func (w *warnings) aboutCells(s *fileSet) {
	var all []member
	for _, column := range s.verdict.columns {
		if column.role == RoleChannel {
			all = append(all, column.members...)
		}
	}
	if n, m := total(all, func(m member) int { return m.kinds[cells.Text] }); n > 0 {
		w.add(m.table.path, m.firstText.line, "%s with text instead of a number taken as missing, such as %q in column %q", counted(n, "cell"), m.firstText.text, m.name)
	}
	if n, m := total(all, func(m member) int { return m.censored }); n > 0 && s.options.sampling == nil {
		w.add(m.table.path, 0, "%s beyond a limit (< or >) taken as missing, as in column %q", counted(n, "cell"), m.name)
	}
	if n, m := total(all, func(m member) int { return m.converted }); n > 0 {
		w.add(m.table.path, 0, "%s converted from the unit beside them, as in column %q to %s", counted(n, "cell"), m.name, m.unit)
	}
	if n, m := total(all, member.thousands); n > 0 && s.options.Decimal == "" {
		w.add(m.table.path, m.firstUnsure.line, "%s such as %q read with a thousands separator, because other cells have %q as the decimal mark; set decimal if that is wrong",
			counted(n, "number"), m.firstUnsure.text, string(rune(m.target.decimal)))
	}
}

func (w *warnings) aboutColumns(s *fileSet) {
	var partial, converted, numberLike []string
	for _, column := range s.verdict.columns {
		first := column.members[0]
		switch column.role {
		case RoleChannel:
			if len(column.members) < len(s.plan.files) && !first.table.layout.long.exists() {
				partial = append(partial, column.Name)
			}
			if at := slices.IndexFunc(column.members, func(m member) bool { return m.target.converts }); at >= 0 {
				converted = append(converted, fmt.Sprintf("%s from %s to %s", column.Name, column.members[at].unit, column.Unit))
			}
		case RoleText:
			if first.role == "" && (first.numbers() > 0 || first.unit != "") {
				numberLike = append(numberLike, column.Name+" ("+strconv.Quote(first.firstText.text)+")")
			}
		case RoleStatus:
			w.aboutStatus(column)
		}
	}
	path := s.first().path
	for _, finding := range []struct {
		text    string
		columns []string
	}{
		{"some files lack the columns", partial}, {"converted", converted}, {"mostly text, and so no channel:", numberLike},
	} {
		if len(finding.columns) > 0 {
			w.add(path, 0, "%s %s", finding.text, names.List(finding.columns))
		}
	}
}

func (w *warnings) aboutStatus(column *pooled) {
	values := column.values()
	rows, _ := total(values, func(v CellCount) int { return v.Rows })
	faults, first := total(values, func(v CellCount) int {
		if headings.IsFault(v.Text) {
			return v.Rows
		}
		return 0
	})
	if faults > 0 {
		w.add(column.members[0].table.path, 0, "column %q says %q or the like on %d of %d rows; they were kept, and the setting \"where\" can leave them out", column.Name, first.Text, faults, rows)
	}
}
