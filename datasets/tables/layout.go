package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
)

const none = -1 // as a column's index

// layout is where things are in a file.
type layout struct {
	path     string
	header   header
	above    map[string]bool // the signatures of the lines above the data
	fields   []field
	shortest int // a row with fewer cells is broken
	stamp    timeField
	end      timeField // of a lab sample
	reported timeField
	duration int
	periods  datasets.Sampling // the names of these columns
	long     longForm
	filters  []filter
	warnings []string
}

// field is a column of the file.
type field struct {
	heading    string
	name, unit string
	unnamed    bool
	role       Role // empty while the cells are to decide between channel and text
}

type filter struct {
	column int
	want   pattern
}

// findLayout returns nil for a file that has no data rows.
func findLayout(t *table, sample []*cells.Row) (*layout, error) {
	o := t.options
	headerLine := o.HeaderLine
	if t.kind != textFile && t.kind != workbookFile {
		headerLine = 1
	}
	a, found := findAnchor(sample, o, headerLine)
	if !found {
		return nil, explainNoTimes(t, sample)
	}
	first := a.firstDataRow(sample, headerLine)
	data := slices.DeleteFunc(slices.Clone(sample[first:]), func(row *cells.Row) bool { return !a.holds(row) })
	l := &layout{path: t.path, above: map[string]bool{}, end: noTime, reported: noTime, duration: none}
	l.header = findHeader(sample[:first], a, usualWidth(data, (*cells.Row).Len)+widthSlack(t), headerLine)
	if headerLine > 0 && l.header.names == nil {
		return nil, fault(t.path, headerLine, "the line is empty").set("header_line", "to the line with the names")
	}
	for _, row := range sample[:first] {
		l.above[signature(row)] = row.Line <= l.header.lastLine
	}
	for _, step := range []func() error{
		func() error { return l.nameFields(t, data, a) },
		func() error { return l.findTimes(o, data, a) },
		func() error { return l.findFilters(o) },
		func() error { return l.findLongForm(o, data) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// widthSlack is how much wider than its rows a header may be. A sheet stores no empty cells at the end of a row.
func widthSlack(t *table) int {
	if t.kind == workbookFile {
		return MaxColumns
	}
	return 1
}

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

func (l *layout) nameFields(t *table, data []*cells.Row, a anchor) error {
	shift, length := 0, usualWidth(data, (*cells.Row).Len)
	if t.kind == textFile && l.header.names != nil && hasRowNames(l.header.names, data, a) {
		shift = 1
	}
	titles, units := withGroups(texts(l.header.names, shift), texts(l.header.groups, shift)), texts(l.header.units, shift)
	if t.kind == textFile {
		titles = joinDateAndTime(titles, a, length)
	}
	if len(t.options.Columns) > 0 {
		titles = t.options.Columns
	}
	if t.separator == ' ' && len(units) != len(titles) {
		units = alignUnits(units, len(titles))
	}
	width := max(len(titles), usualWidth(data, (*cells.Row).Filled))
	if t.kind == workbookFile {
		width = max(width, slices.MaxFunc(data, func(a, b *cells.Row) int { return a.Len() - b.Len() }).Len())
	}
	for j := range width {
		l.fields = append(l.fields, newField(j, at(titles, j), at(units, j), l.fields))
	}
	if l.fields[0].unnamed && len(titles) > 0 || l.fields[0].name == "__index_level_0__" {
		l.fields[0].role = RoleRowName
	}
	if last := &l.fields[width-1]; last.name == "__index_level_0__" { // pandas
		last.role = RoleRowName
	}
	if t.kind != textFile {
		return nil
	}
	return l.checkWidth(t, data, len(titles), length)
}

// alignUnits places a unit row between spaces, which cannot have an empty cell under the time column.
func alignUnits(units []string, width int) []string {
	if len(units) == width-1 {
		return append([]string{""}, units...)
	}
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
	case !startsWithDigit([]byte(f.name)) && headings.IsStatus(f.name, previous) && f.unit == "":
		f.role = RoleStatus
	}
	return f
}

// checkWidth compares the header with the rows, and decides whether short rows are broken.
func (l *layout) checkWidth(t *table, data []*cells.Row, named, length int) error {
	l.shortest = min(len(l.fields), length)
	short := 0
	for _, row := range data[:len(data)-1] {
		if row.Len() < l.shortest {
			short++
		}
	}
	if short > 1 && 10*short > len(data) && t.separator != ' ' {
		l.shortest = 0 // the program that wrote it leaves out empty cells at the end
	}
	switch longest := slices.MaxFunc(data, func(a, b *cells.Row) int { return a.Len() - b.Len() }).Len(); {
	case named == 0:
		l.warn(data[0].Line, "there is no header, so columns are named by position; set columns to name them")
	case named > longest && (t.separator == ' ' || len(t.options.Columns) > 0):
		return fault(t.path, data[0].Line, "there are %d names for %d cells", named, longest).set("columns", "to one name for each cell")
	case named > longest:
		l.warn(data[0].Line, "the header has %d names and the rows %d cells; if a name has the separator in it, set columns", named, longest)
	case named < len(l.fields):
		l.warn(data[0].Line, "the rows have %d cells and the header %d names; the last are named by position, from %s", len(l.fields), named, l.fields[named].name)
	}
	return nil
}

func (l *layout) warn(line int, format string, args ...any) {
	l.warnings = append(l.warnings, fault(l.path, line, format, args...).Error())
}

// column returns the field that a setting names.
func (l *layout) column(name, setting string) (int, error) {
	known := make([]string, len(l.fields))
	for j, f := range l.fields {
		known[j] = f.name
	}
	j := slices.Index(known, name)
	if j < 0 {
		j = slices.IndexFunc(l.fields, func(f field) bool { return !f.unnamed && sameName(f.heading, name) })
	}
	if j < 0 {
		j = headings.Position(name)
	}
	if j < 0 || j >= len(l.fields) {
		bad := fault(l.path, l.headerLine(), "%s names the column %q, which the file lacks; %s", setting, name, names.Suggest(name, known))
		bad.Setting = setting
		return none, bad
	}
	return j, nil
}

func (l *layout) headerLine() int {
	if l.header.names == nil {
		return 0
	}
	return l.header.names.Line
}

func (l *layout) findFilters(o *options) error {
	for _, name := range slices.Sorted(maps.Keys(o.Where)) {
		j, err := l.column(name, "where")
		if err != nil {
			return err
		}
		l.filters = append(l.filters, filter{column: j, want: newPattern(o.Where[name])})
		if l.fields[j].role != RoleTime {
			l.fields[j].role = RoleFilter
		}
	}
	return nil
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
	if columns := namedOrAllColumns(sample, t.options); t.options.TimeColumn != "" {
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

func (f field) channel() datasets.Channel { return datasets.Channel{Name: f.name, Unit: f.unit} }
