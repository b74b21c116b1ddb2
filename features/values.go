package features

import (
	"math"
	"slices"
)

// maxValue bounds readings, so that no sum or square of them overflows.
const maxValue = 1e100

// isNumber is false for NaN, infinities and absurd magnitudes, which all count as missing.
func isNumber(v float64) bool { return math.Abs(v) <= maxValue }

func fill(values []float64, v float64) {
	for i := range values {
		values[i] = v
	}
}

func filter[T any](items []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// quantile sorts the values, and returns the least with a share q at or below it; 0 for none.
func quantile[T ~float64 | ~int64](values []T, q float64) T {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[max(0, int(math.Ceil(q*float64(len(values))))-1)]
}
