package tables

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/stamps"
)

// pass reads a file once under a plan, and tallies what it sees for the next plan.
type pass struct {
	table  *table
	layout *layout
	source source
	order  stamps.Order
	plan   filePlan
	clocks *clocks
	tally  *tally
	plain  []int
	lines  int
	repeat int // the line at which the header last came again
	remark int // the line of the last remark with several cells
	above  dateAbove

	// The current row.
	row    *cells.Row
	stamp  stamps.Stamp
	time   time.Time
	values []float64    // for each channel of the plan; the limit of a censored cell
	sides  []cells.Side // nil for a logger, whose censored cells are missing
	tagged int          // in a long table, the channel that the row is about
}

func newPass(t *table, rows source, whole *plan, part filePlan, c *clocks) *pass {
	p := &pass{table: t, layout: t.layout, source: rows, order: whole.order, plan: part, clocks: c}
	p.tally = &tally{tags: map[string]int{}}
	for _, f := range t.layout.fields {
		p.tally.columns = append(p.tally.columns, &columnTally{field: f, many: f.role == RoleTime})
	}
	c.open(part.opening)
	p.plain = p.plainChannels()
	p.values = make([]float64, len(whole.channels))
	if t.options.sampling != nil {
		p.sides = make([]cells.Side, len(whole.channels))
	}
	return p
}

func (p *pass) place() datasets.Place { return datasets.Place{File: p.table.path, Line: p.row.Line} }

// next moves to the next row that is kept.
func (p *pass) next(ctx context.Context) (bool, error) {
	for {
		if p.lines++; p.lines%1024 == 1 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		row, err := p.source.Next()
		if errors.Is(err, io.EOF) {
			if text, ok := p.source.(*textRows); ok {
				p.tally.legacyLine, p.tally.foreign = text.Legacy, text.Foreign
			}
			return false, nil
		}
		if err != nil {
			return false, placed(err, p.table.path, 0)
		}
		if p.row = row; row.Line <= p.layout.header.lastLine || row.Filled() == 0 {
			continue
		}
		if kept, err := p.take(); kept || err != nil {
			return kept, err
		}
	}
}

func (p *pass) take() (kept bool, err error) {
	stamp, ok := p.parseStamp()
	if !ok && p.takeDateFromAbove() {
		stamp, ok = p.parseStamp()
	}
	if !ok {
		return false, p.unstamped()
	}
	p.rememberDate(stamp)
	p.tally.rows++
	if n, l := p.row.Len(), p.layout; n < l.shortest || p.row.Filled() > len(l.fields) && p.table.kind == textFile {
		p.reject("the line has %s instead of %d", counted(n, "cell"), len(l.fields))
		return false, nil
	}
	if p.row.Unended && p.layout.endsInsideNumber(p.row) {
		p.reject("the file ends inside the number %q", p.row.Bytes(p.row.Len()-1))
		return false, nil
	}
	p.noteDate(p.layout.stamp, stamp)
	wall, ok := stamp.Wall(p.order)
	if !ok && p.order != "" {
		p.reject("%q is no date in the order %q", p.layout.stamp.text(p.row), p.order)
		return false, nil
	}
	if !p.passesFilters() {
		p.tally.filtered++
		p.clocks.pass(p, stamp, wall)
		return false, nil
	}
	tag, err := p.readCells()
	if err != nil || tag == "" && p.layout.long.exists() {
		return false, err
	}
	p.tally.addStamp(stamp, p.stamp)
	p.stamp = stamp
	if p.time, ok = p.clocks.place(p, tag, stamp, wall); !ok {
		p.tally.skippedHour.note(p.row.Line, p.layout.stamp.text(p.row))
	}
	p.tally.addTime(p.time)
	return true, nil
}

func (p *pass) parseStamp() (stamps.Stamp, bool) {
	f := p.layout.stamp
	if f.exists() {
		return f.parse(p.row)
	}
	stamp, ok := f.layout.Count(float64(p.tally.rows))
	stamp.HasOffset = true
	return stamp, ok && p.row.CountNumbers() > 0 && !p.layout.above[signature(p.row)]
}

func (p *pass) noteDate(f timeField, stamp stamps.Stamp) {
	if stamp.Date.Open() {
		p.tally.dates.Add(stamp.Date, p.table.path, p.row.Line, p.row.Bytes(f.columns[0]))
	}
}

// reject counts the current row as broken.
func (p *pass) reject(format string, args ...any) {
	if p.tally.broken++; p.tally.broken <= listedRows {
		p.tally.brokenRows = append(p.tally.brokenRows, example{p.row.Line, fmt.Sprintf(format, args...)})
	}
}
