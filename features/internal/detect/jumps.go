package detect

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/features/internal/timeline"
)

// MaxJumpGap is the longest gap that a jump is found across. In a longer one the water itself may have changed.
const MaxJumpGap = 30 * time.Minute

const (
	jumpReadings = 5         // in the running median, which spikes do not move
	jumpSettles  = time.Hour // sudden steps closer than this are one visit to the probe
	jumpShare    = 0.75      // of a shift that one step must make; a front takes several
	jumpScatter  = 0.15      // of a shift by which the readings after it may scatter
)

// JumpFinder finds the lasting shift of a probe that was cleaned or recalibrated.
// It compares the level before a spell of sudden steps with the level after it,
// so a probe that is taken out and reads as before once it is back has not jumped.
type JumpFinder struct {
	Times  [jumpReadings]timeline.Instant `json:"times"`
	Levels [jumpReadings]float64          `json:"levels"`
	Seen   int                            `json:"seen"` // up to jumpReadings
	Level  float64                        `json:"level"`

	Disturbed bool             `json:"disturbed"`
	Start     timeline.Instant `json:"start"`
	End       timeline.Instant `json:"end"`
	Before    float64          `json:"before"`
	After     float64          `json:"after"`
	Largest   float64          `json:"largest"` // step
	Scatter   float64          `json:"scatter"` // of the readings behind After
}

// Jump is a shift that began at Start and was complete at End.
type Jump struct {
	Start, End timeline.Instant
	Size       float64
}

// Valid reports whether a finder that was read from a file is safe to use.
func (f *JumpFinder) Valid() bool { return f.Seen >= 0 && f.Seen <= jumpReadings }

// Add takes the level of a reading, and returns a jump once it has settled.
func (f *JumpFinder) Add(t timeline.Instant, level, limit float64) (found Jump, ok bool) {
	const middle, newest = jumpReadings / 2, jumpReadings - 1
	if f.Seen > 0 && t.Sub(f.Times[newest]) > MaxJumpGap {
		found, ok = f.Settle(limit)
		f.Seen = 0
	}
	copy(f.Times[:], f.Times[1:])
	copy(f.Levels[:], f.Levels[1:])
	f.Times[newest], f.Levels[newest] = t, level
	full := f.Seen == jumpReadings
	f.Seen = min(f.Seen+1, jumpReadings)
	sorted, previous := f.Levels, f.Level
	f.Level = Median(sorted[:])
	switch step := math.Abs(f.Level - previous); {
	case !full:
	case step > limit/2:
		if !f.Disturbed {
			f.Disturbed, f.Start, f.Before, f.Largest = true, f.Times[middle], previous, 0
		}
		f.End, f.After, f.Largest, f.Scatter = f.Times[middle], f.Level, max(f.Largest, step), step
	case f.Disturbed && f.Times[0] <= f.End:
		f.After, f.Scatter = f.Level, sorted[middle+1]-sorted[middle-1]
	case t.Sub(f.End) >= jumpSettles:
		return f.Settle(limit)
	}
	return found, ok
}

// Settle ends a spell of sudden steps, and reports whether it left a jump.
func (f *JumpFinder) Settle(limit float64) (Jump, bool) {
	size := f.After - f.Before
	sudden := f.Largest >= jumpShare*math.Abs(size) && f.Scatter <= jumpScatter*math.Abs(size)
	remains := (f.Level - f.Before) / size
	found := f.Disturbed && math.Abs(size) > limit && sudden && remains > 0.5 && remains < 2
	f.Disturbed = false
	return Jump{f.Start, f.End, size}, found
}
