package tables

import (
	"math"

	"github.com/softsensor/softsensor/internal/cells"
)

// passesFilters also tallies the filtered columns, so that a message can list what they hold.
func (p *pass) passesFilters() bool {
	passes := true
	for _, f := range p.layout.filters {
		cell := p.row.Cell(f.column)
		p.tally.columns[f.column].add(p.row, f.column, cell)
		passes = passes && f.want.matches(p.row, f.column, cell)
	}
	return passes
}

// readCells tallies the cells and sets the values. It returns the tag of a row in a long table.
func (p *pass) readCells() (tag string, err error) {
	for k := range p.values {
		p.values[k] = math.NaN()
	}
	clear(p.sides)
	for j := 0; j < len(p.layout.fields); j++ {
		if j = p.readPlain(j); j == len(p.layout.fields) {
			break
		}
		if column := p.tally.columns[j]; column.role == "" {
			p.readValue(j, j, p.signedCell(j))
		} else if !column.many && column.role != roleFilter {
			column.add(p.row, j, p.row.Cell(j))
		}
	}
	if !p.layout.long.exists() {
		return "", nil
	}
	return p.readTagged()
}

// readPlain is readValue for a run of short decimal numbers, which is most of a large
// file. It returns the first field, from j on, that needs more care.
func (p *pass) readPlain(j int) int {
	text := p.row.Text[:min(len(p.row.Text), len(p.plain))]
	for ; j < len(text) && p.plain[j] != none && p.tally.columns[j].many; j++ {
		value, kind := cells.ShortNumber(text[j])
		column := p.tally.columns[j]
		settled := kind == cells.Point || kind == cells.Comma || column.kinds[kind] > 0 && kind == cells.Unsure(p.plan.targets[j].decimal)
		if !settled || value <= cells.HighestPlaceholder {
			break
		}
		column.kinds[kind]++
		p.values[p.plain[j]] = value
	}
	return j
}

// plainChannels returns for each field the channel to which its numbers go unchanged, or none.
func (p *pass) plainChannels() []int {
	if len(p.table.options.missing) > 0 || p.layout.long.exists() {
		return nil
	}
	channels := make([]int, len(p.plan.targets))
	for j, target := range p.plan.targets {
		f := p.layout.fields[j]
		if channels[j] = target.channel; target.converts || len(f.signs)+len(f.units) > 0 {
			channels[j] = none
		}
	}
	return channels
}

// readValue reads the cell of field j as a value of column c. The two differ only in a long table.
func (p *pass) readValue(j, c int, cell cells.Cell) {
	if math.IsNaN(cell.Value) && cell.Kind > cells.Missing {
		cell = p.tally.columns[c].withoutUnit(p.row.Bytes(j), cell)
	}
	target := target{channel: none}
	if c < len(p.plan.targets) {
		target = p.plan.targets[c]
	}
	if cell.Value = cell.With(target.decimal); cells.IsPlaceholder(cell.Value) || p.meansMissing(j, cell) {
		cell = cells.Cell{Value: math.NaN(), Kind: cells.Missing}
	}
	scale, offset, ok := p.rowUnit(j)
	if !ok && cell.IsNumber() {
		j, cell = p.layout.fields[j].units[0], cells.Cell{Value: math.NaN(), Kind: cells.Text}
	}
	p.tally.columns[c].add(p.row, j, cell)
	if !cell.IsNumber() || target.channel == none || cell.Side != cells.Exact && p.sides == nil {
		return
	}
	value := cell.Value
	if scale != 1 || offset != 0 {
		value = value*scale + offset
		p.tally.columns[c].converted++
	}
	if target.converts {
		value = value*target.scale + target.offset
	}
	if p.values[target.channel] = value; p.sides != nil {
		p.sides[target.channel] = cell.Side
	}
}

func (p *pass) meansMissing(j int, cell cells.Cell) bool {
	for _, missing := range p.table.options.missing {
		if cell.Kind != cells.Empty && missing.matches(p.row, j, cell) {
			return true
		}
	}
	return false
}

func (p *pass) readTagged() (tag string, err error) {
	form := p.layout.long
	if tag = p.row.String(form.tag); tag == "" {
		p.reject("the row does not say what was measured")
		return "", nil
	}
	key := tag + "\x00" + p.row.String(form.unit)
	c, known := p.tally.tags[key]
	if !known {
		if c = len(p.tally.columns); c >= maxColumns {
			return "", fault(p.table.path, p.row.Line, "there are more than the limit of %d tags", maxColumns).set("tag_column", "to the column that names the channels")
		}
		f := newField(0, tag, p.row.String(form.unit), nil)
		if f.unit == "" {
			f.unit = p.layout.fields[form.value].unit
		}
		p.tally.tags[key], p.tally.columns = c, append(p.tally.columns, &columnTally{field: f})
	}
	p.readValue(form.value, c, p.signedCell(form.value))
	if p.tagged = none; c < len(p.plan.targets) {
		p.tagged = p.plan.targets[c].channel
	}
	return tag, nil
}
