package tables

import (
	"slices"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

const fewDilutions = 4 // a column with more different cells such as "1:10" holds times

// timeFields returns every column of dates, with its times of day where they stand apart.
func (l *layout) timeFields(o *options, data []*cells.Row, a anchor) []timeField {
	dates, clocks := l.datesAndClocks(data, a)
	nearest := func(j int) (at int) { // the nearest date to the left, or else the first
		for i, date := range dates {
			if date.columns[0] < j && !date.timed {
				at = i
			}
		}
		return at
	}
	doubted := none
	clocks = slices.DeleteFunc(clocks, func(j int) bool {
		f, date := l.fields[j], dates[nearest(j)]
		logged := !date.timed && datesRepeat(data, date) && (j == date.columns[0]+1 || countDifferent(data, j) > fewDilutions)
		believed := f.unnamed || headings.MayBeClock(f.name) || logged
		if !believed && doubted == none {
			doubted = j
		}
		return !believed
	})
	found := slices.Clone(dates)
	for j := range l.fields {
		at := nearest(j)
		pair := timeField{columns: []int{dates[at].columns[0], j}, layout: dates[at].layout, timed: true}
		otherClocks := slices.ContainsFunc(clocks, func(k int) bool { return k != j })
		if hours := l.hourColumns(data, dates[at], j); hours != nil && !otherClocks {
			pair.columns, pair.inParts = append(pair.columns[:1], hours...), true
		} else if !slices.Contains(clocks, j) {
			continue
		}
		switch {
		case !found[at].timed:
			found[at] = pair
		case pair.inParts || !data[0].Cell(j).IsNumber():
			found = append(found, pair)
		}
	}
	if doubted != none && o.TimeColumn == "" && !found[nearest(doubted)].timed {
		name := l.fields[doubted].name
		l.warn(l.headerLine(), "column %q was not taken for times of day; if it holds them, set time_column = %q", name, l.timeName(dates[nearest(doubted)])+"+"+name)
	}
	return found
}

func (l *layout) datesAndClocks(data []*cells.Row, a anchor) (dates []timeField, clocks []int) {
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
	return dates, clocks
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
	if name := l.fields[j].name; at < 0 || !headings.IsTime(name) && !isPeriodWord(name) && !headings.IsLater(name) {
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
