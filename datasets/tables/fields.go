package tables

import (
	"math"
	"slices"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
)

const pandasIndex = "__index_level_0__"

// usualWidth returns the width that all but a tenth of the rows stay within, leaving out at least one of three or more.
func usualWidth(data []*cells.Row, width func(*cells.Row) int) int {
	widths := make([]int, len(data))
	for i, row := range data {
		widths[i] = width(row)
	}
	slices.Sort(widths)
	if len(widths) < 3 {
		return widths[len(widths)-1]
	}
	return widths[len(widths)-1-max(1, len(widths)/10)]
}

func isFraction(value float64) bool { return math.Abs(value-math.Round(value)) > 0 }

func widest(data []*cells.Row) int {
	return slices.MaxFunc(data, func(a, b *cells.Row) int { return a.Len() - b.Len() }).Len()
}

func (l *layout) nameFields(t *table, data []*cells.Row, a anchor) error {
	titles, units, err := l.titles(t, data, a)
	if err != nil {
		return err
	}
	width := max(len(titles), usualWidth(data, (*cells.Row).Filled), slices.Max(a.field().columns)+1)
	if t.separator == ',' && slices.ContainsFunc(data[:len(data)-1], func(row *cells.Row) bool { return row.Len() == len(titles) }) {
		width = max(len(titles), slices.Max(a.field().columns)+1) // the longer rows have a comma inside a number or a text
	}
	if t.kind != textFile {
		width = max(width, widest(data)) // cells cannot have slipped here
	}
	for j := range width {
		f := newField(j, at(titles, j), at(units, j), l.fields)
		if j == 0 && f.unnamed && len(titles) > 0 || f.name == pandasIndex {
			f.role = roleRowName
		}
		if f.role == RoleStatus && slices.ContainsFunc(data, func(row *cells.Row) bool { return isFraction(row.Cell(j).Value) }) {
			f.role = "" // "State of charge" is measured
		}
		l.fields = append(l.fields, f)
	}
	if t.kind != textFile {
		return nil
	}
	return l.checkWidth(t, data, len(titles))
}

// titles returns the heading and the unit of each column, lined up with the cells of the rows.
func (l *layout) titles(t *table, data []*cells.Row, a anchor) (titles, units []string, err error) {
	h, shift := l.header, 0
	if t.kind == textFile && h.names != nil && len(t.options.Columns) == 0 {
		present, sure := rowNames(h.names, data, a)
		if !sure && !present {
			return nil, nil, fault(t.path, h.names.Line, "the rows have one cell more than the header, so %q could name the times or the column after them", shorten(h.names.String(0))).
				set("columns", "to one name for each cell")
		}
		if !sure {
			l.warn(h.names.Line, "the header has no name for the times, so %q was taken to name the column after them; set columns if that is wrong", shorten(h.names.String(0)))
		}
		if present {
			shift = 1
		}
	}
	titles, units = withGroups(texts(h.names, shift), texts(h.groups, shift)), texts(h.units, shift)
	l.grouped = !slices.Equal(titles, texts(h.names, shift))
	if t.separator == ' ' && at(titles, 0) == "#" {
		titles = titles[1:]
	}
	if t.kind == textFile {
		titles = joinDateAndTime(titles, a, usualWidth(data, (*cells.Row).Len))
	}
	if len(t.options.Columns) > 0 {
		titles = t.options.Columns
	}
	if t.separator == ' ' && h.units != nil {
		units = l.alignUnits(len(titles))
	}
	return titles, units, nil
}

// alignUnits places a unit row between spaces, which cannot have an empty cell under the time column.
func (l *layout) alignUnits(width int) []string {
	row := l.header.units
	if lacking := width - row.Len(); lacking == 0 || lacking == 1 {
		return texts(row, lacking)
	}
	l.warn(row.Line, "%s cannot be matched to %d columns, and were left out; set columns, as in \"Q [l/s]\"", counted(row.Len(), "unit"), width)
	return nil
}

func at(texts []string, j int) string {
	if j < len(texts) {
		return texts[j]
	}
	return ""
}

func newField(j int, heading, unit string, before []field) field {
	f := field{heading: heading}
	if f.name, f.unit = headings.Split(heading); f.unit == "" {
		f.unit = headings.Unit(unit)
	}
	previous := ""
	if j > 0 {
		previous = before[j-1].name
	}
	switch {
	case f.name == "":
		f.name, f.unnamed = headings.ByPosition(j), true
	case !startsWithDigit([]byte(f.name)) && headings.IsStatus(f.name, previous) && !headings.IsUnit(f.unit):
		f.role = RoleStatus
	}
	return f
}

// checkWidth compares the header with the rows, and decides whether short rows are broken.
func (l *layout) checkWidth(t *table, data []*cells.Row, named int) error {
	l.shortest = min(len(l.fields), usualWidth(data, (*cells.Row).Len))
	short := 0
	for _, row := range data[:len(data)-1] {
		if row.Len() < l.shortest {
			short++
		}
	}
	if short > 1 && 10*short > len(data) && t.separator != ' ' {
		l.shortest = 0 // the program that wrote it leaves out empty cells at the end
	}
	switch longest := widest(data); {
	case named == 0:
		l.warn(data[0].Line, "there is no header, so columns are named by position; set columns to name them")
	case named > longest && (t.separator == ' ' || len(t.options.Columns) > 0):
		return fault(t.path, data[0].Line, "there are %d names for %d cells", named, longest).set("columns", "to one name for each cell")
	case named > longest:
		l.warn(data[0].Line, "the header has %d names and the rows %d cells; if a name has the separator in it, set columns", named, longest)
	case t.separator == ',' && named > 2 && len(l.fields) == 2*named-1 && !slices.ContainsFunc(data, hasMoreThanDigits):
		return fault(t.path, data[0].Line, "the rows have two cells for each name, as if commas stood both between and inside the numbers; save the file with another separator").
			orSet("if they do not", "columns", "to one name for each cell")
	case named < len(l.fields):
		l.warn(data[0].Line, "the rows have %d cells and the header %d names; the last are named by position, from %s", len(l.fields), named, l.fields[named].name)
	}
	return nil
}

// hasMoreThanDigits holds where a cell after the first is no whole number.
func hasMoreThanDigits(row *cells.Row) bool {
	for j := 1; j < row.Len(); j++ {
		if row.Cell(j).Kind != cells.Plain {
			return true
		}
	}
	return false
}
