package timeline

import "time"

// Grid is the times Phase + k·Step. With no step, every time is on it.
type Grid struct{ Step, Phase time.Duration }

// Floor returns the last time on the grid at or before t.
func (g Grid) Floor(t Instant) Instant {
	if g.Step == 0 {
		return t
	}
	return t.Add(-((time.Duration(t)-g.Phase)%g.Step + g.Step) % g.Step)
}

// Ceil returns the end of the step that t lies in.
func (g Grid) Ceil(t Instant) Instant {
	if g.Step == 0 {
		return t
	}
	return g.Floor(t - 1).Add(g.Step)
}
