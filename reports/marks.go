package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/internal/charts"
)

// mostDots is the number of samples in a timeline from which they read better as a line.
const mostDots = 400

var fromZero = []float64{0}

// each returns what f makes of every item.
func each[T, U any](items []T, f func(T) U) []U {
	made := make([]U, len(items))
	for i, item := range items {
		made[i] = f(item)
	}
	return made
}

// only returns the items that pass.
func only[T any](items []T, pass func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !pass(item) })
}

// distinct returns each item once, in the order of its first appearance.
func distinct[T comparable](items []T) []T {
	var kept []T
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func point[X, Y ~float64 | ~int](x X, y Y) charts.Point {
	return charts.Point{X: float64(x), Y: float64(y)}
}

// highest returns the highest of the figures that are defined, and 0 at least.
func highest(figures ...evaluation.Figure) float64 {
	return float64(slices.Max(append(only(figures, evaluation.Figure.Defined), 0)))
}

func boxOf(s evaluation.Spread) *charts.Box {
	return &charts.Box{Min: float64(s.Min), Lower: float64(s.Lower), Median: float64(s.Median), Upper: float64(s.Upper), Max: float64(s.Max)}
}

func middleHalf(x float64, s evaluation.Spread) charts.Range {
	return charts.Range{X: x, Lower: float64(s.Lower), Upper: float64(s.Upper)}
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
