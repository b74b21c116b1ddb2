package reports

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/internal/charts"
	"github.com/softsensor/softsensor/reports/results"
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

func spanOf(p datasets.Period) charts.Span {
	return charts.Span{From: charts.Time(p.Start), To: charts.Time(p.End)}
}

func middleOf(p datasets.Period) float64 { return charts.Time(p.Start.Add(p.Duration() / 2)) }

func momentPoint(m results.Moment) charts.Point { return point(charts.Time(m.Time), m.Value) }

// timeAxis names the days that it spans, since its ticks leave the year out.
func (c clock) timeAxis(p datasets.Period) charts.Axis {
	return charts.Axis{Zone: c.zone, Title: joined(" ", c.days(p), "("+c.zone.String()+")")}
}

// withBreaks puts an undefined sample into each long pause, so that no line bridges it.
func withBreaks(series []results.Prediction) []results.Prediction {
	if len(series) < 3 {
		return series
	}
	pauses := make([]float64, len(series)-1)
	for i := range pauses {
		pauses[i] = middleOf(series[i+1].Period) - middleOf(series[i].Period)
	}
	whole := middleOf(series[len(series)-1].Period) - middleOf(series[0].Period)
	long := max(3.5*slices.Sorted(slices.Values(pauses))[len(pauses)/2], whole/60)
	none := evaluation.Undefined()
	broken := series[:1:1]
	for i, pause := range pauses {
		if pause > long {
			broken = append(broken, results.Prediction{Measured: none, Estimate: none, Lower: none, Upper: none})
		}
		broken = append(broken, series[i+1])
	}
	return broken
}
