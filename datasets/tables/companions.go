package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/units"
)

// findCompanions finds the columns of a wide table that hold the unit or the "<" of the column beside them.
func (l *layout) findCompanions(data []*cells.Row) {
	if l.long.exists() {
		return
	}
	for j, f := range l.fields {
		if f.role != "" && f.role != RoleStatus {
			continue
		}
		if unit := firstUnit(data, j); unit != "" && l.isOpen(j-1) && (f.unnamed || headings.NamesUnits(f.name)) {
			owner := &l.fields[j-1]
			owner.units, owner.unit, l.fields[j].role = []int{j}, cmp.Or(owner.unit, unit), RoleText
			continue
		}
		if !f.unnamed && f.role != RoleStatus && !headings.NamesSigns(f.name) {
			continue // a "<" in a column of results is a result
		}
		// A column that is empty so far may have its first sign further down.
		signed := slices.ContainsFunc(data, func(row *cells.Row) bool { return signOf(row.Bytes(j)) != "" })
		if owner := l.signOwner(j); l.isOpen(owner) && !slices.ContainsFunc(data, func(row *cells.Row) bool { return !math.IsNaN(row.Cell(j).Value) }) {
			if l.fields[owner].signs = append(l.fields[owner].signs, j); signed {
				l.fields[j].role = RoleStatus
			}
		}
	}
}

func (l *layout) isOpen(j int) bool { return j >= 0 && j < len(l.fields) && l.fields[j].role == "" }

// firstUnit returns the first cell of column j that is not empty, if it is a known unit.
func firstUnit(data []*cells.Row, j int) string {
	at := slices.IndexFunc(data, func(row *cells.Row) bool { return row.Cell(j).Kind > cells.Missing })
	if at < 0 || units.Quantity(data[at].String(j)) == units.Unknown {
		return ""
	}
	return data[at].String(j)
}

// signOwner returns the neighbour that the heading of column j names. Otherwise a sign stands before its number, and a flag after it.
func (l *layout) signOwner(j int) int {
	name := l.fields[j].name
	named := func(k int) int {
		if l.isOpen(k) && strings.Contains(name, l.fields[k].name) {
			return len(l.fields[k].name)
		}
		return 0
	}
	switch before, after := named(j-1), named(j+1); {
	case after > before:
		return j + 1
	case before > after || !l.isOpen(j+1) || l.isOpen(j-1) && headings.IsFlag(name):
		return j - 1
	}
	return j + 1
}

// signOf returns "<" or ">" for a cell that holds nothing but such a sign.
func signOf(text []byte) string {
	switch string(text) {
	case "<", "<=", "≤":
		return "<"
	case ">", ">=", "≥":
		return ">"
	}
	return ""
}

// withSign returns the cell of field j as a limit, where there is a sign.
func withSign(row *cells.Row, j int, sign string) cells.Cell {
	cell := row.Cell(j)
	if sign == "" || cell.Side != cells.Exact {
		return cell
	}
	limit := cells.Parse(append([]byte(sign), row.Bytes(j)...))
	if cell.Kind == cells.Plain {
		limit.Kind = cells.Plain
	}
	return limit
}

// signedCell returns the cell of field j in a wide table.
func (p *pass) signedCell(j int) cells.Cell {
	sign := ""
	for _, k := range p.layout.fields[j].signs {
		sign = cmp.Or(sign, signOf(p.row.Bytes(k)))
	}
	return withSign(p.row, j, sign)
}

// rowUnit returns the factors from the unit that the row states for field j, as a meter that changes its range does.
func (p *pass) rowUnit(j int) (scale, offset float64, ok bool) {
	f := &p.layout.fields[j]
	if len(f.units) == 0 || string(p.row.Bytes(f.units[0])) == f.unit {
		return 1, 0, true
	}
	scale, offset, err := units.Convert(p.row.String(f.units[0]), f.unit)
	return scale, offset, err == nil
}
