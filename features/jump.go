package features

import (
	"math"
	"time"
)

const (
	jumpReadings = 5                // in the running median, which spikes do not move
	jumpSettles  = time.Hour        // sudden steps closer than this are one visit to the probe
	jumpMaxGap   = 30 * time.Minute // across a longer gap the water itself may have changed
	jumpShare    = 0.75             // of a shift that one step must make; a front takes several
)

// jumpFinder finds the lasting shift of a probe that was cleaned or recalibrated.
// It compares the level before a spell of sudden steps with the level after it,
// so a probe that is taken out and reads as before once it is back has not jumped.
type jumpFinder struct {
	Times  [jumpReadings]instant `json:"times"`
	Levels [jumpReadings]float64 `json:"levels"`
	Seen   int                   `json:"seen"` // up to jumpReadings
	Level  float64               `json:"level"`

	Disturbed bool    `json:"disturbed"`
	Start     instant `json:"start"`
	End       instant `json:"end"`
	Before    float64 `json:"before"`
	After     float64 `json:"after"`
	Largest   float64 `json:"largest"`
}

// jump is a shift that began at start and was complete at end.
type jump struct {
	start, end instant
	size       float64
}

// add takes the level of a reading, and returns a jump once it has settled.
func (f *jumpFinder) add(t instant, level, limit float64) (found jump, ok bool) {
	const middle, newest = jumpReadings / 2, jumpReadings - 1
	if f.Seen > 0 && t.sub(f.Times[newest]) > jumpMaxGap {
		found, ok = f.settle(limit)
		f.Seen = 0
	}
	copy(f.Times[:], f.Times[1:])
	copy(f.Levels[:], f.Levels[1:])
	f.Times[newest], f.Levels[newest] = t, level
	comparable := f.Seen == jumpReadings
	f.Seen = min(f.Seen+1, jumpReadings)
	sorted, previous := f.Levels, f.Level
	f.Level = median(sorted[:])
	switch step := math.Abs(f.Level - previous); {
	case !comparable:
	case step > limit/2:
		if !f.Disturbed {
			f.Disturbed, f.Start, f.Before, f.Largest = true, f.Times[middle], previous, 0
		}
		f.End, f.After, f.Largest = f.Times[middle], f.Level, max(f.Largest, step)
	case f.Disturbed && f.Times[0] <= f.End:
		f.After = f.Level
	case t.sub(f.End) >= jumpSettles:
		return f.settle(limit)
	}
	return found, ok
}

// settle ends a spell of sudden steps, and reports whether it left a jump.
func (f *jumpFinder) settle(limit float64) (jump, bool) {
	size := f.After - f.Before
	found := f.Disturbed && math.Abs(size) > limit && f.Largest >= jumpShare*math.Abs(size) &&
		(f.Level-f.Before)/size > 0.5
	f.Disturbed = false
	return jump{f.Start, f.End, size}, found
}
