package features

import (
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
)

// maxPatchedShare is the most of a spectrum's wavelengths that may be interpolated.
const maxPatchedShare = 0.05

// cleaner runs one signal's readings through the checks and the local filter.
type cleaner struct {
	signal  *Signal
	exclude exclusions
	filter  hampel
	levels  []float64
	run     run
}

// run follows how long a signal has repeated one reading.
type run struct {
	Reading numbers       `json:"reading"` // empty before the first
	Start   instant       `json:"start"`
	Last    instant       `json:"last"`
	Length  time.Duration `json:"length"` // without gaps
	Outage  bool          `json:"outage"` // it is a run of zeros that began with a sudden fall
}

func newCleaner(signal *Signal, exclude exclusions) cleaner {
	levels := levelCount(signal.width())
	return cleaner{
		signal:  signal,
		exclude: exclude,
		filter:  newHampel(&signal.Checks, levels, len(signal.Wavelengths)),
		levels:  make([]float64, levels),
	}
}

// screen runs the checks that need no earlier reading, and patches a spectrum in place.
func (c *cleaner) screen(t instant, reading []float64) (fault Fault, patched bool) {
	if c.exclude.contain(t) {
		return FaultExcluded, false
	}
	low, high := c.signal.bounds()
	holes, cause := 0, FaultIncomplete
	for j, v := range reading {
		if v >= low && v <= high {
			continue
		}
		if isNumber(v) {
			cause = FaultRange
		}
		reading[j] = math.NaN()
		holes++
	}
	switch {
	case holes == 0:
		return "", false
	case c.signal.Checks.Patch && float64(holes) <= maxPatchedShare*float64(len(reading)) && patch(reading, c.signal.Wavelengths):
		return "", true
	}
	return cause, false
}

// flatline returns the fault of a screened reading that has stopped following the water.
func (c *cleaner) flatline(t instant, reading []float64) Fault {
	checks := &c.signal.Checks
	levelsOf(c.levels, reading)
	if slices.Equal(reading, c.run.Reading) {
		c.run.Length += repeatTime(t.sub(c.run.Last), c.signal.Interval.Std())
	} else {
		c.run.Outage = checks.Zero > 0 && allZero(reading) && (len(c.run.Reading) == 0 || mean(c.run.Reading) > checks.Zero)
		c.run.Reading, c.run.Start, c.run.Length = append(c.run.Reading[:0], reading...), t, 0
	}
	c.run.Last = t
	switch {
	case c.run.Outage:
		return FaultZero
	case checks.Saturated > 0 && c.run.Length > checks.Saturated.Std() && reading[0] >= checks.Ceiling:
		return FaultSaturated
	case checks.Stuck > 0 && c.run.Length > checks.Stuck.Std():
		return FaultStuck
	}
	return ""
}

// repeatTime is what a repeated reading adds to a run: a gap adds little.
func repeatTime(elapsed, interval time.Duration) time.Duration {
	return min(elapsed, interval+interval/2)
}

// despike reports whether the reading that flatline saw last is a spike, and
// replaces it unless the signal is a reference.
func (c *cleaner) despike(t instant, reading []float64) bool {
	checks := &c.signal.Checks
	switch {
	case checks.Window == 0 || !c.filter.add(t, c.levels, reading):
		return false
	case c.signal.Reference:
		return c.filter.isSpike(grossFactor * checks.Threshold)
	case c.filter.isSpike(checks.Threshold):
		c.filter.replace(reading)
		return true
	}
	return false
}

func (s *Signal) bounds() (low, high float64) {
	low, high = -maxValue, maxValue
	if s.Min != nil {
		low = max(low, *s.Min)
	}
	if s.Max != nil {
		high = min(high, *s.Max)
	}
	return low, high
}

// patch interpolates the holes of a spectrum, unless one lies at an edge.
func patch(spectrum, wavelengths []float64) bool {
	if math.IsNaN(spectrum[0]) || math.IsNaN(spectrum[len(spectrum)-1]) {
		return false
	}
	left := 0
	for right, v := range spectrum {
		if math.IsNaN(v) {
			continue
		}
		for j := left + 1; j < right; j++ {
			share := (wavelengths[j] - wavelengths[left]) / (wavelengths[right] - wavelengths[left])
			spectrum[j] = spectrum[left] + share*(v-spectrum[left])
		}
		left = right
	}
	return true
}

func allZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 0 })
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }

// exclusions are periods in time order that do not overlap.
type exclusions []struct{ start, end instant }

func newExclusions(periods []datasets.Period) exclusions {
	e := make(exclusions, len(periods))
	for i, period := range periods {
		e[i].start, e[i].end = nearestInstant(period.Start), nearestInstant(period.End)
	}
	return e
}

func (e exclusions) contain(t instant) bool {
	i := sort.Search(len(e), func(i int) bool { return e[i].end > t })
	return i < len(e) && e[i].start <= t
}
