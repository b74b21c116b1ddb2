package features

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

const (
	runMargin = 3 // a limit is this many times the longest ordinary run

	minStuck              = time.Hour
	minStuckIntervals     = 6
	minSaturatedIntervals = 3

	runChance        = 1e-9 // of a run of the stuck limit, were repeats independent
	maxChanceRepeats = 0.1  // a probe that repeats more of its readings is coarse, and rests in quiet hours
	flickerShare     = 0.1  // of the median change between readings

	// Saturation is learnt from this many runs below the top, at this many values. The
	// top of a switch, or of a probe that hardly moves, is no end of its scale.
	minSaturationRuns, minSaturationValues = 20, 10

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
			runs[len(runs)-1].length += repeatTime(s.times[i].Sub(s.times[i-1]), s.interval())
		} else {
			runs = append(runs, plateau{value: s.values[i]})
		}
	}
	return runs
}

// covered returns the time that the readings cover, without gaps.
func (s *series) covered() time.Duration {
	return time.Duration(min(float64(len(s.times))*float64(s.interval()), float64(100*timeline.MaxDuration)))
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
		lengths[i] = min(r.length, timeline.MaxDuration)
	}
	limit := max(floor, runMargin*quantile(lengths, 0.9))
	for _, length := range lengths {
		if length <= limit {
			limit = max(limit, runMargin*length)
		}
	}
	return min(limit, timeline.MaxDuration)
}

func (s *series) stuckLimit(runs []plateau) time.Duration {
	// The floor comes last, so that a short failure in training does not raise the limit.
	limit := max(ordinaryLimit(runs, s.leastRun()), min(s.unlikelyRun(len(runs)), s.longRun()))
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
	return min(limit, timeline.MaxDuration)
}

// leastRun is the run that any signal may have. Noise never repeats a whole spectrum.
func (s *series) leastRun() time.Duration {
	if s.signal.IsSpectrum() {
		return s.interval() + s.interval()/2
	}
	return minSaturatedIntervals * s.interval()
}

// longRun is the run that no signal has by chance, unless its training shows such runs.
func (s *series) longRun() time.Duration {
	return min(max(minStuck, minStuckIntervals*s.interval()), timeline.MaxDuration)
}

// unlikelyRun returns the run that chance gives with the probability runChance, at
// the signal's own rate of repeats. It is no shorter than a reading is held.
func (s *series) unlikelyRun(runs int) time.Duration {
	rate := float64(len(s.repeats)-runs+1) / float64(len(s.repeats)+1)
	repeats := math.Ceil(math.Log(runChance) / math.Log(rate))
	switch {
	case rate > maxChanceRepeats:
		return timeline.MaxDuration
	case s.signal.IsSpectrum() && runs == len(s.repeats):
		repeats = 1
	}
	return max(minHold, time.Duration(min(repeats*float64(s.interval()), float64(timeline.MaxDuration))))
}

// calmLimit returns a band far narrower than the usual change between readings,
// and for how long a level may stay in it. A frozen output whose last digit still
// flickers does. Runs of equal readings are left to the stuck limit.
func (s *series) calmLimit(stuck time.Duration) (flicker float64, limit datasets.Duration) {
	changes := make([]float64, len(s.values)-1)
	for i := range changes {
		changes[i] = math.Abs(s.values[i+1] - s.values[i])
	}
	// The level of a spectrum is a mean, in which the flicker of its wavelengths cancels.
	if flicker = flickerShare * quantile(changes, 0.5) / math.Sqrt(float64(s.signal.width())); flicker == 0 {
		return 0, 0
	}
	var longest, length time.Duration
	anchor, flickers := s.values[0], false
	for i := 1; i < len(s.values); i++ {
		length += repeatTime(s.times[i].Sub(s.times[i-1]), s.interval())
		flickers = flickers || !s.repeats[i]
		if math.Abs(s.values[i]-anchor) > flicker {
			anchor, length, flickers = s.values[i], 0, false
		}
		if flickers {
			longest = max(longest, min(length, timeline.MaxDuration))
		}
	}
	return flicker, datasets.Duration(min(max(runMargin*longest, stuck, s.longRun()), timeline.MaxDuration))
}

// saturation returns the top of the training range, and for how long a reading
// may stay there or above.
func (s *series) saturation(runs []plateau) (ceiling float64, limit datasets.Duration) {
	ceiling = slices.Max(s.values)
	below := filter(runs, func(r plateau) bool { return r.value < ceiling })
	distinct := map[float64]bool{}
	for i := 0; i < len(below) && len(distinct) < minSaturationValues; i++ {
		distinct[below[i].value] = true
	}
	if len(below) < minSaturationRuns || len(distinct) < minSaturationValues {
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
	stuckAt, stuck := map[float64]bool{}, s.signal.Checks.StuckAfter.Std()
	for _, r := range runs {
		if stuck > 0 && r.length > stuck {
			stuckAt[r.value] = true // such as an error code, which says nothing of the water
		}
	}
	others := filter(s.values, func(v float64) bool { return v != 0 && !stuckAt[v] })
	if len(others) == 0 || quantile(others, 0.01) < 0 {
		return 0
	}
	episodes := len(filter(runs, func(r plateau) bool { return r.value == 0 }))
	zeroShare := float64(len(filter(s.values, func(v float64) bool { return v == 0 }))) / float64(len(s.values))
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
