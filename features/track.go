package features

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// track takes one signal from its queue to its value in each step. It knows
// nothing of other signals, which is why Plan.Keep changes no value.
type track struct {
	stream  *Stream
	signal  *Signal
	column  int // of its first value in a frame
	queue   timeline.Queue
	cleaner cleaner
	renewed bool // the last frame brought a new reading
	trackState
}

type trackState struct {
	Seen    timeline.Instant  `json:"seen"`  // the latest reading
	Valid   timeline.Instant  `json:"valid"` // the latest that passed
	Held    numbers           `json:"held"`  // its value
	Fault   Fault             `json:"fault,omitempty"`
	Blocked bool              `json:"blocked"` // a fault since then forbids holding it
	Sum     numbers           `json:"sum"`     // of the valid readings of the open step
	N       int               `json:"n"`
	Unused  bool              `json:"unused"` // no frame has had the latest valid reading yet
	Episode episode           `json:"episode"`
	Jumps   detect.JumpFinder `json:"jumps"`
	Counts  Counts            `json:"counts"`
}

// episode is the event that still lasts, if it has a kind.
type episode struct {
	Kind     Fault            `json:"kind,omitempty"`
	Start    timeline.Instant `json:"start"`
	End      timeline.Instant `json:"end"`
	Readings int              `json:"readings"`
}

func newTrack(stream *Stream, signal *Signal, column int) *track {
	width := signal.width()
	return &track{
		stream: stream, signal: signal, column: column,
		queue:   timeline.Queue{Width: width},
		cleaner: newCleaner(signal, stream.exclude),
		trackState: trackState{
			Seen: timeline.Never, Valid: timeline.Never, Held: make(numbers, width), Sum: make(numbers, width),
			Counts: Counts{Signal: signal.Name},
		},
	}
}

// absorb takes in the queued readings up to until, and returns the last stamp.
// Those up to closed are late.
func (k *track) absorb(closed, until timeline.Instant) (last timeline.Instant) {
	for t := k.queue.First(); t <= until; t = k.queue.First() {
		reading := k.queue.Row(0)
		k.queue.Pop()
		last = t
		switch {
		case !slices.ContainsFunc(reading, isNumber):
			k.Counts.Missing++
		case t == k.Seen:
			k.Counts.Repeated++
		case t < k.Seen:
			k.Counts.TooLate++
		default:
			k.take(t, reading, t <= closed)
		}
	}
	return last
}

func (k *track) take(t timeline.Instant, reading []float64, late bool) {
	k.Counts.Readings++
	if late {
		k.Counts.Late++
	}
	fault := k.clean(t, reading)
	k.Counts.add(fault)
	k.follow(t, fault)
	k.Seen = t
	if fault != "" && (fault != FaultSpike || k.signal.Reference) {
		// A value out of range is a missing one, but the other faults discredit the probe.
		k.Fault, k.Blocked = fault, k.Blocked || fault != FaultOutOfRange && fault != FaultIncomplete
		return
	}
	k.Valid, k.Fault, k.Blocked, k.Unused = t, "", false, true
	copy(k.Held, reading)
	if !late {
		floats.Add(k.Sum, reading)
		k.N++
	}
}

func (k *track) clean(t timeline.Instant, reading []float64) Fault {
	fault, patched := k.cleaner.screen(t, reading)
	if patched {
		k.Counts.Patched++
	}
	if fault == "" {
		fault = k.cleaner.run.follow(k.signal, t, reading)
	}
	// A probe that is out of the water reads nearly nothing, and its visit must not look like a gap.
	if limit := k.signal.Checks.MinJump; limit > 0 && (fault == "" || fault == FaultZero && k.cleaner.run.Level != 0) {
		k.reportJump(k.Jumps.Add(t, k.cleaner.run.Level, limit))
	}
	if fault == "" && k.cleaner.despike(t, reading) {
		return FaultSpike
	}
	return fault
}

// close ends the step at t, and writes the signal's value for it.
func (k *track) close(t timeline.Instant, values []float64) SignalState {
	state := SignalState{Last: k.Valid.In(k.stream.calendar.zone)}
	k.renewed, k.Unused = k.Unused, false
	switch {
	case k.N > 0:
		state.Status = StatusFresh
		for j, sum := range k.Sum {
			values[j] = sum / float64(k.N)
		}
		clear(k.Sum)
		k.N = 0
	case k.stream.exclude.Contain(t):
		state.Status, state.Fault = StatusFaulty, FaultExcluded
	case !k.Blocked && !k.signal.Reference && t.Sub(k.Valid) <= k.signal.MaxGap.Std():
		state.Status = StatusHeld
		copy(values, k.Held)
		k.Counts.HeldSteps++
	case k.Fault != "" && t.Sub(k.Seen) <= max(k.signal.MaxGap, k.stream.plan.Step).Std():
		state.Status, state.Fault = StatusFaulty, k.Fault
	default:
		state.Status = StatusStale
	}
	if state.Usable() {
		state.Unusual = k.cleaner.unusual(values)
	} else {
		fill(values, math.NaN())
		k.Counts.EmptySteps++
	}
	return state
}

// follow joins consecutive readings with one fault into an event.
func (k *track) follow(t timeline.Instant, fault Fault) {
	if fault != k.Episode.Kind || t.Sub(k.Seen) > max(k.signal.MaxGap, 2*k.signal.Interval).Std() {
		k.endEpisode()
	}
	if fault == "" {
		return
	}
	if k.Episode.Kind == "" {
		k.Episode = episode{Kind: fault, Start: t}
		if fault == FaultStuck || fault == FaultSaturated {
			k.Episode.Start = k.cleaner.run.since(k.signal)
		}
	}
	k.Episode.End = t
	k.Episode.Readings++
}

func (k *track) endEpisode() {
	if e := k.Episode; e.Kind != "" {
		k.Episode = episode{}
		k.report(Event{Kind: e.Kind, Readings: e.Readings}, e.Start, e.End)
	}
}

func (k *track) reportJump(j detect.Jump, found bool) {
	if found {
		k.Counts.add(FaultJump)
		k.report(Event{Kind: FaultJump, Size: j.Size}, j.Start, j.End)
	}
}

func (k *track) report(event Event, start, end timeline.Instant) {
	if k.stream.onEvent != nil {
		zone := k.stream.calendar.zone
		event.Signal, event.Period = k.signal.Name, datasets.Period{Start: start.In(zone), End: end.In(zone)}
		k.stream.onEvent(event)
	}
}
