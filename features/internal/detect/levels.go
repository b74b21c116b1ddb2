// Package detect finds spikes and jumps in the readings of one signal, as they come.
// A reading is a scalar or a spectrum, and is judged by its levels.
package detect

import (
	"math"
	"slices"

	"github.com/softsensor/softsensor/internal/sums"
)

// A spectrum is judged by the means of this many parts.
const spectrumParts = 4

// LevelCount returns the number of levels of a reading with that many values.
func LevelCount(width int) int { return min(width, spectrumParts) }

// Levels writes the mean of each part of a reading. A scalar is its own only part.
func Levels(dst, reading []float64) {
	for k := range dst {
		dst[k] = partMean(reading, k)
	}
}

// Level returns the mean of a reading's levels.
func Level(reading []float64) float64 {
	sum, parts := 0.0, LevelCount(len(reading))
	for k := range parts {
		sum += partMean(reading, k)
	}
	return sum / float64(parts)
}

func partMean(reading []float64, k int) float64 {
	parts := LevelCount(len(reading))
	return sums.Mean(reading[k*len(reading)/parts : (k+1)*len(reading)/parts])
}

// Median sorts the values, of which there is at least one.
func Median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// MAD returns 1.4826 times the median distance of the values from centre, and overwrites them.
func MAD(values []float64, centre float64) float64 {
	const toSD = 1.4826
	for i, v := range values {
		values[i] = math.Abs(v - centre)
	}
	return toSD * Median(values)
}
