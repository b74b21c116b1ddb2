package features

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/features/internal/timeline"
	"github.com/softsensor/softsensor/internal/units"
)

const (
	rainStarts = 1.1              // times the dry-weather maximum
	rainEnds   = 2 * time.Hour    // below that maximum
	rainLag    = 69 * time.Minute // T = 1.15 h

	// The dilution term stops growing below this share of the dry-weather mean.
	minFlowShare = 0.2
)

// weather follows the flow: the rain state, and the dilution terms.
type weather struct {
	Weather
	track  *track
	litres tap
	terms  int
	weatherState
}

type weatherState struct {
	Wet    bool             `json:"wet"`
	High   timeline.Instant `json:"high"`   // when the flow was last at the dry-weather maximum or above
	Change timeline.Instant `json:"change"` // when Wet last changed
	First  float64          `json:"first"`  // the two lags in series, at that time
	Second float64          `json:"second"`
}

func newWeather(s *Stream) *weather {
	if s.plan.Weather == nil {
		return nil
	}
	w := &weather{
		Weather: *s.plan.Weather, track: s.tracks[s.plan.Index(s.plan.Weather.Signal)],
		terms: len(s.plan.dilutionTerms()), weatherState: weatherState{High: timeline.Never, Change: timeline.Never},
	}
	if units.Quantity(w.track.signal.Unit) == units.Flow {
		w.litres = s.tap(w.Signal, "l/s")
	}
	return w
}

// apply sets the frame's flow and rain state, writes the dilution terms, and
// returns how many there are.
func (w *weather) apply(dst []float64, t timeline.Instant, f *Frame) int {
	f.Flow = w.litres.read(f.Values)
	if w.DryMean == 0 {
		return 0
	}
	flow := f.Values[w.track.column]
	w.follow(t, flow)
	f.Wet = w.Wet
	if math.IsNaN(flow) {
		fill(dst[:w.terms], flow)
		return w.terms
	}
	_, rain := w.lags(t)
	terms := [...]float64{w.DryMean / max(flow, minFlowShare*w.DryMean), 1 - w.DryMax/max(flow, w.DryMax), rain}
	return copy(dst[:w.terms], terms[:])
}

// follow depends on the times of the flow's own readings only, not on which other steps there are.
func (w *weather) follow(t timeline.Instant, flow float64) {
	if end := w.High.Add(rainEnds); w.Wet && t > end {
		w.turn(end, false)
	}
	if w.track.renewed && flow >= w.DryMax {
		w.High = t
		if !w.Wet && flow > rainStarts*w.DryMax {
			w.turn(t, true)
		}
	}
}

func (w *weather) turn(t timeline.Instant, wet bool) {
	w.First, w.Second = w.lags(t)
	w.Wet, w.Change = wet, t
}

// lags returns two equal first-order lags in series, driven by the rain state.
// From rest, the second rises as ρ(t) = 1 − e^(−t/T)·(1 + t/T).
func (w *weather) lags(t timeline.Instant) (first, second float64) {
	goal := 0.0
	if w.Wet {
		goal = 1
	}
	x := float64(t.Sub(w.Change)) / float64(rainLag)
	decay := math.Exp(-x)
	return goal + (w.First-goal)*decay, goal + (w.Second-goal+(w.First-goal)*x)*decay
}
