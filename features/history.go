package features

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// historySpans are the time constants on offer.
var historySpans = []time.Duration{30 * time.Minute, 2 * time.Hour, 8 * time.Hour}

// shortHistory is the weight that readings over half a time constant reach: 1 − e^(−1/2).
const shortHistory = 0.393

// taint is the share of the usual range by which unusual readings may still move a mean.
const taint = 0.02

// history keeps the exponential means of one column. Each is Σ w·x / Σ w, so
// that the first reading after a start or a gap weighs no more than any other.
type history struct {
	track          *track
	signal, column int
	spans          []datasets.Duration
	pace           time.Duration // the usual time between two updates
	historyState
}

type historyState struct {
	Last    timeline.Instant `json:"last"`
	Means   numbers          `json:"means"`
	Excess  numbers          `json:"excess"`  // the part of each mean that lies beyond the usual range
	Weights numbers          `json:"weights"` // Σ w, which tends to 1 while readings keep coming
}

func newHistory(s *Stream, column, signal int, spans []datasets.Duration) *history {
	k := s.tracks[signal]
	return &history{
		track: k, signal: signal, column: column, spans: spans,
		pace: max(k.signal.Interval, s.plan.Step).Std(),
		historyState: historyState{
			Last: timeline.Never, Means: make(numbers, len(spans)), Excess: make(numbers, len(spans)), Weights: make(numbers, len(spans)),
		},
	}
}

// apply writes the means, and returns how many there are. Only a new reading
// moves them, so steps that other signals cause change nothing.
func (h *history) apply(dst []float64, t timeline.Instant, f *Frame) int {
	value := f.Values[h.column]
	if math.IsNaN(value) {
		fill(dst[:len(h.spans)], value)
		return len(h.spans)
	}
	checks := &h.track.signal.Checks
	if h.track.renewed || h.Last == timeline.Never {
		own := f.Values[h.track.column:][:h.track.signal.width()]
		h.update(t, value, checks.excess(detect.Level(own)))
	}
	if h.Weights[len(h.spans)-1] < shortHistory || floats.Norm(h.Excess, math.Inf(1)) > taint*(checks.UsualMax-checks.UsualMin) {
		f.Signals[h.signal].ShortHistory = true
	}
	return copy(dst, h.Means)
}

func (h *history) update(t timeline.Instant, value, excess float64) {
	elapsed := t.Sub(h.Last)
	covered := elapsed
	if elapsed > max(2*h.pace, h.track.signal.MaxGap.Std()) {
		covered = h.pace
	}
	for i, span := range h.spans {
		decay := math.Exp(-float64(elapsed) / float64(span))
		weight := -math.Expm1(-float64(covered) / float64(span))
		h.Weights[i] = decay*h.Weights[i] + weight
		h.Means[i] += weight / h.Weights[i] * (value - h.Means[i])
		h.Excess[i] += weight / h.Weights[i] * (excess - h.Excess[i])
	}
	h.Last = t
}
