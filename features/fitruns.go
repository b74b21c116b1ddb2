package features

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

const (
	runMargin = 3 // a limit is this many times the longest ordinary run

	minStuck              = time.Hour
	minStuckIntervals     = 6
	minSaturatedIntervals = 3

	// Something that happens this often, and on every other day, is how the plant works.
	minHabit = 3
)

// plateau is a run of equal readings.
type plateau struct {
	value  float64
	length time.Duration
}

func (s *series) runs() []plateau {
	var runs []plateau
	for i, repeat := range s.repeats {
		if repeat {
			runs[len(runs)-1].length += repeatTime(s.times[i].sub(s.times[i-1]), s.interval())
		} else {
			runs = append(runs, plateau{value: s.values[i]})
		}
	}
	return runs
}

// covered returns the time that the readings cover, without gaps.
func (s *series) covered() time.Duration {
	return time.Duration(min(float64(len(s.times))*float64(s.interval()), float64(100*maxDuration)))
}

// habitual reports whether that many episodes are routine, as the rests of a pump are.
func (s *series) habitual(episodes int) bool {
	return episodes >= minHabit && episodes >= int(s.covered()/(2*day))
}

// ordinaryLimit returns the least limit, from floor up, that is runMargin times
// every run below it. A probe that was stuck in training leaves a run far longer
// than all others, which so does not count as ordinary.
func ordinaryLimit(runs []plateau, floor time.Duration) time.Duration {
	lengths := make([]time.Duration, len(runs))
	for i, r := range runs {
		lengths[i] = min(r.length, maxDuration)
	}
	limit := max(floor, runMargin*quantile(lengths, 0.9))
	for _, length := range lengths {
		if length <= limit {
			limit = max(limit, runMargin*length)
		}
	}
	return min(limit, maxDuration)
}

func (s *series) stuckLimit(runs []plateau) time.Duration {
	// The floor comes last, so that a short failure in training does not raise the limit.
	limit := max(ordinaryLimit(runs, minSaturatedIntervals*s.interval()), minStuck, minStuckIntervals*s.interval())
	// Long runs at one and the same value may be a habit, or a signal that mostly rests.
	byValue := map[float64][]plateau{}
	for _, r := range runs {
		if r.length > limit/runMargin {
			byValue[r.value] = append(byValue[r.value], r)
		}
	}
	for _, long := range byValue {
		var total time.Duration
		for _, r := range long {
			total += r.length
		}
		if s.habitual(len(long)) || len(long) > 1 && total > s.covered()/2 {
			limit = max(limit, ordinaryLimit(long, 0))
		}
	}
	return min(limit, maxDuration)
}

// saturation returns the top of the training range, and for how long a reading
// may stay there or above.
func (s *series) saturation(runs []plateau) (ceiling float64, limit datasets.Duration) {
	const enoughRuns = 20
	ceiling = slices.Max(s.values)
	below := filter(runs, func(r plateau) bool { return r.value < ceiling })
	if len(below) < enoughRuns {
		return 0, 0
	}
	// A flow that sits at its maximum every day is a pump at work.
	if s.signal.Role == RoleFlow && s.habitual(len(runs)-len(below)) {
		return 0, 0
	}
	return ceiling, datasets.Duration(ordinaryLimit(below, minSaturatedIntervals*s.interval()))
}

// zeroLimit returns the level from which a fall to exactly zero is an outage, or
// 0 where zero is an ordinary value of the signal.
func (s *series) zeroLimit(runs []plateau, noise float64) float64 {
	others := slices.DeleteFunc(slices.Clone(s.values), func(v float64) bool { return v == 0 })
	if len(others) == 0 || quantile(others, 0.01) < 0 {
		return 0
	}
	episodes := len(filter(runs, func(r plateau) bool { return r.value == 0 }))
	zeroShare := 1 - float64(len(others))/float64(len(s.values))
	low, nearZero := quantile(others, 0.05), quantile(others, 0.5)/20
	if s.interval() > slowInterval { // no fall looks sudden, so zero must be far off
		nearZero = quantile(others, 0.5) / 3
	}
	// A signal that often rests at zero, or that comes near it by itself, has not failed there.
	if zeroShare > 0.5 || zeroShare > 0.05 && s.habitual(episodes) || low < nearZero {
		return 0
	}
	return max(low/2, min(defaultThreshold*noise, low))
}
