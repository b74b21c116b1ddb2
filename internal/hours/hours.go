// Package hours treats the day as a circle: the parts that no sample comes from, and its harmonics.
package hours

import (
	"fmt"
	"slices"
	"time"
)

const (
	day        = 24 * time.Hour
	slot       = 15 * time.Minute
	slots      = int(day / slot)
	longestGap = int(6 * time.Hour / slot) // that the samples on both sides still speak for
	margin     = 2                         // slots, that a sample speaks for beyond its own
)

// Span is a part of the day, counted from midnight. It may reach into other days.
type Span struct{ From, To time.Duration }

// String writes the span as "16:30 to 07:00".
func (s Span) String() string {
	clock := func(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
	return fmt.Sprintf("%s to %s", clock(s.From), clock(s.To))
}

// Contains reports whether a time of day lies between the ends of a span that starts within the day.
func (s Span) Contains(timeOfDay time.Duration) bool {
	return s.From < timeOfDay && timeOfDay < s.To || timeOfDay+day < s.To
}

// Unsampled returns the gaps of more than six hours between the spans, less half
// an hour on each side. They start within the day, on its quarter hours.
func Unsampled(sampled []Span) []Span {
	var covered [slots]bool
	for _, span := range sampled {
		first, last := int(span.From.Round(slot)/slot), int(span.To.Round(slot)/slot)
		for i := first; i <= min(last, first+slots); i++ {
			covered[(i%slots+slots)%slots] = true
		}
	}
	twoDays := slices.Concat(covered[:], covered[:])
	var gaps []Span
	for i, isCovered := range covered {
		if length := 1 + slices.Index(twoDays[i+1:], true); isCovered && length > longestGap {
			from := time.Duration((i+margin)%slots) * slot
			gaps = append(gaps, Span{From: from, To: from + time.Duration(length-2*margin)*slot})
		}
	}
	return gaps
}
