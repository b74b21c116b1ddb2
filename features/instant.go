package features

import (
	"fmt"
	"math"
	"time"
)

// instant is a time in nanoseconds since the Unix epoch. The range of stamps is
// such that no difference of two instants overflows, even with maxDuration added.
type instant int64

const (
	firstYear, lastYear = 1960, 2229
	maxDuration         = 366 * 24 * time.Hour
)

var (
	earliest = time.Date(firstYear, 1, 1, 0, 0, 0, 0, time.UTC)
	latest   = time.Date(lastYear+1, 1, 1, 0, 0, 0, 0, time.UTC)
	never    = instant(earliest.UnixNano()).add(-2 * maxDuration)
	forever  = instant(latest.UnixNano()).add(2 * maxDuration)
)

func instantOf(t time.Time) (instant, error) {
	if t.Before(earliest) || !t.Before(latest) {
		return 0, fmt.Errorf("the time %s is outside the years %d to %d; correct or remove that row", t.Format(time.RFC3339), firstYear, lastYear)
	}
	return instant(t.UnixNano()), nil
}

// nearestInstant is instantOf for a time that is only a bound.
func nearestInstant(t time.Time) instant {
	switch {
	case t.Before(earliest):
		return instant(earliest.UnixNano()) - 1
	case t.After(latest):
		t = latest
	}
	return instant(t.UnixNano())
}

func (t instant) add(d time.Duration) instant { return t + instant(d) }

func (t instant) sub(u instant) time.Duration { return time.Duration(t - u) }

// in returns the zero time for never.
func (t instant) in(zone *time.Location) time.Time {
	if t == never {
		return time.Time{}
	}
	return time.Unix(0, int64(t)).In(zone)
}

// grid is the times phase + k·step. With no step, every time is on it.
type grid struct{ step, phase time.Duration }

func (p *Plan) grid() grid { return grid{p.Step.Std(), p.Phase.Std()} }

// floor returns the last time on the grid at or before t.
func (g grid) floor(t instant) instant {
	if g.step == 0 {
		return t
	}
	return t.add(-((time.Duration(t)-g.phase)%g.step + g.step) % g.step)
}

// ceil returns the end of the step that t lies in.
func (g grid) ceil(t instant) instant {
	if g.step == 0 {
		return t
	}
	return g.floor(t - 1).add(g.step)
}

// maxValue bounds readings, so that no sum or square of them overflows.
const maxValue = 1e100

// isNumber is false for NaN, infinities and absurd magnitudes, which all count as missing.
func isNumber(v float64) bool { return math.Abs(v) <= maxValue }

func fill(values []float64, v float64) {
	for i := range values {
		values[i] = v
	}
}
