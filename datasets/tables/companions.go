package tables

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/units"
)

var namedLimit = regexp.MustCompile(`(?i)^< ?(lo[dq]|m?dl|m?rl|pql|bg|nw?g|l[dq]|rg)$`)

// findCompanions finds the columns that hold the unit or the "<" of the column beside them. In a long table the sign may stand anywhere.
func (l *layout) findCompanions(data []*cells.Row) {
	for j, f := range l.fields {
		if !startsWithDigit([]byte(f.name)) {
			l.fields[j].codes = headings.SignCodes(f.name)
		}
	}
	if l.long.exists() {
		for j, f := range l.fields {
			if f.maySign() && j != l.long.tag && j != l.long.value {
				l.fields[l.long.value].signs = append(l.fields[l.long.value].signs, j)
			}
		}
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
		if !f.maySign() {
			continue
		}
		// A column that is empty so far may have its first sign further down.
		signed := slices.ContainsFunc(data, func(row *cells.Row) bool { return l.sign(row, j) != "" })
		numeric := slices.ContainsFunc(data, func(row *cells.Row) bool { return !math.IsNaN(row.Cell(j).Value) })
		if owner := l.signOwner(j); l.isOpen(owner) && (!numeric || f.codes != nil) {
			if l.fields[owner].signs = append(l.fields[owner].signs, j); signed {
				l.fields[j].role = RoleStatus
			}
		}
	}
}

// maySign does not hold for a column of results, in which a "<" is a result.
func (f field) maySign() bool {
	return f.unnamed || f.role == RoleStatus || headings.NamesSigns(f.name)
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

// sign returns "<" or ">" where cell j holds such a sign, a code for it, or a limit by its name, as "<LOQ" does.
func (l *layout) sign(row *cells.Row, j int) string {
	text := row.Bytes(j)
	switch string(text) {
	case "":
		return ""
	case "<", "<=", "≤":
		return "<"
	case ">", ">=", "≥":
		return ">"
	}
	if text[0] == '<' && namedLimit.Match(text) {
		return "<"
	}
	return l.fields[j].codes[string(text)]
}

// signedCell returns the cell of field j, as a limit where another column has its sign.
func (p *pass) signedCell(j int) cells.Cell {
	cell, sign := p.row.Cell(j), ""
	for _, k := range p.layout.fields[j].signs {
		sign = cmp.Or(sign, p.layout.sign(p.row, k))
	}
	if sign == "" || cell.Side != cells.Exact {
		return cell
	}
	limit := cells.Parse(append([]byte(sign), p.row.Bytes(j)...))
	if cell.Kind == cells.Plain {
		limit.Kind = cells.Plain
	}
	return limit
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
