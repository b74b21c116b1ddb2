package page

import (
	"html/template"
	"slices"

	"github.com/softsensor/softsensor/internal/charts"
)

// Table is rows of cells. It leaves out a column in which every cell is empty,
// and scrolls by itself where it is wider than the page.
type Table struct {
	Title   string
	Columns []Column
	Rows    []Row
	Caption string
	Matrix  bool // its cells are centred and as wide as one another
}

// Column is the head of a table's column.
type Column struct {
	Group   string // a heading above the neighbours that share it
	Name    string
	Numeric bool
}

// Row is a line of a table, with a cell for each column.
type Row struct {
	Cells  []Cell
	Strong bool
}

// Cell is a table's cell.
type Cell struct {
	Text   string
	Swatch charts.Colour // a mark before the text; 0 for none
	Tone   Tone          // tints the cell
	Code   bool
}

// Texts returns a row of plain cells.
func Texts(texts ...string) Row {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return Row{Cells: cells}
}

// Words returns columns of text.
func Words(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// Numbers returns columns of numbers, under a common heading unless that is empty.
func Numbers(group string, names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i] = Column{Group: group, Name: name, Numeric: true}
	}
	return columns
}

// heading is a group's name and the number of its columns.
type heading struct {
	Name string
	Span int
}

func (t Table) render(r *renderer) template.HTML {
	if len(t.Rows) == 0 {
		return ""
	}
	t = t.withoutEmptyColumns()
	return execute(r, "table", struct {
		Table
		Headings []heading
	}{t, t.headings()})
}

func (t Table) withoutEmptyColumns() Table {
	columns, rows := t.Columns, t.Rows
	t.Columns, t.Rows = nil, make([]Row, len(rows))
	for j, column := range columns {
		if !slices.ContainsFunc(rows, func(row Row) bool { return row.Cells[j].Text != "" }) {
			continue
		}
		t.Columns = append(t.Columns, column)
		for i, row := range rows {
			t.Rows[i] = Row{Cells: append(t.Rows[i].Cells, row.Cells[j]), Strong: row.Strong}
		}
	}
	return t
}

func (t Table) headings() []heading {
	var headings []heading
	for i, column := range t.Columns {
		if i == 0 || column.Group != t.Columns[i-1].Group {
			headings = append(headings, heading{Name: column.Group})
		}
		headings[len(headings)-1].Span++
	}
	if len(headings) == 1 && headings[0].Name == "" {
		return nil
	}
	return headings
}
