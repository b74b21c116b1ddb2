package evaluation

import (
	"math"
	"slices"
)

// Thin returns at most limit of the items, spread evenly, and all for a limit of 0.
// The picks are staggered by the golden ratio, because a fixed stride that
// divides a day would see only a few hours of it.
func Thin[T any](items []T, limit int) []T {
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

// Peaks returns at most limit of the items, in order. Of each stretch it keeps
// those with the lowest and the highest of each value, so that a chart loses no peak.
func Peaks[T any](items []T, limit int, values ...func(T) Figure) []T {
	if len(items) <= limit {
		return slices.Clone(items)
	}
	stretches := limit / (2 * len(values))
	var kept []T
	for s := range stretches {
		stretch := items[s*len(items)/stretches : (s+1)*len(items)/stretches]
		var extremes []int
		for _, value := range values {
			lowest, highest := 0, 0
			for i, item := range stretch {
				if value(item).Less(value(stretch[lowest])) {
					lowest = i
				}
				if (-value(item)).Less(-value(stretch[highest])) {
					highest = i
				}
			}
			extremes = append(extremes, lowest, highest)
		}
		slices.Sort(extremes)
		for _, i := range slices.Compact(extremes) {
			kept = append(kept, stretch[i])
		}
	}
	return kept
}
