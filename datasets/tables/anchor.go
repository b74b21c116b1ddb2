package tables

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
	"github.com/softsensor/softsensor/internal/units"
)

// anchor is a column of stamps, by which data rows are told from all that stands above them.
type anchor struct {
	column int
	layout stamps.Layout
	more   []int // further columns that a pattern reads with it
}

func (a anchor) field() timeField {
	return timeField{columns: append([]int{a.column}, a.more...), layout: a.layout, timed: true}
}

func (a anchor) holds(row *cells.Row) bool {
	if a.layout.Timeless() {
		return 2*row.CountNumbers() >= row.Filled() && !isWavelengthRow(row)
	}
	var ok bool
	if len(a.more) > 0 {
		_, ok = a.field().parse(row)
	} else {
		_, ok = a.layout.Parse(row.Bytes(a.column))
	}
	return ok && (a.layout.String() == "" || !isWavelengthRow(row))
}

// findAnchor returns the column whose stamps stand beside the most numbers. Those from the line after skip count.
func findAnchor(sample []*cells.Row, o *options, skip int) (best anchor, found bool) {
	weights := make([]int, len(sample))
	for i, row := range sample {
		if row.Line > skip {
			weights[i] = 1 + min(row.CountNumbers(), 1)*row.Filled()
		}
	}
	most := 0
	for _, a := range anchorCandidates(sample, o) {
		score := 0
		for i, row := range sample {
			if weights[i] > 0 && a.holds(row) {
				score += weights[i]
			}
		}
		if 2*score > 3*most { // an earlier candidate wins unless this one is clearly better
			best, most = a, score
		}
	}
	return best, most > 0
}

func anchorCandidates(sample []*cells.Row, o *options) []anchor {
	if o.layout.Timeless() {
		return []anchor{{layout: o.layout}}
	}
	if columns := namedColumns(sample, o); len(columns) > 1 && o.layout.String() != "" && !o.layout.Counts() {
		return []anchor{{columns[0], o.layout, columns[1:]}}
	}
	var first, last []anchor
	for _, j := range searchedColumns(sample, o) {
		value, named := firstNumberBelowTimeName(sample, j)
		named = named || o.TimeColumn != ""
		a := anchor{column: j, layout: o.layout}
		guess, ok := stamps.GuessLayout(value)
		ok = ok && (guess.String() != "serial" || !countsShortUnits(sample, j))
		switch {
		case o.layout.Counts() && !named:
			last = append(last, a)
			continue
		case o.layout.String() != "" && !o.layout.Counts():
			last = append(last, anchor{j, o.layout, []int{j + 1}})
		case o.layout.String() == "" && ok && (named || j == 0 && value > 1e9): // nothing but Unix time is so large in a first column
			last = append(last, anchor{column: j, layout: guess})
		}
		if first = append(first, a); o.layout.String() == "" {
			last = append(last, anchor{column: j, layout: stamps.WholeHours})
		}
	}
	if parts, found := partsAnchor(sample); found && o.layout.String() == "" {
		last = append(last, parts)
	}
	return append(first, last...)
}

// namedColumns finds the columns of time_column before the header is known. It returns nil unless it finds all.
func namedColumns(sample []*cells.Row, o *options) (columns []int) {
	if o.TimeColumn == "" {
		return nil
	}
	if j := findName(sample, o, o.TimeColumn); j != none {
		return []int{j}
	}
	for name := range strings.SplitSeq(o.TimeColumn, "+") {
		columns = append(columns, findName(sample, o, name))
	}
	if slices.Contains(columns, none) {
		return nil
	}
	return columns
}

func findName(sample []*cells.Row, o *options, name string) int {
	isNamed := func(heading string) bool { return sameName(heading, name) }
	found := max(slices.IndexFunc(o.Columns, isNamed), headings.Position(name))
	if found != none {
		return found
	}
	widest := 0 // a preamble may use the same word
	for _, row := range sample {
		for j := range row.Len() {
			if row.Filled() > widest && row.Cell(j).Kind == cells.Text && isNamed(row.String(j)) {
				found, widest = j, row.Filled()
			}
		}
	}
	return found
}

// searchedColumns returns the columns in which to look for stamps.
func searchedColumns(sample []*cells.Row, o *options) []int {
	if named := namedColumns(sample, o); named != nil {
		return []int{named[0], named[0] + 1} // R leaves the row names out of the header
	}
	var all []int
	for _, row := range sample {
		for j := len(all); j < row.Filled(); j++ {
			all = append(all, j)
		}
	}
	return all
}

// firstNumberBelowTimeName returns the first number of a column, and whether a name for
// times stands above it. A first column with an empty heading counts as named.
func firstNumberBelowTimeName(sample []*cells.Row, j int) (value float64, named bool) {
	for i, row := range sample {
		switch cell := row.Cell(j); {
		case cell.IsNumber() && (named || 2*row.CountNumbers() > row.Filled()):
			return cell.Value, named
		case cell.Kind == cells.Text && i < sampledData:
			name := row.String(j)
			named = named || name[0] > '9' && (headings.IsPlainlyTime(name) || j == 0 && headings.IsTime(name) || isPeriodWord(name))
		case cell.Kind == cells.Empty && j == 0:
			named = true
		}
	}
	return 0, false
}

// countsShortUnits holds for a column such as "Time [s]", whose numbers are no days.
func countsShortUnits(sample []*cells.Row, j int) bool {
	return slices.ContainsFunc(sample[:min(len(sample), sampledData)], func(row *cells.Row) bool {
		_, unit := headings.Split(row.String(j))
		days, _, _ := units.Convert(unit, "d")
		return days > 0 && days < 1
	})
}

func isPeriodWord(name string) bool {
	return !strings.ContainsAny(name, " _") && (headings.IsStart(name) || headings.IsEnd(name))
}

// firstDataRow returns the first row with a stamp and a value, or the first of the stamped rows just before it.
func (a anchor) firstDataRow(sample []*cells.Row, skip int) int {
	if skip == 0 {
		skip = a.datedTitles(sample)
	}
	stamped := func(row *cells.Row) bool { return row.Line > skip && a.holds(row) }
	at := slices.IndexFunc(sample, func(row *cells.Row) bool { return stamped(row) && row.CountNumbers() > 0 })
	if at < 0 {
		return slices.IndexFunc(sample, stamped)
	}
	for i := at - 1; i >= 0 && (stamped(sample[i]) || startsWithDigit(sample[i].Bytes(a.column))); i-- {
		if stamped(sample[i]) {
			at = i
		}
	}
	return at
}

// datedTitles returns the line of the first header where the rows with a stamp above it
// are no data, as "31.01.2024 15:22;Logger;4711" is not: they have text in place of numbers.
func (a anchor) datedTitles(sample []*cells.Row) (line int) {
	at := slices.IndexFunc(sample, func(row *cells.Row) bool {
		return row.Filled() > 1 && !hasValues(row) && !startsWithDigit(row.Bytes(a.column)) && headings.IsPlainlyTime(row.String(a.column))
	})
	if at < 0 || at+1 == len(sample) || !a.holds(sample[at+1]) {
		return 0
	}
	for _, row := range sample[:at] {
		if a.holds(row) && row.CountNumbers() >= sample[at+1].CountNumbers() {
			return 0
		}
	}
	return sample[at].Line
}

func startsWithDigit(text []byte) bool { return len(text) > 0 && text[0]-'0' <= 9 }

func looksDated(row *cells.Row) bool {
	_, ok := stamps.Parse(row.Bytes(0))
	return ok
}

// isWavelengthRow holds for a header whose only numbers are a steady run of wavelengths.
func isWavelengthRow(row *cells.Row) bool {
	var waves []float64
	for j := range row.Len() {
		if cell := row.Cell(j); cell.IsNumber() {
			if !headings.IsWavelength(row.String(j)) {
				return false
			}
			waves = append(waves, cell.Value)
		}
	}
	if len(waves) > 1 && waves[0] > waves[1] {
		slices.Reverse(waves)
	}
	return len(waves) > 2 && slices.IsSorted(waves) && waves[0] < waves[1]
}

// hasValues holds for a row with numbers that is not a header.
func hasValues(row *cells.Row) bool { return row.CountNumbers() > 0 && !isWavelengthRow(row) }

func sameName(heading, name string) bool {
	plain, _ := headings.Split(heading)
	name = headings.Clean(name)
	return strings.EqualFold(plain, name) || strings.EqualFold(headings.Clean(heading), name)
}
