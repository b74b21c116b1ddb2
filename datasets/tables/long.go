package tables

import (
	"slices"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
)

// longForm is the columns of a table that has one value a row.
type longForm struct{ tag, value, unit, sign int }

func (f longForm) exists() bool { return f.tag != none }

// findLongForm takes a table as long where the format says so, where the headings
// do, or where one text column tells apart the only values of equal stamps.
func (l *layout) findLongForm(o *options, data []*cells.Row) (err error) {
	form := longForm{tag: l.open(headings.IsTag), value: l.open(headings.IsValue), unit: l.open(headings.IsUnitColumn), sign: l.open(headings.IsSign)}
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
	if !named && len(numeric) == 1 {
		form.value = numeric[0]
	}
	if form.tag == none && form.value != none && len(textual) == 1 && (named || l.tellsRowsApart(data, textual[0])) {
		form.tag = textual[0]
	}
	switch {
	case form.tag != none && form.value != none && (named || o.TagColumn != "" || l.tellsRowsApart(data, form.tag) || isGeneric(l.fields[form.value])):
		l.long = form
		l.markLongForm()
	case o.TagColumn != "":
		return fault(l.path, l.headerLine(), "no column is plainly that of the values").set("value_column", "to its name")
	case o.ValueColumn != "":
		return fault(l.path, l.headerLine(), "no column plainly names what was measured").set("tag_column", "to its name")
	default:
		l.long = longForm{none, none, none, none}
	}
	return nil
}

func isGeneric(f field) bool { return f.unnamed || len(f.name) == 1 && f.unit == "" && f.name != "Q" }

func (l *layout) markLongForm() {
	for j := range l.fields {
		if f := &l.fields[j]; j == l.long.tag || j == l.long.value || j == l.long.unit || j == l.long.sign {
			f.role = RoleLongForm
		} else if f.role == "" {
			f.role = RoleText
		}
	}
}

// open returns the first column without a role whose name passes the test.
func (l *layout) open(is func(name string) bool) int {
	return slices.IndexFunc(l.fields, func(f field) bool { return f.role == "" && f.name[0] > '9' && is(f.name) })
}

func (l *layout) openByContent(data []*cells.Row, form longForm) (numeric, textual []int) {
	for j, f := range l.fields {
		if f.role != "" || j == form.unit || j == form.sign {
			continue
		}
		numbers, texts := 0, 0
		for _, row := range data {
			if cell := row.Cell(j); cell.IsNumber() {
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

// tellsRowsApart reports whether many rows share their stamp with a row that has another cell in column j.
func (l *layout) tellsRowsApart(data []*cells.Row, j int) bool {
	first, apart := map[string]string{}, 0
	for _, row := range data {
		stamp, tag := string(l.stamp.text(row)), row.String(j)
		if before, seen := first[stamp]; !seen {
			first[stamp] = tag
		} else if before != tag {
			apart++
		}
	}
	return l.stamp.exists() && 4*apart >= len(data)
}
