package tables

import (
	"bytes"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
)

// dateAbove is the last row's time, in a table with a column of dates and one of times of day.
type dateAbove struct {
	date  []byte
	clock time.Duration
}

func (p *pass) rememberDate(stamp stamps.Stamp) {
	if columns := p.layout.stamp.columns; len(columns) == 2 || p.layout.stamp.inParts {
		p.above = dateAbove{append(p.above.date[:0], p.row.Bytes(columns[0])...), stamp.Clock}
	}
}

// takeDateFromAbove fills in a date that a sheet writes only in the first row of its day. It
// does not where the time of day steps back, because that row may be of a later day.
func (p *pass) takeDateFromAbove() bool {
	columns := p.layout.stamp.columns
	if len(p.above.date) == 0 || columns[0] >= p.row.Len() || len(p.row.Bytes(columns[0])) > 0 {
		return false
	}
	if clock, ok := p.layout.stamp.clock(p.row); !ok || clock.Clock < p.above.clock {
		return false
	}
	p.row = p.row.Clone()
	p.row.Text[columns[0]] = slices.Clone(p.above.date)
	p.tally.undated++
	p.tally.firstUndated.note(p.row.Line, p.above.date)
	return true
}

// unstamped sorts a row without a stamp: a repeated header, a changed one, a remark or a broken row.
func (p *pass) unstamped() error {
	l, text := p.layout, p.layout.stamp.text(p.row)
	p.above.date = p.above.date[:0] // this row may start another day
	if l.above[signature(p.row)] {
		if l.header.names != nil && signature(p.row) == signature(l.header.names) {
			if p.repeat = p.row.Line; l.grouped && p.remark == p.row.Line-1 {
				return p.headerChanges(p.remark)
			}
		}
		return nil
	}
	switch {
	case startsWithDigit(text) && (p.row.Filled() > 1 || p.row.Unended || len(text) < 20):
	case p.isOtherHeader():
		return p.headerChanges(p.row.Line)
	case !hasValues(p.row):
		p.skipRemark(p.row.Bytes(p.row.Filled() - 1))
		return nil
	case p.isLabelled():
		p.skipRemark(firstFilled(p.row))
		return nil
	}
	p.tally.rows++
	if len(text) == 0 {
		p.reject("the time is missing")
	} else {
		p.reject("%q is not a time", shorten(string(text)))
	}
	return nil
}

func (p *pass) headerChanges(line int) error {
	return fault(p.table.path, line, "the header changes here; split the file at this line").orSet("if the table only starts here", "header_line", "to it")
}

func (p *pass) skipRemark(text []byte) {
	p.tally.notes++
	p.tally.firstNote.note(p.row.Line, text)
	if p.row.Filled() > 1 {
		p.remark = p.row.Line
	}
}

// isLabelled holds for numbers about the table: a row of sums, or one such as "Resolution" before the data.
func (p *pass) isLabelled() bool {
	label := firstFilled(p.row)
	if cells.Parse(label).Kind != cells.Text || bytes.ContainsAny(label, "0123456789") {
		return false
	}
	return headings.IsSummary(string(label)) || p.tally.rows == 0 && bytes.Equal(label, p.layout.stamp.text(p.row))
}

func firstFilled(row *cells.Row) []byte {
	j := 0
	for j < row.Len() && len(row.Bytes(j)) == 0 {
		j++
	}
	return row.Bytes(j)
}

func (p *pass) isOtherHeader() bool {
	l := p.layout
	if units := l.header.units; units != nil && p.repeat > 0 && p.row.Line-p.repeat == units.Line-l.headerLine() {
		return !hasValues(p.row)
	}
	if !l.stamp.exists() || 2*p.row.Filled() < len(l.fields) || p.row.Filled() < 2 {
		return false
	}
	j := l.stamp.columns[0]
	name := p.row.String(j)
	if name != "" && name == l.fields[j].heading {
		return true
	}
	_, dated := stamps.Parse(p.row.Bytes(j + 1))
	return headings.IsTime(name) && !dated && !hasValues(p.row)
}
