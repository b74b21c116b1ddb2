package station

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/features"
)

const (
	// maxSkew is how far a client's clock may be ahead of the server's.
	maxSkew = 5 * time.Minute
	// A stamp that stands alone, more than an hour and ten intervals after the one
	// before, may be a slip. Up to maxDoubted of those close no step.
	leap          = time.Hour
	leapIntervals = 10
	maxDoubted    = 3
)

// Closing says how far a batch closes the steps.
type Closing int

// The ways to close. None closes a step before the station's Wait is over. The journal holds their numbers.
const (
	MoreToCome Closing = iota // the step of the newest reading stays open
	EndOfFile                 // it closes too, unless another reading is due in it
	Final                     // the same, and no stamp is doubted
)

// frontier returns the latest stamp that is believed.
func (r *runner) frontier() instant {
	gap := leap
	for _, signal := range r.model.Plan.Signals {
		gap = max(gap, leapIntervals*signal.Interval.Std())
	}
	for n, doubted := len(r.queue), 0; n > 0; doubted++ {
		at, before := r.queue[n-1].at, r.passed
		if n = r.upTo(at - 1); n > 0 {
			before = max(before, r.queue[n-1].at)
		}
		if at.sub(before) <= gap || doubted == maxDoubted {
			return max(at, r.passed)
		}
	}
	return r.passed
}

// latest returns the latest stamp, believed or not.
func (r *runner) latest() instant {
	if n := len(r.queue); n > 0 {
		return max(r.passed, r.queue[n-1].at)
	}
	return r.passed
}

// settledUntil returns the time up to which no further reading is expected.
func (r *runner) settledUntil(closing Closing) instant {
	switch last := r.frontier(); {
	case closing == Final:
		return r.lastRow(r.latest())
	case closing == EndOfFile:
		return r.lastRow(last)
	case slices.Min(r.newest(last, false)) >= last:
		return last
	default:
		return last - 1
	}
}

// outsideSilence moves a time in a long silence back to its start. The sensor
// skips such a silence whole, as predict does, once the step after it can close.
func (r *runner) outsideSilence(until instant) instant {
	n, before := r.upTo(r.floor(until)), r.passed
	if n > 0 {
		before = max(before, r.queue[n-1].at)
	}
	if n < len(r.queue) && r.ceil(r.queue[n].at).sub(before) > features.MaxSilence {
		return min(until, r.ceil(before))
	}
	return until
}

// lastRow returns how far predict would go in a file that ends at last.
func (r *runner) lastRow(last instant) instant {
	if end := r.ceil(last); r.complete(r.newest(last, false), end, last) {
		return end
	}
	return last
}

// newest returns, by signal, the stamp of the latest reading up to a time, with or without the blank ones.
func (r *runner) newest(until instant, blanks bool) []instant {
	newest := slices.Clone(r.given)
	for _, reading := range r.queue[:r.upTo(until)] {
		if blanks || !reading.blank {
			newest[reading.source.signal] = max(newest[reading.source.signal], reading.at)
		}
	}
	return newest
}

// complete reports whether no signal that was alive at last has another reading due by end.
func (r *runner) complete(newest []instant, end, last instant) bool {
	for i, signal := range r.model.Plan.Signals {
		interval := signal.Interval.Std()
		if last.sub(newest[i]) <= max(2*interval, signal.MaxGap.Std()) && newest[i].add(interval-interval/10) <= end {
			return false
		}
	}
	return true
}

// liveUntil returns how far the steps have come at now. One that has ended counts
// once it is complete, or else after the wait, so that a slow logger causes no flicker.
func (r *runner) liveUntil(now instant, wait time.Duration) instant {
	horizon, heard := now.add(-wait), r.newest(now, true)
	for n := r.upTo(now); n > 0 && r.ceil(r.queue[n-1].at) > horizon; {
		end := r.ceil(r.queue[n-1].at)
		if end <= now && r.complete(heard, end, end) {
			return end
		}
		n = r.upTo(r.floor(end - 1))
	}
	return max(horizon, r.firstStep())
}

// readingsUntil returns how far the steps are complete by the readings' own clock.
func (r *runner) readingsUntil(now instant, wait time.Duration) instant {
	last := max(r.frontier(), r.cursor)
	until := r.ceil(last)
	if !r.complete(r.newest(last, true), until, last) {
		until = last - 1
	}
	return max(min(until, r.liveUntil(now, wait)), r.firstStep())
}

// firstStep returns the end of a new sensor's first step, which answers while it
// is still open so that the first readings show at once. Otherwise it returns never.
func (r *runner) firstStep() instant {
	if r.closed != never || len(r.queue) == 0 {
		return never
	}
	return r.ceil(r.queue[0].at)
}
