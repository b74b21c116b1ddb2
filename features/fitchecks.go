package features

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/internal/sums"
)

const (
	defaultThreshold = 3

	windowIntervals = 4
	minWindow       = 6 * time.Minute
	maxWindow       = 30 * time.Minute

	noiseMargin = 1.5  // the floor of the MAD, in usual deviations
	rangeFloor  = 0.02 // and as a share of the daily range

	// A jump is at least this many noise floors, and the lesser of these shares.
	jumpFloors     = 4
	jumpRangeShare = 0.5
	jumpLevelShare = 0.12
)

// fitChecks learns the limits of the series' signal. One that never changed in
// training shows nothing to learn from, and gets no checks.
func (s *series) fitChecks(cleaning Cleaning) {
	if cleaning.Disabled || s.constant() {
		return
	}
	c := &s.signal.Checks
	window := cmp.Or(cleaning.Window, min(max(windowIntervals*s.interval(), minWindow), maxWindow))
	dailyRange, resolution := s.dailyRange(), s.resolution()
	noise := s.noise(window, rangeFloor*dailyRange)
	floor := max(sums.Mean(noise), resolution)
	if cleaning.wants(FaultSpike) && (detect.MinWindowReadings-1)*s.interval() <= detect.Reach(window) {
		c.Window, c.Threshold = datasets.Duration(window), cmp.Or(cleaning.Threshold, defaultThreshold)
		for _, level := range noise {
			c.Noise = append(c.Noise, max(level, resolution))
		}
	}
	// Pumps and gates make a flow jump, and a slow logger makes everything jump.
	if cleaning.wants(FaultJump) && s.signal.Role != RoleFlow && s.interval() <= detect.MaxJumpGap/2 {
		level := math.Abs(quantile(slices.Clone(s.values), 0.5))
		c.MinJump = min(maxValue, max(jumpFloors*floor, min(jumpRangeShare*dailyRange, jumpLevelShare*level)))
	}
	runs := s.runs()
	if cleaning.wants(FaultStuck) {
		c.StuckAfter = datasets.Duration(s.stuckLimit(runs))
		c.CalmBand, c.CalmAfter = s.calmLimit(c.StuckAfter.Std())
	}
	if cleaning.wants(FaultSaturated) && !s.signal.IsSpectrum() {
		c.Ceiling, c.SaturatedAfter = s.saturation(runs)
	}
	zero := s.zeroLimit(runs, floor)
	if cleaning.wants(FaultZero) {
		c.OutageBelow = zero
	}
	s.fitRanges(zero > 0)
	c.Shape = fitShape(s.outlines)
}

func (c Cleaning) wants(check Fault) bool { return !slices.Contains(c.Skip, string(check)) }

// resolution returns a low quantile of the changes between readings. One that
// is undone at once may be a spike, and counts only where there is no other.
func (s *series) resolution() float64 {
	var lasting, undone []float64
	for i := 1; i < len(s.values); i++ {
		change := min(maxValue, math.Abs(s.values[i]-s.values[i-1]))
		switch {
		case change == 0:
		case i+1 < len(s.values) && s.values[i+1] == s.values[i-1], i > 1 && s.values[i] == s.values[i-2]:
			undone = append(undone, change)
		default:
			lasting = append(lasting, change)
		}
	}
	if len(lasting) > 0 {
		return quantile(lasting, 0.1)
	}
	return min(quantile(undone, 0.1), math.Abs(quantile(slices.Clone(s.values), 0.5))/10)
}

// noise returns, by level, the floor of the MAD: the usual deviation from the
// window's median, which includes the lag of the median on an ordinary slope.
func (s *series) noise(window time.Duration, floor float64) []float64 {
	const z75, z95 = 1.150, 1.960 // quantiles of |x| for a standard normal x
	count := detect.LevelCount(s.signal.width())
	h := detect.NewSpikeFilter(window, make([]float64, count), 0)
	deviations := make([][]float64, count)
	for i, t := range s.times {
		if h.Add(t, s.levelsAt(i), nil) {
			for k := range count {
				deviations[k] = append(deviations[k], h.Deviation(k))
			}
		}
	}
	noise := make([]float64, count)
	for k, d := range deviations {
		usual := quantile(d, 0.95) / z95
		// More than one outlier in twenty is a dirty probe, but in a flow it is a pump.
		if s.signal.Role != RoleFlow {
			usual = min(usual, 3*quantile(d, 0.75)/z75)
		}
		noise[k] = min(maxValue, max(noiseMargin*usual, floor))
	}
	return noise
}
