package compare

import (
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/reports/results"
)

func TestThresholds(t *testing.T) {
	// The own model has an error of 100.
	for _, test := range []struct {
		asIs, corrected, nmse evaluation.Figure
		samples               int
		want                  comparison.Advice
	}{
		{125, 125, 0.1, 20, comparison.Keep},
		{126, 125, 0.1, 20, comparison.Correct},
		{126, 126, 0.1, 20, comparison.Retrain},
		{100, 81, 0.1, 20, comparison.Keep},
		{100, 80, 0.1, 20, comparison.Correct},
		{100, 300, 0.1, 20, comparison.Keep},
		{100, 100, 0.82, 20, comparison.Retrain},
		{100, 100, evaluation.Undefined(), 20, comparison.Retrain},
		{100, 100, 0.1, 2, comparison.TooFew},
	} {
		got := decide(&comparison.Scores{
			AsIs: evaluation.Errors{RMSE: test.asIs, NMSE: test.nmse}, Corrected: evaluation.Errors{RMSE: test.corrected, NMSE: test.nmse},
			Test: comparison.TestPeriod{N: test.samples, AsIs: test.asIs, Corrected: test.corrected, Own: 100},
		})
		if got != test.want {
			t.Errorf("%+v gives %q", test, got)
		}
	}
}

func pointsOf(apart time.Duration, estimates, measured []float64) []point {
	points := make([]point, len(estimates))
	for i := range points {
		at := time.Unix(0, 0).Add(time.Duration(i) * apart)
		points[i].Prediction = results.Prediction{Period: datasets.Period{Start: at, End: at}, Estimate: evaluation.Figure(estimates[i]), Measured: evaluation.Figure(measured[i])}
	}
	return points
}

func TestCorrection(t *testing.T) {
	rising := []float64{1, 2, 3, 4, 5}
	for name, test := range map[string]struct {
		apart               time.Duration
		estimates, measured []float64
		slope, offset       float64
	}{
		"exact":             {time.Hour, rising, []float64{5, 7, 9, 11, 13}, 2, 3},
		"least squares":     {time.Hour, rising, []float64{5, 8, 9, 10, 13}, 1.8, 3.6},
		"scattered":         {time.Hour, rising, []float64{5, 12, 4, 9, 10}, 1, 5},
		"falling":           {time.Hour, rising, []float64{13, 11, 9, 7, 5}, 1, 6},
		"constant estimate": {time.Hour, []float64{2, 2, 2, 2, 2}, rising, 1, 1},
		"one moment":        {time.Minute, rising, []float64{5, 7, 9, 11, 13}, 1, 6},
	} {
		c := fitCorrection(pointsOf(test.apart, test.estimates, test.measured))
		if !(math.Abs(float64(c.Slope)-test.slope)+math.Abs(float64(c.Offset)-test.offset) < 1e-9) || c.OffsetOnly != (test.slope == 1) {
			t.Errorf("%s: %+v", name, c)
		}
	}
}

func TestReplicatesStayTogether(t *testing.T) {
	points := pointsOf(time.Hour, make([]float64, 30), make([]float64, 30))
	points[8].Period = points[7].Period
	if first, later := splitFirst(points, false); len(first) != 9 || len(later) != 21 {
		t.Errorf("%d first and %d later samples", len(first), len(later))
	}
	if first, _ := splitFirst(points[:12], true); len(first) != 4 {
		t.Errorf("%d of 12 samples come first", len(first))
	}
}
