// Package hours treats the day as a circle: the parts that no sample comes from, and its harmonics.
package hours

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/lists"
)

const (
	day        = 24 * time.Hour
	slot       = 15 * time.Minute
	slots      = int(day / slot)
	longestGap = int(6 * time.Hour / slot) // that the samples on both sides still speak for
	margin     = 2                         // slots, that a sample speaks for beyond its own

	spansPerStray, mostStrays = 40, 2
)

// Long is the length beyond which a composite says little about any one of its hours.
const Long = 4 * time.Hour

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

// Unsampled returns the gaps of more than six hours between the spans, less half an
// hour on each side. They start within the day, on its quarter hours. A stray or two
// among many spans close no gap, and nor do long spans among mostly short ones.
func Unsampled(sampled []Span) []Span {
	if short := lists.Only(sampled, func(s Span) bool { return s.To-s.From <= Long }); 2*len(short) > len(sampled) {
		sampled = short
	}
	spoken := spokenFor(sampled, min(mostStrays, len(sampled)/spansPerStray))
	twoDays := slices.Concat(spoken[:], spoken[:])
	var gaps []Span
	for i := range spoken {
		if length := 1 + slices.Index(twoDays[i+1:], true); spoken[i] && length > longestGap {
			from := time.Duration((i+margin)%slots) * slot
			gaps = append(gaps, Span{From: from, To: from + time.Duration(length-2*margin)*slot})
		}
	}
	return gaps
}

// spokenFor marks the slots that lie in no stretch of six hours with at most that many spans.
func spokenFor(sampled []Span, strays int) (spoken [slots]bool) {
	var covering, starting [slots]int
	for _, span := range sampled {
		first := int(span.From.Round(slot)/slot)%slots + slots
		length := int((span.To.Round(slot) - span.From.Round(slot)) / slot)
		starting[first%slots]++
		for i := range min(length+1, slots) {
			covering[(first+i)%slots]++
		}
	}
	for i := range spoken {
		spoken[i] = true
	}
	for first, count := range covering {
		for i := 1; i < longestGap; i++ {
			count += starting[(first+i)%slots]
		}
		for i := 0; count <= strays && i < longestGap; i++ {
			spoken[(first+i)%slots] = false
		}
	}
	return spoken
}

// Chord returns the line that cuts the span off the circle of the day: the time at
// the angle θ lies between From and To where normal · (sin θ, cos θ) > distance.
func (s Span) Chord() (normal [2]float64, distance float64) {
	const rounding = 1e-9 // keeps the ends themselves out
	radians := func(d time.Duration) float64 { return 2 * math.Pi * float64(d) / float64(day) }
	normal[0], normal[1] = math.Sincos(radians(s.From+s.To) / 2)
	return normal, math.Cos(radians(s.To-s.From)/2) + rounding
}
