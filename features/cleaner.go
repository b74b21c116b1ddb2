package features

import (
	"math"

	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

const (
	maxPatchedShare = 0.05 // of a spectrum's wavelengths that may be interpolated
	grossFactor     = 2    // a reference loses only readings this many times further out than a spike
)

// cleaner runs one signal's readings through the checks and the local filter.
type cleaner struct {
	signal  *Signal
	exclude timeline.Periods
	filter  detect.SpikeFilter
	levels  []float64
	outline [maxShapePoints]float64
	run     run
}

func newCleaner(signal *Signal, exclude timeline.Periods) cleaner {
	return cleaner{
		signal:  signal,
		exclude: exclude,
		filter:  detect.NewSpikeFilter(signal.Checks.Window.Std(), signal.Checks.Noise, len(signal.Wavelengths)),
		levels:  make([]float64, detect.LevelCount(signal.width())),
	}
}

// screen runs the checks that need no earlier reading, and patches a spectrum in place.
func (c *cleaner) screen(t timeline.Instant, reading []float64) (fault Fault, patched bool) {
	if c.exclude.Contain(t) {
		return FaultExcluded, false
	}
	low, high := c.signal.bounds()
	holes, cause := 0, FaultIncomplete
	for j, v := range reading {
		if v >= low && v <= high {
			continue
		}
		if isNumber(v) {
			cause = FaultOutOfRange
		}
		reading[j] = math.NaN()
		holes++
	}
	switch checks := &c.signal.Checks; {
	case holes > 0 && !(checks.PatchHoles && float64(holes) <= maxPatchedShare*float64(len(reading)) && patch(reading, c.signal.Wavelengths)):
		return cause, false
	case checks.MaxMagnitude > 0 && math.Abs(detect.Level(reading)) > checks.MaxMagnitude:
		return FaultOutOfRange, false
	}
	return "", holes > 0
}

// despike reports whether a screened reading is a spike, and replaces it
// unless the signal is a reference.
func (c *cleaner) despike(t timeline.Instant, reading []float64) bool {
	checks := &c.signal.Checks
	detect.Levels(c.levels, reading)
	switch {
	case checks.Window == 0 || !c.filter.Add(t, c.levels, reading):
		return false
	case c.signal.Reference:
		return c.filter.IsSpike(grossFactor * checks.Threshold)
	case c.filter.IsSpike(checks.Threshold):
		c.filter.Replace(reading)
		return true
	}
	return false
}

// unusual reports whether a step's value is far from those of the training, in level or in shape.
func (c *cleaner) unusual(value []float64) bool {
	checks := &c.signal.Checks
	return checks.excess(detect.Level(value)) != 0 || checks.Shape != nil && !checks.Shape.fits(value, c.outline[:len(checks.Shape.Mean)])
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
