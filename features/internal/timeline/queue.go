package timeline

import (
	"slices"
	"sort"
)

// Queue holds rows of one width with their stamps. It reuses its memory.
type Queue struct {
	Width    int
	times    []Instant
	values   []float64
	head     int
	unsorted bool
}

// Len returns the number of rows.
func (q *Queue) Len() int { return len(q.times) - q.head }

// Time returns the stamp of row i.
func (q *Queue) Time(i int) Instant { return q.times[q.head+i] }

// Row returns row i, which stays valid until the next Push.
func (q *Queue) Row(i int) []float64 { return q.values[(q.head+i)*q.Width:][:q.Width] }

// Push adds a row, and returns it for the caller to fill.
func (q *Queue) Push(t Instant) []float64 {
	if q.head > 0 && q.head >= q.Len() {
		q.values = q.values[:copy(q.values, q.values[q.head*q.Width:])]
		q.times = q.times[:copy(q.times, q.times[q.head:])]
		q.head = 0
	}
	if n := q.Len(); n > 0 && t < q.Time(n-1) {
		q.unsorted = true
	}
	q.times = append(q.times, t)
	q.values = slices.Grow(q.values, q.Width)[:len(q.values)+q.Width]
	return q.Row(q.Len() - 1)
}

// Pop drops row 0.
func (q *Queue) Pop() { q.head++ }

// First returns the earliest stamp, or Forever, and makes its row row 0. Rows with
// one stamp stay in the order of their arrival.
func (q *Queue) First() Instant {
	if q.unsorted {
		sort.Stable(byTime{q})
		q.unsorted = false
	}
	if q.Len() == 0 {
		return Forever
	}
	return q.Time(0)
}

// Contents returns the stamps, and the rows one after another, without copying them.
func (q *Queue) Contents() ([]Instant, []float64) {
	return q.times[q.head:], q.values[q.head*q.Width:]
}

// Reset makes the queue own what Contents gave.
func (q *Queue) Reset(times []Instant, values []float64) {
	*q = Queue{Width: q.Width, times: times, values: values, unsorted: !slices.IsSorted(times)}
}

type byTime struct{ *Queue }

func (q byTime) Less(i, j int) bool { return q.Time(i) < q.Time(j) }

func (q byTime) Swap(i, j int) {
	q.times[q.head+i], q.times[q.head+j] = q.Time(j), q.Time(i)
	a, b := q.Row(i), q.Row(j)
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}
