package detect

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/features/internal/timeline"
)

// The least readings that a window needs, and the most that it holds.
const (
	MinWindowReadings = 3
	MaxWindowReadings = 255
)

const (
	// A change continues a front if it is within these multiples of the change before.
	minFrontRatio, maxFrontRatio = 0.5, 3

	// Rain dilutes at most this many times from one spectrum to the next.
	maxDilution = 2
)

// SpikeFilter is a causal Hampel filter that lets fronts pass.
type SpikeFilter struct {
	// A row of the window is the levels of an unfiltered reading, and then, where
	// it may have to stand in for a spike, its spectrum.
	Window timeline.Queue

	reach   time.Duration
	noise   []float64
	medians [spectrumParts]float64
	scratch []float64
}

// NewSpikeFilter takes the floor of the MAD for each level, and the number of
// wavelengths to keep for Replace.
func NewSpikeFilter(window time.Duration, noise []float64, wavelengths int) SpikeFilter {
	return SpikeFilter{Window: timeline.Queue{Width: len(noise) + wavelengths}, reach: Reach(window), noise: noise}
}

// Reach returns how old a reading in a window may be, allowing for stamps that jitter.
func Reach(window time.Duration) time.Duration { return window + window/20 }

// Add takes a reading into the window, and reports whether there are enough to judge it.
func (f *SpikeFilter) Add(t timeline.Instant, levels, reading []float64) bool {
	for f.Window.Len() >= MaxWindowReadings || f.Window.Len() > 0 && t.Sub(f.Window.Time(0)) > f.reach {
		f.Window.Pop()
	}
	row := f.Window.Push(t)
	copy(row[copy(row, levels):], reading)
	return f.Window.Len() >= MinWindowReadings
}

// Deviation returns how far level k of the newest reading is from its median.
func (f *SpikeFilter) Deviation(k int) float64 {
	f.scratch = f.scratch[:0]
	for i := range f.Window.Len() {
		f.scratch = append(f.scratch, f.Window.Row(i)[k])
	}
	f.medians[k] = Median(f.scratch)
	return math.Abs(f.back(0)[k] - f.medians[k])
}

// back returns the levels of the reading that came n before the newest.
func (f *SpikeFilter) back(n int) []float64 {
	return f.Window.Row(f.Window.Len() - 1 - n)[:len(f.noise)]
}

// IsSpike reports whether any level of the newest reading is further than
// threshold·MAD from its median, without being part of a front.
func (f *SpikeFilter) IsSpike(threshold float64) bool {
	spike := false
	for k, floor := range f.noise {
		deviation := f.Deviation(k)
		if deviation > threshold*floor && deviation > threshold*MAD(f.scratch, f.medians[k]) && !f.continuesFront(k) {
			spike = true // the loop goes on, for the medians of the other levels
		}
	}
	return spike && !f.keepsShape(threshold)
}

// keepsShape reports whether the newest spectrum is the one before it, diluted.
// Rain does that, whereas a bubble or a rag adds a shape of its own.
func (f *SpikeFilter) keepsShape(threshold float64) bool {
	if len(f.noise) < spectrumParts {
		return false
	}
	old, newest := f.back(1), f.back(0)
	factor := floats.Dot(old, newest) / floats.Dot(old, old)
	for k, floor := range f.noise {
		if math.Abs(old[k]-f.medians[k]) > threshold*floor || math.Abs(newest[k]-factor*old[k]) > threshold*floor {
			return false
		}
	}
	return factor >= 1.0/maxDilution && factor < 1
}

func (f *SpikeFilter) continuesFront(k int) bool {
	older, old, newest := f.back(2)[k], f.back(1)[k], f.back(0)[k]
	ratio := (newest - old) / (old - older)
	return ratio >= minFrontRatio && ratio <= maxFrontRatio
}

// Replace overwrites the reading that IsSpike has just found: a scalar with the
// median, and a spectrum with the earlier one nearest to the medians, so that it
// keeps a measured shape.
func (f *SpikeFilter) Replace(reading []float64) {
	if len(reading) == 1 {
		reading[0] = f.medians[0]
		return
	}
	best, levels := math.Inf(1), len(f.noise)
	for i := range f.Window.Len() - 1 {
		row := f.Window.Row(i)
		if distance := floats.Distance(row[:levels], f.medians[:levels], 1); distance < best {
			best = distance
			copy(reading, row[levels:])
		}
	}
}
