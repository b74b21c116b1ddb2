package features

import (
	"slices"
	"sort"
)

// queue holds rows of one width with their stamps. It reuses its memory.
type queue struct {
	width    int
	times    []instant
	values   []float64
	head     int
	unsorted bool
}

func (q *queue) Len() int { return len(q.times) - q.head }

func (q *queue) Less(i, j int) bool { return q.time(i) < q.time(j) }

func (q *queue) Swap(i, j int) {
	q.times[q.head+i], q.times[q.head+j] = q.time(j), q.time(i)
	a, b := q.row(i), q.row(j)
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}

func (q *queue) time(i int) instant { return q.times[q.head+i] }

func (q *queue) row(i int) []float64 { return q.values[(q.head+i)*q.width:][:q.width] }

// push adds a row, and returns it for the caller to fill.
func (q *queue) push(t instant) []float64 {
	if q.head > 0 && q.head >= q.Len() {
		q.values = q.values[:copy(q.values, q.values[q.head*q.width:])]
		q.times = q.times[:copy(q.times, q.times[q.head:])]
		q.head = 0
	}
	if n := q.Len(); n > 0 && t < q.time(n-1) {
		q.unsorted = true
	}
	q.times = append(q.times, t)
	q.values = slices.Grow(q.values, q.width)[:len(q.values)+q.width]
	return q.row(q.Len() - 1)
}

func (q *queue) pop() { q.head++ }

// first returns the earliest stamp, or forever, and puts its row first. Rows with
// one stamp stay in the order of their arrival.
func (q *queue) first() instant {
	if q.unsorted {
		sort.Stable(q)
		q.unsorted = false
	}
	if q.Len() == 0 {
		return forever
	}
	return q.time(0)
}
