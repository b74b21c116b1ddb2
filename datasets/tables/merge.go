package tables

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

const (
	slabValues = 1 << 22
	agreement  = 1e-9 // converting a unit may cost the last digits
)

// merges counts how rows became readings.
type merges struct {
	readings      int
	repeated      int
	conflicts     int
	firstConflict datasets.Place
}

// merge adds the current row of a pass to the earlier one with its stamp, unless they disagree.
func (m *merges) merge(into []float64, p *pass) {
	overlaps := !p.layout.long.exists()
	for k, value := range p.values {
		if math.IsNaN(value) || math.IsNaN(into[k]) {
			continue
		}
		if overlaps = true; math.Abs(value-into[k]) > agreement*math.Abs(value) {
			if m.conflicts++; m.conflicts == 1 {
				m.firstConflict = p.place()
			}
			return
		}
	}
	if overlaps {
		m.repeated++
	}
	fill(into, p.values)
}

func fill(into, values []float64) {
	for k, value := range values {
		if math.IsNaN(into[k]) {
			into[k] = value
		}
	}
}

// collector is the sink that keeps all rows.
type collector struct {
	merges
	all   datasets.Readings
	slab  []float64
	index map[int64]int // from a time to its row; nil while times have only risen
}

func (c *collector) start(channels []datasets.Channel) {
	large := c.readings*len(c.all.Channels) > 3*slabValues
	*c = collector{all: datasets.Readings{Channels: channels}}
	if large {
		runtime.GC() // or a second pass would double the peak of memory
	}
}

func (c *collector) add(p *pass) error {
	if at := c.find(p.time); at >= 0 {
		c.merge(c.all.Rows[at], p)
		return nil
	}
	n := len(p.values)
	if c.readings >= maxRows || c.readings*n >= maxValues {
		return fault(p.table.path, p.row.Line, "there are more than the limit of %d rows or %d values; read a shorter period", maxRows, maxValues)
	}
	if len(c.slab) < n {
		c.slab = newSlab(n * max(1, min(c.readings, slabValues/n)))
	}
	row := c.slab[:n:n]
	c.slab = c.slab[copy(row, p.values):]
	if c.index != nil {
		c.index[p.time.UnixNano()] = c.readings
	}
	c.all.Times, c.all.Rows = append(c.all.Times, p.time), append(c.all.Rows, row)
	c.readings++
	return nil
}

func (c *collector) find(t time.Time) int {
	if c.index == nil {
		last := c.readings - 1
		switch {
		case last < 0 || t.After(c.all.Times[last]):
			return -1
		case t.Equal(c.all.Times[last]):
			return last
		}
		c.index = make(map[int64]int, c.readings)
		for i, seen := range c.all.Times {
			c.index[seen.UnixNano()] = i
		}
	}
	if at, ok := c.index[t.UnixNano()]; ok {
		return at
	}
	return -1
}

func (c *collector) sorted() *datasets.Readings {
	readings := c.all
	if c.index == nil {
		return &readings
	}
	order := make([]int, c.readings)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(c.all.Times[a].UnixNano(), c.all.Times[b].UnixNano()) })
	readings.Times, readings.Rows = make([]time.Time, c.readings), make([][]float64, c.readings)
	for i, from := range order {
		readings.Times[i], readings.Rows[i] = c.all.Times[from], c.all.Rows[from]
	}
	return &readings
}
