package features

import (
	"time"

	"github.com/softsensor/softsensor/features/internal/timeline"
)

// MaxSilence is the longest time without any reading that still gets its steps.
const MaxSilence = 7 * 24 * time.Hour

// Stream turns readings into frames. Pushing only queues; Next does the work,
// and allocates nothing once the queues have their size. A stream is not safe for
// concurrent use.
//
// Until their step closes, readings may come in any order. Of two with one
// stamp the first stands, and the second is counted as Repeated. A reading whose
// step has closed changes no frame that was given out. If it is the newest of its
// signal, it is checked and then held like any other, and counted as Late; if not,
// it is dropped and counted as TooLate.
type Stream struct {
	plan     *Plan
	grid     timeline.Grid
	calendar *Calendar
	exclude  timeline.Periods
	tracks   []*track
	slots    map[string]slot
	derived  *deriver
	onEvent  func(Event)

	closed timeline.Instant // the end of the last step that was closed or skipped
	newest timeline.Instant // the latest stamp that has left a queue
	frame  Frame
}

// NewStream validates the plan and starts a stream.
func NewStream(plan *Plan) (*Stream, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	calendar, err := plan.Calendar()
	if err != nil {
		return nil, err
	}
	columns := plan.Columns()
	s := &Stream{
		plan: plan, grid: plan.grid(), calendar: calendar, exclude: timeline.NewPeriods(plan.Exclude),
		closed: timeline.Never, newest: timeline.Never,
		frame: Frame{Values: make([]float64, len(columns)), Signals: make([]SignalState, len(plan.Signals))},
	}
	column := 0
	for i := range plan.Signals {
		s.tracks = append(s.tracks, newTrack(s, &plan.Signals[i], column))
		column += plan.Signals[i].width()
	}
	s.slots = newSlots(s.tracks, columns)
	if s.derived, err = newDeriver(s, columns); err != nil {
		return nil, err
	}
	return s, nil
}

// Next closes the next step, if it ends at or before until. The first step is
// that of the earliest reading. Without a grid, every stamp of a reading is a step.
// The next call overwrites the frame.
//
// Where no reading at all comes for more than MaxSilence, the steps end once every
// signal is stale, and resume with the next reading or at until. So one stamp in
// the far future costs a few steps, and changes no later frame.
func (s *Stream) Next(until time.Time) (*Frame, bool) {
	bound := timeline.Nearest(until)
	s.skipIdle(bound)
	return s.next(bound)
}

func (s *Stream) next(until timeline.Instant) (*Frame, bool) {
	end := s.openStep()
	if end > until {
		return nil, false
	}
	s.absorb(end)
	s.closed = end
	s.frame.Time = end.In(s.calendar.zone)
	for i, k := range s.tracks {
		s.frame.Signals[i] = k.close(end, s.frame.Values[k.column:][:k.signal.width()])
	}
	s.derived.apply(end, &s.frame)
	return &s.frame, true
}

// openStep returns the end of the next step, or forever where there is none yet.
func (s *Stream) openStep() timeline.Instant {
	switch {
	case s.grid.Step == 0:
		s.absorb(s.closed) // late readings make no step
		return s.firstQueued()
	case s.closed != timeline.Never:
		return s.closed.Add(s.grid.Step)
	}
	first := s.firstQueued()
	if s.newest != timeline.Never {
		first = s.newest
	}
	if first == timeline.Forever {
		return timeline.Forever
	}
	return s.grid.Ceil(first)
}

func (s *Stream) firstQueued() timeline.Instant {
	first := timeline.Forever
	for _, k := range s.tracks {
		first = min(first, k.queue.First())
	}
	return first
}

// absorb empties the queues up to a time that is not past the open step.
func (s *Stream) absorb(until timeline.Instant) {
	for _, k := range s.tracks {
		if k.queue.First() <= until {
			s.newest = max(s.newest, k.absorb(s.closed, until))
		}
	}
}

// skipIdle moves to just before the next queued reading, or else until, if the
// silence by then exceeds MaxSilence and the last frame shows every signal as stale.
func (s *Stream) skipIdle(until timeline.Instant) {
	if s.grid.Step == 0 || s.closed == timeline.Never || until.Sub(s.newest) <= MaxSilence {
		return
	}
	resume := s.grid.Floor(until)
	if first := s.firstQueued(); first <= until {
		resume = s.grid.Ceil(first)
	}
	if resume.Sub(s.newest) <= MaxSilence || resume.Sub(s.closed) <= s.grid.Step {
		return
	}
	for _, k := range s.tracks {
		if s.closed.Sub(k.Seen) <= max(k.signal.MaxGap, s.plan.Step).Std() {
			return
		}
	}
	s.closed = resume.Add(-s.grid.Step)
}

// Counts returns what became of the readings so far, by signal. Readings count
// when their step closes.
func (s *Stream) Counts() []Counts {
	counts := make([]Counts, len(s.tracks))
	for i, k := range s.tracks {
		counts[i] = k.Counts
	}
	return counts
}

// OnEvent sets the function that hears of each fault when it is over, and of a
// jump an hour after it. The function must not call the stream.
func (s *Stream) OnEvent(report func(Event)) { s.onEvent = report }

// FlushEvents reports the faults that still last, as at the end of a file.
func (s *Stream) FlushEvents() {
	for _, k := range s.tracks {
		k.endEpisode()
		k.reportJump(k.Jumps.Settle(k.signal.Checks.MinJump))
	}
}
