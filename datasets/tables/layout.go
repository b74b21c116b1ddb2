package tables

import (
	"maps"
	"slices"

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
	shortest int  // a row with fewer cells is broken
	decimals int  // of the last cell in each row, where they are fixed
	grouped  bool // some names come from the row of groups
	across   bool // the first row with a stamp has little else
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
	role       Role              // empty while the cells are to decide between channel and text
	signs      []int             // the columns in which a "<" would be this one's
	units      []int             // the column with the unit of each of its cells, if any
	codes      map[string]string // the cells of this column that stand for a sign
	separates  bool              // its texts tell apart rows with equal stamps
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
	l.header = findHeader(sample[:first], a, usualWidth(data, (*cells.Row).Filled), headerLine)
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
	l.findCompanions(data)
	l.findSeparatingTexts(data)
	l.decimals, l.across = fixedDecimals(data), timesRunAcross(data[0])
	return l, nil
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
			l.fields[j].role = roleFilter
		}
	}
	return nil
}

func (f field) channel() datasets.Channel { return datasets.Channel{Name: f.name, Unit: f.unit} }
