package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/lists"
)

// mostDots is the number of samples in a timeline from which they read better as a line.
const mostDots = 400

// highest returns the highest of the figures that are defined, and 0 at least.
func highest(figures ...evaluation.Figure) float64 {
	return float64(slices.Max(append(lists.Only(figures, evaluation.Figure.Defined), 0)))
}

// withBreaks puts a blank item into each long pause of a series, so that no line bridges it.
func withBreaks[T any](series []T, at func(T) float64, blank T) []T {
	if len(series) < 3 {
		return series
	}
	pauses := make([]float64, len(series)-1)
	for i := range pauses {
		pauses[i] = at(series[i+1]) - at(series[i])
	}
	usual, whole := slices.Sorted(slices.Values(pauses))[len(pauses)/2], at(series[len(series)-1])-at(series[0])
	broken := series[:1:1]
	for i, pause := range pauses {
		if pause > max(3.5*usual, whole/60) {
			broken = append(broken, blank)
		}
		broken = append(broken, series[i+1])
	}
	return broken
}
