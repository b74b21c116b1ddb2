package compare

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const scatterPoints = 400

// point is a sample with the estimate of the visiting model, in the comparison's unit.
type point struct {
	results.Prediction
	own float64 // the estimate of the campaign's own model; NaN before the test period
}

// score fits the quick correction to the first points, and the full one to all before the cut.
func score(points []point, first int, cut time.Time) *comparison.Scores {
	training, _ := slices.BinarySearchFunc(points, cut, func(p point, t time.Time) int { return p.Start.Compare(t) })
	training = max(training, first) // where the model has seen most of the training period
	s := &comparison.Scores{Quick: fitCorrection(points[:first]), Full: fitCorrection(points[:training])}
	quick, full := corrected(s.Quick), corrected(s.Full)

	later := points[first:]
	s.AsIs, s.AfterQuick, s.AfterFull = errorsOf(later, estimate), errorsOf(later, quick), errorsOf(later, full)
	outside := lists.Only(later, func(p point) bool { return p.Status == sensor.OutOfDomain })
	s.OutOfDomain = evaluation.Figure(len(outside)) / evaluation.Figure(len(later))
	s.Scatter = lists.Each(thin.Evenly(later, scatterPoints), func(p point) results.Prediction { return p.Prediction })

	test := lists.Only(points[training:], func(p point) bool { return !math.IsNaN(p.own) })
	s.Test = comparison.TestPeriod{
		N: len(test), AsIs: errorsOf(test, estimate).RMSE, AfterQuick: errorsOf(test, quick).RMSE, AfterFull: errorsOf(test, full).RMSE,
		Own: errorsOf(test, func(p point) float64 { return p.own }).RMSE,
	}
	return s
}

func estimate(p point) float64 { return float64(p.Estimate) }

func measured(p point) float64 { return float64(p.Measured) }

func corrected(c comparison.Correction) func(point) float64 {
	return func(p point) float64 { return float64(c.Slope*p.Estimate + c.Offset) }
}

func errorsOf(points []point, estimate func(point) float64) evaluation.Errors {
	return evaluation.ErrorsOf(lists.Each(points, measured), lists.Each(points, estimate))
}
