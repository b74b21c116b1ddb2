package sensor

import (
	"slices"
	"time"
)

// FirstCheck returns the first step of a model's check readings.
func FirstCheck(m *Model) (time.Time, []float64) {
	step := m.checks[0].Steps[0]
	return step.Time, slices.Concat(step.Readings...)
}
