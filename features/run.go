package features

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// collapse is how many times a level must fall between two readings to be an
// outage. Rain takes several readings for that; a unit that is ten times larger does not.
const collapse = 8

// run follows for how long a signal has stopped following the water.
type run struct {
	Reading numbers          `json:"reading"` // the latest; empty before the first
	Last    timeline.Instant `json:"last"`    // its stamp
	Start   timeline.Instant `json:"start"`   // of the readings that equal it
	Length  time.Duration    `json:"length"`  // of those, without gaps

	CalmLevel  float64          `json:"calm_level"` // that the readings have stayed within CalmBand of
	CalmStart  timeline.Instant `json:"calm_start"`
	CalmLength time.Duration    `json:"calm_length"`

	Level   float64 `json:"level"`   // of the latest reading
	Earlier float64 `json:"earlier"` // of the one before, so that the fall back from a spike is no outage
	Outage  bool    `json:"outage"`  // the level fell to nothing at once, and has not come back
}

// follow takes a screened reading, and returns its fault, if any.
func (r *run) follow(signal *Signal, t timeline.Instant, reading []float64) Fault {
	checks, level := &signal.Checks, detect.Level(reading)
	r.Outage = checks.OutageBelow > 0 && level < checks.OutageBelow && (r.Outage && !r.recovers(checks.OutageBelow, level) || r.collapses(signal, t, level))
	if len(r.Reading) == 0 {
		r.Level = level
	}
	r.Earlier, r.Level = r.Level, level
	elapsed := repeatTime(t.Sub(r.Last), signal.Interval.Std())
	if len(r.Reading) > 0 && math.Abs(level-r.CalmLevel) <= checks.CalmBand {
		r.CalmLength += elapsed
	} else {
		r.CalmLevel, r.CalmStart, r.CalmLength = level, t, 0
	}
	if slices.Equal(reading, r.Reading) {
		r.Length += elapsed
	} else {
		r.Reading, r.Start, r.Length = append(r.Reading[:0], reading...), t, 0
	}
	r.Last = t
	switch {
	case r.Outage:
		return FaultZero
	case checks.SaturatedAfter > 0 && r.Length > checks.SaturatedAfter.Std() && reading[0] >= checks.Ceiling:
		return FaultSaturated
	case checks.StuckAfter > 0 && r.Length > checks.StuckAfter.Std(), r.calm(checks):
		return FaultStuck
	}
	return ""
}

// collapses reports whether a level below OutageBelow was reached by a fall to nothing.
// A fall in proportion counts only from a recent reading, and not for a flow, which pumps switch.
func (r *run) collapses(signal *Signal, t timeline.Instant, level float64) bool {
	zero := signal.Checks.OutageBelow
	if len(r.Reading) == 0 {
		return level < zero/collapse
	}
	if level < zero/collapse {
		return max(r.Level, r.Earlier) > zero // a logger that averages writes one reading in between
	}
	return r.Level > zero && signal.Role != RoleFlow && t.Sub(r.Last) <= minHold && level < min(r.Level, r.Earlier)/collapse
}

// recovers reports whether the level rose as suddenly as it fell, if only to a low one.
func (r *run) recovers(zero, level float64) bool {
	return level >= zero/collapse && level > collapse/2*r.Level
}

func (r *run) calm(checks *Checks) bool {
	return checks.CalmAfter > 0 && r.CalmLength > checks.CalmAfter.Std()
}

// since returns when the probe that is now stuck or saturated stopped.
func (r *run) since(signal *Signal) timeline.Instant {
	if r.calm(&signal.Checks) {
		return r.CalmStart
	}
	return r.Start
}

// repeatTime is what a repeated reading adds to a run: a gap adds little.
func repeatTime(elapsed, interval time.Duration) time.Duration {
	return min(elapsed, interval+interval/2)
}
