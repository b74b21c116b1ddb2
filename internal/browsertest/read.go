package browsertest

import (
	"fmt"
	"strconv"
	"strings"
)

// words is a JavaScript function that gives an element's text with plain, single spaces.
const words = `(e => (e?.textContent ?? "").replace(/\s+/g, " ").trim())`

// Texts returns the text of each element that a CSS selector matches.
func (p *Page) Texts(selector string) []string {
	p.t.Helper()
	return Eval[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%s)].map(%s)`, strconv.Quote(selector), words))
}

// Hidden returns the text of each matching element that a reader cannot see.
func (p *Page) Hidden(selector string) []string {
	p.t.Helper()
	return Eval[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%s)].filter(e => !e.checkVisibility()).map(%s)`, strconv.Quote(selector), words))
}

// Row is the cells of a table's row, by heading. The heading of a column in a
// group starts with the group's, as in "Test period/RMSE".
type Row map[string]string

// Tables returns the rows of each table that a CSS selector matches.
func (p *Page) Tables(selector string) [][]Row {
	p.t.Helper()
	type table struct {
		Head [][]string `json:"head"`
		Body [][]string `json:"body"`
	}
	tables := Eval[[]table](p, fmt.Sprintf(`[...document.querySelectorAll(%s)].map(table => {
		const cells = row => [...row.cells].flatMap(cell => Array(cell.colSpan).fill(%s(cell)));
		return {head: [...table.tHead.rows].map(cells), body: [...table.tBodies[0].rows].map(cells)};
	})`, strconv.Quote(selector), words))
	all := make([][]Row, len(tables))
	for i, table := range tables {
		for _, cells := range table.Body {
			row := Row{}
			for j, cell := range cells {
				heading := ""
				for _, head := range table.Head {
					heading += "/" + head[j]
				}
				row[strings.TrimLeft(heading, "/")] = cell
			}
			all[i] = append(all[i], row)
		}
	}
	return all
}
