package tables

import (
	"time"

	"github.com/softsensor/softsensor/internal/stamps"
)

// clocks turns stamps into moments. It follows the rows from file to file,
// because only their order tells the two passes through autumn's repeated hour apart.
type clocks struct {
	kept map[string]*stamps.Series // for each tag; a wide table has one
	all  stamps.Series             // with the rows that a filter drops
}

func newClocks() *clocks { return &clocks{kept: map[string]*stamps.Series{}} }

// pass takes note of a row that is dropped.
func (c *clocks) pass(p *pass, stamp stamps.Stamp, wall time.Time) {
	if !stamp.HasOffset {
		c.all.Next(wall, p.table.options.zone, stamps.Rule{NewestFirst: p.plan.newestFirst, Replicates: true})
	}
}

// place returns the moment of a row, and false where the zone skips its time.
func (c *clocks) place(p *pass, tag string, stamp stamps.Stamp, wall time.Time) (time.Time, bool) {
	o := p.table.options
	if stamp.HasOffset {
		return wall.Add(-stamp.Offset).In(o.zone), true
	}
	series := c.kept[tag]
	if series == nil {
		series = &stamps.Series{}
		c.kept[tag] = series
	}
	at, ok := series.Next(wall, o.zone, stamps.Rule{NewestFirst: p.plan.newestFirst, Replicates: o.sampling != nil})
	if len(p.layout.filters) > 0 {
		other, _ := c.all.Next(wall, o.zone, stamps.Rule{NewestFirst: p.plan.newestFirst, Replicates: true})
		if other.After(at) != p.plan.newestFirst {
			at = other
		}
	}
	return at, ok || !stamp.HasClock // some zones skip midnight, but no date
}

// repeats counts the rows in an hour that autumn repeats.
type repeats struct {
	rows   int
	unsure int // those in an hour that came only once
}

func (c *clocks) finish(filtered bool) (r repeats) {
	for _, series := range c.kept {
		series.Finish()
		r.rows, r.unsure = r.rows+series.Repeated, r.unsure+series.Unsure
	}
	if c.all.Finish(); filtered {
		r.unsure = min(r.unsure, c.all.Unsure)
	}
	return r
}
