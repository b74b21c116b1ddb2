package hours

import "math"

// Levels is the number of steps from 0 to 1 that Round leaves.
const Levels = 1 << 32

// Round drops the last digits of a harmonic of the time of day, or of a sum of them.
// The day is symmetric, so many values tie, or lie just on a tree's split. Without
// this their rounding errors would pick the branch, and those differ by processor.
func Round(x float64) float64 { return math.RoundToEven(x*Levels) / Levels }
