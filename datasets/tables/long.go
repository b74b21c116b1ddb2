package tables

import (
	"math"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
)

// longForm is the columns of a table that has one value a row.
type longForm struct{ tag, value, unit, sign int }

func (f longForm) exists() bool { return f.tag != none }

// findLongForm takes a table as long where the format says so, where the headings
// do, or where one text column tells apart the only values of equal stamps.
func (l *layout) findLongForm(o *options, data []*cells.Row) (err error) {
	l.long = longForm{none, none, none, none}
	if o.TagColumn == "" && o.ValueColumn == "" && l.repeatsValues() {
		return nil
	}
	form := longForm{tag: l.tagColumn(data), value: l.valueColumn(data), unit: l.open(headings.IsUnitColumn), sign: l.open(headings.IsSign)}
	numeric, textual := l.openByContent(data, form)
	if o.TagColumn != "" {
		if form.tag, err = l.column(o.TagColumn, "tag_column"); err != nil {
			return err
		}
	}
	if o.ValueColumn != "" {
		if form.value, err = l.column(o.ValueColumn, "value_column"); err != nil {
			return err
		}
	}
	numeric = slices.DeleteFunc(numeric, func(j int) bool { return j == form.tag })
	named := form.value != none
	if !named && len(numeric) == 1 && (o.TagColumn != "" || isGeneric(l.fields[numeric[0]])) {
		form.value = numeric[0]
	}
	if form.tag == none && form.value != none {
		if at := slices.IndexFunc(textual, func(j int) bool { return l.tellsRowsApart(data, j) || named && alternates(data, j) }); at >= 0 {
			form.tag = textual[at]
		}
	}
	switch {
	case form.tag != none && form.value != none && (named || o.TagColumn != "" || l.tellsRowsApart(data, form.tag)):
		l.long = form
		l.markLongForm(numeric)
	case o.TagColumn != "":
		return fault(l.path, l.headerLine(), "no column is plainly that of the values").set("value_column", "to its name")
	case o.ValueColumn != "":
		return fault(l.path, l.headerLine(), "no column plainly names what was measured").set("tag_column", "to its name")
	}
	return nil
}

// repeatsValues holds for a wide table that has a group such as "Channel, Value, Unit" for each probe.
func (l *layout) repeatsValues() bool {
	first := l.open(headings.IsValue)
	return first != none && slices.ContainsFunc(l.fields[first+1:], func(f field) bool { return f.name == l.fields[first].name })
}

// tagColumn returns, of the columns that are named for tags, the one that tells the most rows apart: words rather than their codes.
func (l *layout) tagColumn(data []*cells.Row) int {
	best, most := none, -1
	for j, f := range l.fields {
		if !f.isOpenFor(headings.IsTag) {
			continue
		}
		score := 2 * l.rowsToldApart(data, j)
		if !data[0].Cell(j).IsNumber() {
			score++
		}
		if score > most {
			best, most = j, score
		}
	}
	return best
}

// valueColumn returns the first column that is named for values and has a number, or else the first that is so named.
func (l *layout) valueColumn(data []*cells.Row) int {
	for j, f := range l.fields {
		if f.role == "" && headings.IsValue(f.name) && slices.ContainsFunc(data, func(row *cells.Row) bool { return row.Cell(j).IsNumber() }) {
			return j
		}
	}
	return l.open(headings.IsValue)
}

// alternates reports whether a few texts take turns in column j, as tags that are logged at times of their own do.
func alternates(data []*cells.Row, j int) bool {
	tags, changes := map[string]bool{}, 0
	for i, row := range data {
		if text := row.String(j); headings.IsFault(text) || strings.EqualFold(text, "false") {
			return false // a status
		}
		if tags[row.String(j)] = true; i > 0 && row.String(j) != data[i-1].String(j) {
			changes++
		}
	}
	return 2*changes > len(data) && 2*len(tags) <= len(data)
}

// isGeneric holds unless the heading says what was measured, as "COD" beside a column of sites does.
func isGeneric(f field) bool { return f.unit == "" && names.Recognise(f.channel()) == names.Unknown }

func (l *layout) markLongForm(numeric []int) {
	var ignored []string
	for _, j := range numeric {
		if j != l.long.value {
			ignored = append(ignored, l.fields[j].name)
		}
	}
	if len(ignored) > 0 {
		l.warn(l.headerLine(), "read as a long table with its values in %q, and without %s", l.fields[l.long.value].name, names.List(ignored))
	}
	for j := range l.fields {
		if f := &l.fields[j]; f.role != roleFilter && (j == l.long.tag || j == l.long.value || j == l.long.unit || j == l.long.sign) {
			f.role = roleLongForm
		} else if f.role == "" {
			f.role = RoleText
		}
	}
}

// isOpenFor holds for a column that is free, or only filtered on, and whose name passes the test.
func (f field) isOpenFor(is func(name string) bool) bool {
	return (f.role == "" || f.role == roleFilter) && f.name[0] > '9' && is(f.name)
}

func (l *layout) open(is func(name string) bool) int {
	return slices.IndexFunc(l.fields, func(f field) bool { return f.isOpenFor(is) })
}

func (l *layout) openByContent(data []*cells.Row, form longForm) (numeric, textual []int) {
	for j, f := range l.fields {
		if f.role != "" || j == form.unit || j == form.sign {
			continue
		}
		numbers, texts := 0, 0
		for _, row := range data {
			if cell := row.Cell(j); !math.IsNaN(cell.Value) || cell.IsNumber() && !f.maySign() {
				numbers++
			} else if cell.Kind == cells.Text {
				texts++
			}
		}
		if numbers > 0 && numbers >= texts {
			numeric = append(numeric, j)
		} else if texts == len(data) && !headings.IsRemark(f.name) {
			textual = append(textual, j)
		}
	}
	return numeric, textual
}

func (l *layout) tellsRowsApart(data []*cells.Row, j int) bool {
	return 4*l.rowsToldApart(data, j) >= len(data)
}

// rowsToldApart counts the rows that share their stamp with a row that has another
// cell in column j. It is 0 unless those cells come again, unlike the numbers of bottles.
func (l *layout) rowsToldApart(data []*cells.Row, j int) int {
	first, tags, apart := map[string]string{}, map[string]bool{}, 0
	for _, row := range data {
		stamp, tag := string(l.stamp.text(row)), row.String(j)
		tags[tag] = true
		if before, seen := first[stamp]; !seen {
			first[stamp] = tag
		} else if before != tag {
			apart++
		}
	}
	if !l.stamp.exists() || len(tags) == len(data) {
		return 0
	}
	return apart
}
