package features

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	madToSD = 1.4826

	minWindowReadings = 3
	maxWindowReadings = 255

	// A spectrum is judged by the means of this many parts.
	spectrumParts = 4

	// A reference loses only readings this many times further out than a spike.
	grossFactor = 2

	// A change continues a front if it is within these multiples of the change before.
	minFrontRatio, maxFrontRatio = 0.5, 3

	// Rain dilutes at most this many times from one spectrum to the next.
	maxDilution = 2
)

func levelCount(width int) int { return min(width, spectrumParts) }

// partMean returns the mean of part k of a reading. A scalar is its own only part.
func partMean(reading []float64, k int) float64 {
	parts := levelCount(len(reading))
	return mean(reading[k*len(reading)/parts : (k+1)*len(reading)/parts])
}

// levelsOf writes the mean of each part of a reading.
func levelsOf(levels, reading []float64) {
	for k := range levels {
		levels[k] = partMean(reading, k)
	}
}

// levelOf returns the mean of a reading's levels.
func levelOf(reading []float64) float64 {
	sum, parts := 0.0, levelCount(len(reading))
	for k := range parts {
		sum += partMean(reading, k)
	}
	return sum / float64(parts)
}

// hampel is the local filter. A row of its window is the levels of an unfiltered
// reading, and then, where it may have to stand in for a spike, its spectrum.
type hampel struct {
	checks  *Checks
	window  queue
	levels  int
	medians [spectrumParts]float64
	scratch []float64
}

func newHampel(checks *Checks, levels, wavelengths int) hampel {
	return hampel{checks: checks, levels: levels, window: queue{width: levels + wavelengths}}
}

// windowReach allows for stamps that jitter.
func windowReach(window time.Duration) time.Duration { return window + window/20 }

// add takes a reading into the window, and reports whether there are enough to judge it.
func (h *hampel) add(t instant, levels, reading []float64) bool {
	reach := windowReach(h.checks.Window.Std())
	for h.window.Len() >= maxWindowReadings || h.window.Len() > 0 && t.sub(h.window.time(0)) > reach {
		h.window.pop()
	}
	row := h.window.push(t)
	copy(row[copy(row, levels):], reading)
	return h.window.Len() >= minWindowReadings
}

// deviation returns how far level k of the newest reading is from its median.
func (h *hampel) deviation(k int) float64 {
	h.scratch = h.scratch[:0]
	for i := range h.window.Len() {
		h.scratch = append(h.scratch, h.window.row(i)[k])
	}
	newest := h.scratch[len(h.scratch)-1]
	h.medians[k] = median(h.scratch)
	return math.Abs(newest - h.medians[k])
}

// isSpike reports whether any level of the newest reading is further than
// threshold·MAD from its median, without being part of a front.
func (h *hampel) isSpike(threshold float64) bool {
	spike := false
	for k := range h.levels {
		deviation := h.deviation(k)
		if deviation <= threshold*max(h.checks.Noise[k], h.checks.Resolution) {
			continue
		}
		for i, v := range h.scratch {
			h.scratch[i] = math.Abs(v - h.medians[k])
		}
		spike = spike || deviation > threshold*madToSD*median(h.scratch) && !h.continuesFront(k)
	}
	return spike && !h.keepsShape(threshold)
}

// keepsShape reports whether the newest spectrum is the one before it, diluted.
// Rain does that, whereas a bubble or a rag adds a shape of its own.
func (h *hampel) keepsShape(threshold float64) bool {
	if h.levels < spectrumParts {
		return false
	}
	n := h.window.Len()
	old, newest := h.window.row(n - 2)[:h.levels], h.window.row(n - 1)[:h.levels]
	factor := floats.Dot(old, newest) / floats.Dot(old, old)
	for k := range old {
		limit := threshold * max(h.checks.Noise[k], h.checks.Resolution)
		if math.Abs(old[k]-h.medians[k]) > limit || math.Abs(newest[k]-factor*old[k]) > limit {
			return false
		}
	}
	return factor >= 1.0/maxDilution && factor < 1
}

func (h *hampel) continuesFront(k int) bool {
	n := h.window.Len()
	older, old, newest := h.window.row(n - 3)[k], h.window.row(n - 2)[k], h.window.row(n - 1)[k]
	ratio := (newest - old) / (old - older)
	return ratio >= minFrontRatio && ratio <= maxFrontRatio
}

// replace overwrites a spike: a scalar with the median, and a spectrum with the
// earlier one nearest to the medians, so that it keeps a measured shape.
func (h *hampel) replace(reading []float64) {
	if len(reading) == 1 {
		reading[0] = h.medians[0]
		return
	}
	best := math.Inf(1)
	for i := range h.window.Len() - 1 {
		row := h.window.row(i)
		if distance := floats.Distance(row[:h.levels], h.medians[:h.levels], 1); distance < best {
			best = distance
			copy(reading, row[h.levels:])
		}
	}
}

// median sorts the values, of which there is at least one.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// quantile sorts the values, and returns the least with a share q at or below it; 0 for none.
func quantile[T ~float64 | ~int64](values []T, q float64) T {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[max(0, int(math.Ceil(q*float64(len(values))))-1)]
}
