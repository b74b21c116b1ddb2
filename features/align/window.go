package align

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// window gathers one Mean. While a composite is open, its Values hold Σ Q·c·Δt
// and its Coverage Σ Δt, in seconds.
type window struct {
	datasets.Period
	Mean
	weights []float64 // of a composite: Σ Q·Δt
	picks   []pick    // of a grab sample
}

// pick is the nearest row so far for one column.
type pick struct {
	stamp    time.Time
	distance time.Duration
}

func (w *window) grab() bool { return !w.End.After(w.Start) }

func (w *window) begin(width int) {
	w.Values, w.Coverage = make([]float64, width), make([]float64, width)
	if w.grab() {
		w.picks = make([]pick, width)
	} else {
		w.weights = make([]float64, width)
	}
}

// offer takes those values of a row that are the nearest so far. The earlier wins a tie.
func (w *window) offer(r row, lags []time.Duration, tolerance time.Duration) {
	for j, lag := range lags {
		distance := r.time.Add(-lag).Sub(w.Start).Abs()
		within := distance <= tolerance || r.time.Sub(w.Start).Abs() <= tolerance
		if within && finite(r.values[j]) && (w.Coverage[j] == 0 || distance < w.picks[j].distance) {
			w.Values[j], w.Coverage[j], w.picks[j] = r.values[j], 1, pick{r.time, distance}
		}
	}
}

// cover lets a row's value stand for the time between two offsets from the start.
func (w *window) cover(j int, from, to time.Duration, r *row) {
	from, to = max(from, 0), min(to, w.Duration())
	if to <= from {
		return
	}
	seconds := (to - from).Seconds()
	weight := max(r.weight, 0) * seconds
	w.Values[j] += weight * r.values[j]
	w.weights[j] += weight
	w.Coverage[j] += seconds
}

// closeBefore closes the window if no row after t can change it.
func (w *window) closeBefore(t time.Time, margin time.Duration) bool {
	done := t.After(w.End)
	if w.grab() {
		done = t.Sub(w.Start) > margin+margin/2
	}
	if done {
		w.close()
	}
	return done
}

func (w *window) close() {
	for j, weight := range w.weights {
		w.Values[j] /= weight // NaN where nothing was drawn
		w.Coverage[j] = min(1, w.Coverage[j]/w.Duration().Seconds())
		if weight == 0 {
			w.Coverage[j] = 0
		}
	}
	furthest := time.Duration(-1)
	for j, p := range w.picks {
		if w.Coverage[j] == 0 {
			w.Values[j] = math.NaN()
		} else if p.distance > furthest {
			furthest, w.Nearest = p.distance, p.stamp
		}
	}
	w.weights, w.picks = nil, nil
}
