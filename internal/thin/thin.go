// Package thin picks a few of many items, in their order.
package thin

import (
	"math"
	"slices"
)

// Evenly returns at most limit of the items, spread evenly, and all for a limit of 0.
// The picks are staggered by the golden ratio, because a fixed stride that
// divides a day would see only a few hours of it.
func Evenly[T any](items []T, limit int) []T {
	if limit <= 0 || len(items) <= limit {
		return items
	}
	thinned := make([]T, limit)
	for i := range thinned {
		from, to := i*len(items)/limit, (i+1)*len(items)/limit
		_, stagger := math.Modf(float64(i) * math.Phi)
		thinned[i] = items[from+int(stagger*float64(to-from))]
	}
	return thinned
}

// KeepingPeaks returns at most limit of the items. Of each stretch it keeps those
// with the lowest and the highest of each value, so that a chart loses no peak.
func KeepingPeaks[T any, V ~float64](items []T, limit int, values ...func(T) V) []T {
	if len(items) <= limit {
		return slices.Clone(items)
	}
	stretches := limit / (2 * len(values))
	var kept []T
	for s := range stretches {
		stretch := items[s*len(items)/stretches : (s+1)*len(items)/stretches]
		var peaks []int
		for _, value := range values {
			lowest, highest := extremes(stretch, value)
			peaks = append(peaks, lowest, highest)
		}
		slices.Sort(peaks)
		for _, i := range slices.Compact(peaks) {
			kept = append(kept, stretch[i])
		}
	}
	return kept
}

// extremes passes over NaN, unless there is nothing else.
func extremes[T any, V ~float64](items []T, value func(T) V) (lowest, highest int) {
	low, high := V(math.Inf(1)), V(math.Inf(-1))
	for i, item := range items {
		v := value(item)
		if v < low {
			lowest, low = i, v
		}
		if v > high {
			highest, high = i, v
		}
	}
	return lowest, highest
}
