package features

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

const (
	minHold      = 15 * time.Minute
	slowInterval = 30 * time.Minute // a logger slower than this bridges no gap
	maxBridged   = 3 * time.Hour    // an irregular logger slower than this gives samples, not a series
	rareInterval = 12 * time.Hour   // from this on, readings keep their own stamps

	// A phase is as good as the best if readings are older by at most this share of the step.
	phaseSlack = 0.02
	// A slow logger keeps its phase if readings are at most this share of an interval old.
	maxPhaseAge = 0.05
)

// fitGrid sets the step and the phase by the slowest logger.
func (f *fitter) fitGrid() {
	if other := f.settings.Grid; other != nil {
		f.plan.Step, f.plan.Phase = other.Step, other.Phase
		return
	}
	step, pacer := f.settings.Step, f.slowestLogger()
	if step == 0 && pacer != nil {
		if reason := pacer.whyNoGrid(); reason != "" {
			f.note(pacer.signal, NoteIrregular, "%s, so readings keep their own stamps; set step to get a grid.", reason)
			return
		}
		step = max(minStep, pacer.interval())
	}
	f.plan.Step = datasets.Duration(step)
	if pacer != nil {
		phase, _ := bestPhase(pacer.stamps, step)
		f.plan.Phase = datasets.Duration(phase)
	}
}

// slowestLogger returns the fastest signal of the slowest logger, or nil where
// no signal has two readings. A sparse column does not slow its logger down.
func (f *fitter) slowestLogger() *series {
	fastest := map[int]*series{}
	for _, s := range f.series {
		best := fastest[s.signal.Logger]
		if s.interval() > 0 && (best == nil || cmp.Or(cmp.Compare(s.interval(), best.interval()), len(best.stamps)-len(s.stamps)) < 0) {
			fastest[s.signal.Logger] = s
		}
	}
	var slowest *series
	for _, s := range f.series {
		if s == fastest[s.signal.Logger] &&
			(slowest == nil || s.interval() > slowest.interval() || s.interval() == slowest.interval() && s.regular && !slowest.regular) {
			slowest = s
		}
	}
	return slowest
}

func (s *series) whyNoGrid() string {
	switch {
	case !s.regular:
		return "is read at irregular times"
	case s.interval() >= rareInterval:
		return "is read only every " + s.signal.Interval.String()
	case s.interval() <= minHold:
		return ""
	}
	// On a grid, such a logger's readings would be moved by up to a whole long step.
	if _, age := bestPhase(s.stamps, s.interval()); day%s.interval() != 0 || age > maxPhaseAge {
		return "is read every " + s.signal.Interval.String() + ", but not at fixed times of day"
	}
	return ""
}

// bestPhase returns the least phase at which readings are about as young as they
// can be when their step ends, and their mean age as a share of the step.
func bestPhase(stamps []time.Time, step time.Duration) (phase time.Duration, age float64) {
	offsets := make([]time.Duration, len(stamps))
	total := 0.0
	for i, stamp := range stamps {
		t := timeline.Nearest(stamp)
		offsets[i] = t.Sub(timeline.Grid{Step: step}.Floor(t))
		total += float64(offsets[i])
	}
	slices.Sort(offsets)
	n := float64(len(offsets))
	ageAt := func(phase time.Duration) float64 {
		inTime, _ := slices.BinarySearch(offsets, phase+1) // the others wait for the next step
		return (float64(phase)-total/n)/float64(step) + 1 - float64(inTime)/n
	}
	candidates := slices.Compact(append([]time.Duration{0}, offsets...))
	best := math.Inf(1)
	for _, candidate := range candidates {
		best = min(best, ageAt(candidate))
	}
	i := slices.IndexFunc(candidates, func(c time.Duration) bool { return ageAt(c) <= best+phaseSlack })
	return candidates[i], ageAt(candidates[i])
}

// fitTiming sets what depends on both a signal's interval and the step.
func (f *fitter) fitTiming(s *series, maxGap time.Duration) {
	signal, step := s.signal, f.plan.Step.Std()
	if signal.Interval == 0 {
		signal.Interval = datasets.Duration(cmp.Or(step, minHold))
	}
	signal.MaxGap = datasets.Duration(cmp.Or(maxGap, f.settings.Cleaning.MaxGap, s.defaultHold(step, step > 0 && step < s.interval() || f.hasOtherLogger(s))))
	if step > 0 && len(s.stamps) > 0 {
		age := 0.0
		for _, stamp := range s.stamps {
			t := timeline.Nearest(stamp)
			age += float64(f.plan.grid().Ceil(t).Sub(t))
		}
		if lag := time.Duration(age / float64(len(s.stamps))); lag > step/20 { // less is jitter
			signal.Lag = datasets.Duration(lag.Truncate(time.Millisecond))
		}
	}
	if f.settings.Derived && !signal.Reference {
		signal.History = s.denseSpans(step)
	}
}

func (f *fitter) hasOtherLogger(s *series) bool {
	return slices.ContainsFunc(f.series, func(other *series) bool { return other.signal.Logger != s.signal.Logger })
}

// defaultHold bridges short gaps of a fast logger. A slow logger's reading lasts
// until the next is due, with slack for jitter only where the steps are shorter.
// Between is whether there are steps between its readings, which need a value.
func (s *series) defaultHold(step time.Duration, between bool) time.Duration {
	interval := s.interval()
	switch {
	case interval <= slowInterval:
		return max(minHold, interval+interval/2)
	case between && interval == day:
		return day - time.Minute
	case between && !s.regular && interval <= maxBridged:
		return interval + interval/2
	case !s.regular || interval >= rareInterval:
		return minHold
	case step > 0 && step < interval-interval/10:
		return interval + interval/10
	}
	return interval - interval/10
}

// denseSpans returns the time constants that usually hold two readings or more.
func (s *series) denseSpans(step time.Duration) []datasets.Duration {
	if len(s.stamps) < 2 {
		return nil
	}
	intervals := make([]time.Duration, len(s.stamps)-1)
	for i := range intervals {
		intervals[i] = s.stamps[i+1].Sub(s.stamps[i])
	}
	pace := max(step, quantile(intervals, 0.8))
	var spans []datasets.Duration
	for _, span := range historySpans {
		if pace <= detect.Reach(span/2) {
			spans = append(spans, datasets.Duration(span))
		}
	}
	return spans
}
