package tables

import (
	"cmp"
	"strings"

	"github.com/softsensor/softsensor/internal/cells"
)

const markMajority = 10 // so many cells with one decimal mark outweigh one with the other

// marks counts the cells that can be read in only one way, such as 12.5 and 12,5.
type marks struct{ points, commas int }

func (m *marks) add(c *columnTally) {
	m.points += c.kinds[cells.Point]
	m.commas += c.kinds[cells.Comma]
}

func (m marks) mark() byte {
	switch {
	case m.points > markMajority*m.commas:
		return '.'
	case m.commas > markMajority*m.points:
		return ','
	}
	return 0
}

// decideMarks settles what 1.234 and 1,234 mean: by the other cells of their column,
// or else of their file, or else of that column in the other files, or else by the separator.
func (s *fileSet) decideMarks(p *plan, v verdict) (doubt error) {
	inFile := map[*table]marks{}
	for _, part := range p.files {
		t := s.tables[part.table]
		var m marks
		for c, column := range t.tally.columns {
			if part.targets[c].channel != none {
				m.add(column)
			}
		}
		inFile[t], v.marks[t] = m, m.mark()
	}
	for _, column := range v.columns {
		if column.role != RoleChannel {
			continue
		}
		var elsewhere marks
		for _, m := range column.members {
			elsewhere.add(m.columnTally)
		}
		for _, m := range column.members {
			mark, sure := m.decimalMark(inFile[m.table], elsewhere)
			if m.target.decimal = mark; !sure && m.firstUnsure.line > 0 {
				doubt = cmp.Or(doubt, m.unsureNumber())
			}
		}
	}
	return doubt
}

func (m member) decimalMark(inFile, elsewhere marks) (mark byte, sure bool) {
	if set := m.table.options.Decimal; set != "" {
		return set[0], true
	}
	var own marks
	own.add(m.columnTally)
	for _, evidence := range []marks{own, inFile, elsewhere} {
		if evidence != (marks{}) {
			return cmp.Or(evidence.mark(), '.'), evidence.mark() != 0
		}
	}
	written, custom := marks{m.kinds[cells.UnsurePoint], m.kinds[cells.UnsureComma]}.mark(), byte('.')
	if m.table.separator == ';' {
		custom = ','
	}
	if m.ungrouped && written != 0 && m.table.kind == textFile {
		return written, true
	}
	// Smaller whole numbers among them, as in 990 and 1.010, speak for thousands.
	return custom, written == custom && (!m.hundreds || m.table.separator == ',')
}

func (m member) unsureNumber() error {
	text := m.firstUnsure.text
	return fault(m.table.path, m.firstUnsure.line, "%q in column %q could be %s or %s", text, m.name,
		strings.ReplaceAll(text, ",", "."), strings.NewReplacer(",", "", ".", "").Replace(text)).set("decimal", `= "." or ","`)
}

// thousands returns the number of cells whose only mark was taken to separate thousands.
func (m member) thousands() int {
	switch m.target.decimal {
	case '.':
		return m.kinds[cells.UnsureComma]
	case ',':
		return m.kinds[cells.UnsurePoint]
	}
	return 0
}
