// Package timeline holds time as a stream counts it: instants, the grid of steps,
// periods, and queues of stamped rows.
package timeline

import (
	"fmt"
	"time"
)

// Instant is a time in nanoseconds since the Unix epoch. The range of stamps is
// such that no difference of two instants overflows, even with MaxDuration added.
type Instant int64

// MaxDuration is the longest time that may be added to an instant.
const MaxDuration = 366 * 24 * time.Hour

const firstYear, lastYear = 1960, 2229

// The range of stamps, from the start of firstYear to the end of lastYear.
const (
	Earliest = Instant(-315_619_200 * time.Second)
	Latest   = Instant(8_204_803_200 * time.Second)
)

// Never lies before every stamp, and Forever after. Saved states hold Never, so its value is fixed.
const (
	Never   = Earliest - Instant(2*MaxDuration)
	Forever = Latest + Instant(2*MaxDuration)
)

// Of returns the instant of a stamp, or an error where that is out of range.
func Of(t time.Time) (Instant, error) {
	instant := Nearest(t)
	if instant < Earliest || instant >= Latest {
		return 0, fmt.Errorf("the time %s is outside the years %d to %d; correct or remove that row", t.Format(time.RFC3339), firstYear, lastYear)
	}
	return instant, nil
}

// Nearest is Of for a time that is only a bound: one out of range moves to just outside it.
func Nearest(t time.Time) Instant {
	switch {
	case t.Before(time.Unix(0, int64(Earliest))):
		return Earliest - 1
	case t.After(time.Unix(0, int64(Latest))):
		return Latest
	}
	return Instant(t.UnixNano())
}

// Add returns t + d.
func (t Instant) Add(d time.Duration) Instant { return t + Instant(d) }

// Sub returns t − u.
func (t Instant) Sub(u Instant) time.Duration { return time.Duration(t - u) }

// In returns t as a time in the zone, and the zero time for Never.
func (t Instant) In(zone *time.Location) time.Time {
	if t == Never {
		return time.Time{}
	}
	return time.Unix(0, int64(t)).In(zone)
}
