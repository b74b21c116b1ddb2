package tables

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

const headerReach = 12 // rows above the data that can be the header

// header is the rows that describe the columns. Each may be nil.
type header struct {
	groups, names, units *cells.Row
	lastLine             int // of the rows that are not data
}

// findHeader looks among the rows above the data for the one that names the most columns.
func findHeader(above []*cells.Row, a anchor, width, line int) header {
	at := slices.IndexFunc(above, func(row *cells.Row) bool { return row.Line == line })
	if line == 0 {
		at = bestHeader(above, a, width)
	}
	if at < 0 {
		return header{lastLine: lastLineOfText(above, a, 0)}
	}
	if line == 0 && at+1 < len(above) && continuesHeader(above[at], above[at+1], a) {
		at++
	}
	h := header{names: above[at], lastLine: lastLineOfText(above[at+1:], a, above[at].Line)}
	if at > 0 && above[at-1].Line == h.names.Line-1 {
		h.groups = above[at-1]
	}
	for _, row := range above[at+1:] {
		if h.units == nil && row.Line <= h.lastLine && isUnitRow(row, a) {
			h.units = row
		}
	}
	if h.units == nil && h.groups != nil && h.groups.Filled() > 1 && h.groups.Len() == h.names.Len() && unitShare(h.groups, a) > 0.5 && !hasValues(h.groups) {
		h.units, h.groups = h.groups, nil
	}
	return h
}

func bestHeader(above []*cells.Row, a anchor, width int) int {
	best, most := none, 0
	for i := len(above) - 1; i >= max(0, len(above)-headerReach); i-- {
		row := above[i]
		score := 3 * headerScore(row, a, width)
		if row.Filled() < width {
			score /= 3
		}
		if score > most {
			best, most = i, score
		}
		// An empty line parts a whole header from what stands above it.
		if best == i && i > 0 && above[i-1].Line < row.Line-1 && row.Filled() >= width && row.String(a.column) != "" && !headings.IsUnit(row.String(a.column)) {
			break
		}
	}
	return best
}

// continuesHeader reports whether a row names the columns of which the row above names only groups.
func continuesHeader(groups, row *cells.Row, a anchor) bool {
	if hasValues(row) || unitShare(row, a) >= 0.5 {
		return false
	}
	for j := range row.Filled() {
		if text := row.String(j); j > 0 && groups.String(j) == "" && text != "" && !headings.IsType(text) {
			return true
		}
	}
	return false
}

// lastLineOfText returns the line before the first row that is data, however broken.
func lastLineOfText(rows []*cells.Row, a anchor, line int) int {
	for _, row := range rows {
		if isBrokenData(row, a) {
			break
		}
		line = row.Line
	}
	return line
}

func isBrokenData(row *cells.Row, a anchor) bool {
	return hasValues(row) && (startsWithDigit(row.Bytes(a.column)) || 2*row.CountNumbers() >= row.Filled() && !isUnitRow(row, a))
}

// headerScore counts different names; a name for times above the stamps doubles the count.
func headerScore(row *cells.Row, a anchor, width int) int {
	names, numbers := map[string]bool{}, 0
	for j := range row.Len() {
		text := row.String(j)
		if _, dated := stamps.Parse(row.Bytes(j)); dated {
			return 0
		}
		switch cell := row.Cell(j); {
		case cell.IsNumber() && headings.IsWavelength(text):
			names[text] = true
		case cell.IsNumber():
			numbers++
		case cell.Kind != cells.Empty && !startsWithDigit(row.Bytes(j)) && (len(text) < 3 || !headings.IsUnit(text) && !headings.IsType(text)):
			names[text] = true
		}
	}
	timeName := headings.IsTime(row.String(a.column)) && !headings.IsType(row.String(a.column))
	switch {
	case row.Filled() < min(2, width) || startsWithDigit(row.Bytes(a.column)) && numbers > 0:
		return 0
	case timeName && unitShare(row, a) >= 0.5:
		return 2*min(len(names), width) + 4
	case timeName:
		return 4*min(len(names), width) + 2
	case unitShare(row, a) >= 0.5 && (!names[row.String(a.column)] || headings.IsUnitColumn(row.String(a.column)) || headings.IsUnit(row.String(a.column))):
		return 2
	case numbers > len(names):
		return 0
	}
	return 2*min(len(names), width) + 1
}

// unitShare returns the share of units among the cells beside the time column.
func unitShare(row *cells.Row, a anchor) float64 {
	known, filled := 0, 0
	for j := range row.Len() {
		if text := row.String(j); text != "" && (j != a.column || a.layout.Timeless()) {
			if filled++; !row.Cell(j).IsNumber() && headings.IsUnit(text) {
				known++
			}
		}
	}
	return float64(known) / float64(max(filled, 1))
}

// isUnitRow is lenient, because a device has units of its own.
func isUnitRow(row *cells.Row, a anchor) bool {
	share := unitShare(row, a)
	return share >= 0.5 || share >= 0.2 && row.CountNumbers() == 0
}

// texts returns the cells of a header row, moved right by shift.
func texts(row *cells.Row, shift int) []string {
	if row == nil {
		return nil
	}
	all := make([]string, shift, shift+row.Len())
	for j := range row.Filled() {
		all = append(all, row.String(j))
	}
	return all
}

// rowNames reports whether the rows start with a field that the header lacks, as R writes
// them. It is not sure where that field would be the stamps, under a heading that may be theirs.
func rowNames(names *cells.Row, data []*cells.Row, a anchor) (present, sure bool) {
	width := names.Len() + 1
	if slices.ContainsFunc(data[:max(1, len(data)-1)], func(row *cells.Row) bool { return row.Len() != width }) || names.Filled() < names.Len() {
		return false, true
	}
	timed := !a.layout.Timeless()
	for _, isTime := range []func(string) bool{headings.IsPlainlyTime, headings.IsTime} {
		if over, before := isTime(names.String(a.column)), isTime(names.String(a.column-1)); timed && (over || before) {
			return before, true
		}
	}
	seen := map[string]bool{}
	quoted, counting, lastEmpty := true, true, true
	for i, row := range data {
		seen[row.String(0)] = true
		quoted = quoted && row.Quoted
		counting = counting && row.Cell(0).Value == float64(i+1)
		lastEmpty = lastEmpty && row.Filled() < width
	}
	if timed && a.column == 0 && !lastEmpty {
		return names.Quoted, false
	}
	return len(seen) == len(data) && (quoted || counting) && !lastEmpty, true
}

// joinDateAndTime makes one heading of "Date" and "Time" where the rows have one cell for both.
func joinDateAndTime(names []string, a anchor, width int) []string {
	j := a.column
	if len(names) == width+1 && j+1 < len(names) && headings.IsTime(names[j]) && headings.IsTime(names[j+1]) {
		return slices.Replace(names, j, j+2, names[j]+" "+names[j+1])
	}
	return names
}

// withGroups puts the group's name from the row above before each heading that is not unique, and in place of an empty one.
func withGroups(names, groups []string) []string {
	if len(groups) < 2 {
		return names
	}
	count := map[string]int{}
	for _, name := range names {
		count[name]++
	}
	grouped, group := slices.Clone(names), ""
	for j, name := range names {
		if j < len(groups) && groups[j] != "" {
			group = groups[j]
		}
		if name == "" {
			grouped[j] = at(groups, j)
		} else if count[name] > 1 {
			grouped[j] = strings.TrimSpace(group + " " + name)
		}
	}
	return grouped
}

// signature identifies a line of the header when it comes again.
func signature(row *cells.Row) string { return strings.Join(texts(row, 0), "\x00") }
