package datasets

import (
	"slices"
	"time"
)

const (
	intervalTolerance = 0.1 // an interval within this share of the usual one is near it
	regularShare      = 0.8
)

// UsualInterval returns the median time between rising stamps, and whether they
// are regular: at least 80 % of the intervals lie within 10 % of it. Fewer than
// two stamps give 0 and false.
func UsualInterval(times []time.Time) (usual time.Duration, regular bool) {
	if len(times) < 2 {
		return 0, false
	}
	intervals := make([]time.Duration, len(times)-1)
	for i := range intervals {
		intervals[i] = times[i+1].Sub(times[i])
	}
	slices.Sort(intervals)
	usual = intervals[(len(intervals)-1)/2]
	near := 0
	for _, interval := range intervals {
		if float64((interval - usual).Abs()) <= intervalTolerance*float64(usual) {
			near++
		}
	}
	return usual, float64(near) >= regularShare*float64(len(intervals))
}
