package timeline

import (
	"sort"

	"github.com/softsensor/softsensor/datasets"
)

// Periods is a set of times.
type Periods []struct{ start, end Instant }

// NewPeriods takes periods in time order that do not overlap.
func NewPeriods(periods []datasets.Period) Periods {
	p := make(Periods, len(periods))
	for i, period := range periods {
		p[i].start, p[i].end = Nearest(period.Start), Nearest(period.End)
	}
	return p
}

// Contain reports whether t lies in a period, whose end is no part of it.
func (p Periods) Contain(t Instant) bool {
	i := sort.Search(len(p), func(i int) bool { return p[i].end > t })
	return i < len(p) && p[i].start <= t
}
