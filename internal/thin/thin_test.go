package thin

import (
	"math"
	"slices"
	"testing"
)

func TestEvenlySeesEveryHourThoughItsStrideIsADay(t *testing.T) {
	hours := make([]int, 2400)
	for i := range hours {
		hours[i] = i % 24
	}
	picked := Evenly(hours, 100)
	if seen := slices.Compact(slices.Sorted(slices.Values(picked))); len(picked) != 100 || len(seen) != 24 {
		t.Errorf("%d picks see %d hours", len(picked), len(seen))
	}
}

func TestKeepingPeaksKeepsTheExtremesInOrder(t *testing.T) {
	values := make([]float64, 10_000)
	values[1200], values[1234], values[8765] = math.NaN(), 9, -9
	kept := KeepingPeaks(values, 100, func(v float64) float64 { return v })
	if high, low := slices.Index(kept, 9), slices.Index(kept, -9); len(kept) > 100 || high < 0 || low < high {
		t.Errorf("%d kept, the peak at %d and the dip at %d", len(kept), high, low)
	}
}
