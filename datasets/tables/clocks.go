package tables

import (
	"time"

	"github.com/softsensor/softsensor/internal/stamps"
)

// clocks turns stamps into moments. It follows the rows from file to file,
// because only their order tells the two passes through autumn's repeated hour apart.
type clocks struct {
	kept    map[string]*stamps.Series // for each tag; a wide table has one
	all     stamps.Series             // with the rows that a filter drops
	opening stamps.Opening            // of the current file
}

func newClocks() *clocks { return &clocks{kept: map[string]*stamps.Series{}} }

// open starts a file.
func (c *clocks) open(opening stamps.Opening) {
	c.opening = opening
	c.all.Open(opening)
	for _, series := range c.kept {
		series.Open(opening)
	}
}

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
		series.Open(c.opening)
		c.kept[tag] = series
	}
	rule := stamps.Rule{NewestFirst: p.plan.newestFirst, Replicates: o.sampling != nil}
	if p.tally.stamped == 1 {
		p.tally.firstTag = tag
	}
	if tag == p.tally.firstTag {
		p.tally.lookout.Next(wall, o.zone, rule)
	}
	at, ok := series.Next(wall, o.zone, rule)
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
		rows, unsure := series.Repeated()
		r.rows, r.unsure = r.rows+rows, r.unsure+unsure
	}
	if _, unsure := c.all.Repeated(); filtered {
		r.unsure = min(r.unsure, unsure)
	}
	return r
}
