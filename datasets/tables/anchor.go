package tables

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

// anchor is a column of stamps, by which data rows are told from all that stands above them.
type anchor struct {
	column int
	layout stamps.Layout
}

func (a anchor) holds(row *cells.Row) bool {
	if a.layout.Timeless() {
		return 2*countNumbers(row) >= row.Filled() && !isWavelengthRow(row)
	}
	_, ok := a.layout.Parse(row.Bytes(a.column))
	return ok && (a.layout.String() == "" || !isWavelengthRow(row))
}

// findAnchor returns the column whose stamps stand beside the most numbers. Those from the line after skip count.
func findAnchor(sample []*cells.Row, o *options, skip int) (best anchor, found bool) {
	weights := make([]int, len(sample))
	for i, row := range sample {
		if row.Line > skip {
			weights[i] = 1 + min(countNumbers(row), 1)*row.Filled()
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
	var textual, numeric []anchor
	for _, j := range namedOrAllColumns(sample, o) {
		value, named := firstNumberBelowTimeName(sample, j)
		named = named || o.TimeColumn != ""
		switch guess, ok := stamps.GuessLayout(value); {
		case o.layout.Counts() && !named:
			numeric = append(numeric, anchor{j, o.layout})
		case o.layout.String() != "":
			textual = append(textual, anchor{j, o.layout})
		case ok && (named || j == 0 && value > 1e9): // nothing but Unix time is so large in a first column
			numeric = append(numeric, anchor{j, guess})
			fallthrough
		default:
			textual = append(textual, anchor{column: j})
		}
	}
	return append(textual, numeric...)
}

// namedOrAllColumns returns the columns in which to look for stamps.
func namedOrAllColumns(sample []*cells.Row, o *options) []int {
	name, _, _ := strings.Cut(o.TimeColumn, "+")
	isNamed := func(heading string) bool {
		return name != "" && (sameName(heading, name) || sameName(heading, o.TimeColumn))
	}
	if j := max(slices.IndexFunc(o.Columns, isNamed), headings.Position(name)); j >= 0 {
		return []int{j}
	}
	width := 0
	for _, row := range sample {
		width = max(width, row.Filled())
		for j := range row.Len() {
			if name != "" && row.Cell(j).Kind == cells.Text && isNamed(row.String(j)) {
				return []int{j, j + 1} // R leaves the row names out of the header
			}
		}
	}
	all := make([]int, width)
	for j := range all {
		all[j] = j
	}
	return all
}

// firstNumberBelowTimeName returns the first number of a column, and whether a name for
// times stands above it. A first column with an empty heading counts as named.
func firstNumberBelowTimeName(sample []*cells.Row, j int) (value float64, named bool) {
	for i, row := range sample {
		switch cell := row.Cell(j); {
		case cell.IsNumber() && (named || 2*countNumbers(row) > row.Filled()):
			return cell.Value, named
		case cell.Kind == cells.Text && i < sampledData:
			name := row.String(j)
			named = named || name[0] > '9' && (headings.IsTime(name) || isPeriodWord(name))
		case cell.Kind == cells.Empty && j == 0:
			named = true
		}
	}
	return 0, false
}

func isPeriodWord(name string) bool {
	return !strings.ContainsAny(name, " _") && (headings.IsStart(name) || headings.IsEnd(name))
}

// firstDataRow returns the first row with a stamp and a value, or the first of the stamped rows just before it.
func (a anchor) firstDataRow(sample []*cells.Row, skip int) int {
	stamped := func(row *cells.Row) bool { return row.Line > skip && a.holds(row) }
	at := slices.IndexFunc(sample, func(row *cells.Row) bool { return stamped(row) && countNumbers(row) > 0 })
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

func startsWithDigit(text []byte) bool { return len(text) > 0 && text[0]-'0' <= 9 }

func countNumbers(row *cells.Row) (n int) {
	for j := range row.Len() {
		if row.Cell(j).IsNumber() {
			n++
		}
	}
	return n
}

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
func hasValues(row *cells.Row) bool { return countNumbers(row) > 0 && !isWavelengthRow(row) }

func sameName(heading, name string) bool {
	plain, _ := headings.Split(heading)
	name = headings.Clean(name)
	return strings.EqualFold(plain, name) || strings.EqualFold(headings.Clean(heading), name)
}
