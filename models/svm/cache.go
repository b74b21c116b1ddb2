package svm

import "sync"

// pageSize is the number of kernel values that are allocated at a time. Pages go
// from fit to fit, because fresh memory costs more than the values that fill it.
const pageSize = 1 << 18

var pages = sync.Pool{New: func() any { return new([pageSize]float32) }}

// cache keeps rows of one length within a budget, and drops those not used lately
// by the clock algorithm.
type cache struct {
	width int
	limit int     // of slots
	slot  []int32 // of each row, counted from 1; 0 if the row is not held
	slots []slot
	hand  int
	last  int32 // the slot that was asked for last, which is never dropped next
	pages []*[pageSize]float32
	spare []float32 // the rest of the newest page
}

type slot struct {
	values []float32
	row    int32
	used   bool
}

// reset empties the cache, and prepares it for that many rows of that width. The
// budget counts values.
func (c *cache) reset(rows, width, budget int) {
	c.release()
	c.width, c.limit = width, max(budget/width, 2)
	c.slot = append(c.slot[:0], make([]int32, rows)...)
}

func (c *cache) release() {
	for _, page := range c.pages {
		pages.Put(page)
	}
	*c = cache{slot: c.slot[:0], slots: c.slots[:0], pages: c.pages[:0]}
}

// find returns a row, or nil if it is not held.
func (c *cache) find(row int) []float32 {
	at := c.slot[row]
	if at == 0 {
		return nil
	}
	c.last, c.slots[at-1].used = at, true
	return c.slots[at-1].values
}

// add returns the place for a new row. The row asked for before it stays intact.
func (c *cache) add(row int) []float32 {
	at := len(c.slots)
	if at < c.limit {
		c.slots = append(c.slots, slot{values: c.allocate()})
	} else {
		at = c.evict()
	}
	c.slots[at].row, c.slots[at].used = int32(row), false
	c.slot[row], c.last = int32(at+1), int32(at+1)
	return c.slots[at].values
}

func (c *cache) evict() int {
	for {
		c.hand = (c.hand + 1) % len(c.slots)
		s := &c.slots[c.hand]
		if !s.used && int32(c.hand+1) != c.last {
			c.slot[s.row] = 0
			return c.hand
		}
		s.used = false
	}
}

func (c *cache) allocate() []float32 {
	if c.width > pageSize/4 {
		return make([]float32, c.width)
	}
	if len(c.spare) < c.width {
		page := pages.Get().(*[pageSize]float32)
		c.pages, c.spare = append(c.pages, page), page[:]
	}
	values := c.spare[:c.width:c.width]
	c.spare = c.spare[c.width:]
	return values
}
