// Package align averages a series over the periods of lab samples: composites
// by time or by flow, and grab samples.
package align

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// DefaultHold is how long a row lasts where neither Step nor MaxHold is set.
const DefaultHold = 15 * time.Minute

// Options says which period a row stands for. A features.Plan gives the right
// ones for its frames.
//
// A value lasts from halfway after the row before it to halfway before the next,
// all moved back by its lag. A value that repeats the one before it, or that no
// other follows, lasts until the next reading is due, as a held value does. So do
// rows that are whole hours apart, which are mostly means of the time after them.
// A composite uses no row after its end, and one at its end only if that has a lag.
type Options struct {
	Step      time.Duration   // the time between rows; 0 where they are irregular
	Tolerance time.Duration   // how far from a grab sample its row may lie
	MaxHold   time.Duration   // rows further apart than this and Step have a gap between them
	Tail      time.Duration   // how long the very last row lasts, if that is longer
	Lags      []time.Duration // by column: how long before its stamp a value is centred; the last serves all further columns
}

// Mean is the result for one window.
type Mean struct {
	Values   []float64 // by column; NaN where nothing covers the window
	Coverage []float64 // by column: the share of the window that had a value; 0 or 1 for a grab sample
	Nearest  time.Time // of a grab sample: the stamp of the furthest row that gave it a value; zero where none did
}

// Averager averages rows over windows in one pass. It keeps only the last row.
type Averager struct {
	options Options
	lags    []time.Duration // one a column
	reach   time.Duration   // the longest that a row lasts
	margin  time.Duration   // no row affects a window that is further away
	windows []window
	waiting []*window // by start
	open    []*window

	started  bool
	last     row
	repeated []bool // by column: the last row's value equals the one before it
}

type row struct {
	time   time.Time
	values []float64
	weight float64
}

// NewAverager returns an averager of rows with width values. The windows may
// overlap and come in any order; one without length is a grab sample.
func NewAverager(windows []datasets.Period, width int, options Options) *Averager {
	a := &Averager{
		options:  options,
		lags:     make([]time.Duration, width),
		reach:    cmp.Or(max(options.Step, options.MaxHold, 0), DefaultHold),
		windows:  make([]window, len(windows)),
		waiting:  make([]*window, len(windows)),
		last:     row{values: make([]float64, width)},
		repeated: make([]bool, width),
	}
	if n := len(options.Lags); n > 0 {
		for j := range a.lags {
			a.lags[j] = max(0, min(options.Lags[min(j, n-1)], options.Step))
		}
	}
	a.margin = max(2*a.reach, options.Tolerance)
	for i, period := range windows {
		a.windows[i].Period = period
		a.waiting[i] = &a.windows[i]
	}
	slices.SortStableFunc(a.waiting, func(x, y *window) int { return x.Start.Compare(y.Start) })
	return a
}

// Add takes the next row, which has the averager's width and NaN for a missing
// value. A row that is not later than the last is ignored. The weight is 1 for
// composites by time, and the flow for composites by flow: where it is NaN the
// row covers nothing, and where it is zero or less the sampler draws nothing.
// Grab samples ignore it.
func (a *Averager) Add(t time.Time, values []float64, weight float64) {
	if a.started && !t.After(a.last.time) {
		return
	}
	next := row{time: t, values: values, weight: weight}
	for len(a.waiting) > 0 && a.waiting[0].Start.Sub(t) <= a.margin {
		a.waiting[0].begin(len(a.lags))
		a.open, a.waiting = append(a.open, a.waiting[0]), a.waiting[1:]
	}
	for _, w := range a.open {
		if w.grab() {
			w.offer(next, a.lags, a.options.Tolerance)
		} else {
			a.integrate(w, &next)
		}
	}
	a.open = slices.DeleteFunc(a.open, func(w *window) bool { return w.closeBefore(t, a.margin) })
	for j := range a.repeated {
		a.repeated[j] = a.started && values[j] == a.last.values[j]
	}
	copy(a.last.values, values)
	a.started, a.last.time, a.last.weight = true, t, weight
}

// Finish returns the means in the order of the windows. No row may follow.
func (a *Averager) Finish() []Mean {
	for _, w := range a.open {
		if !w.grab() {
			a.integrate(w, nil)
		}
		w.close()
	}
	for _, w := range a.waiting {
		w.begin(len(a.lags))
		w.close()
	}
	a.open, a.waiting = nil, nil
	means := make([]Mean, len(a.windows))
	for i := range means {
		means[i] = a.windows[i].Mean
	}
	return means
}

// integrate adds the time between the last row and the next, which is nil at the
// end. Times in it count from the window's start.
func (a *Averager) integrate(w *window, next *row) {
	length, step := w.Duration(), max(0, a.options.Step)
	from, to := a.last.time.Sub(w.Start), time.Duration(math.MaxInt64)
	if next != nil {
		to = next.time.Sub(w.Start)
	}
	useLast := a.started && from >= -a.margin && from <= length
	adjacent := useLast && to <= from+a.reach
	for j, lag := range a.lags {
		hasLast := useLast && from-lag < length && a.last.has(j)
		inTime := to <= length && to-lag < length
		hasNext := inTime && next.has(j)
		// The first reading behind a row came this long before its stamp.
		early := min(2*lag, step)
		var lastEnd, nextStart time.Duration
		switch {
		case adjacent && hasLast && hasNext && !a.repeated[j] && (to-from)%time.Hour != 0:
			lastEnd = from + (to-from)/2 - lag
			nextStart = lastEnd
		case adjacent && inTime:
			lastEnd, nextStart = to-early, to-early
		case inTime:
			lastEnd, nextStart = from+a.reach-early, to-early
		case next == nil:
			lastEnd = from + max(a.reach, a.options.Tail)
		default:
			lastEnd = from + a.reach
		}
		if hasLast {
			w.cover(j, from-lag, lastEnd, &a.last)
		}
		if hasNext {
			w.cover(j, nextStart, to-lag, next)
		}
	}
}

func (r *row) has(j int) bool { return finite(r.values[j]) && finite(r.weight) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
