package compare

import (
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/reports/results"
)

func TestThresholds(t *testing.T) {
	// The own model has an error of 100, and the quick correction has no say.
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
			AsIs: evaluation.Errors{RMSE: test.asIs, NMSE: test.nmse}, AfterFull: evaluation.Errors{RMSE: test.corrected, NMSE: test.nmse},
			Test: comparison.TestPeriod{N: test.samples, AsIs: test.asIs, AfterQuick: 1000, AfterFull: test.corrected, Own: 100},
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

func TestOnlyValuesOffByAFactorLookMistyped(t *testing.T) {
	for value, want := range map[float64]bool{2000: true, 20: true, 300: false, 120: false} {
		suspect := results.Suspect{Value: evaluation.Figure(value), Estimate: 200}
		if looksMistyped(campaign.Sample{Value: value}, suspect) != want || looksMistyped(campaign.Sample{Value: 201}, suspect) {
			t.Errorf("%v against an estimate of 200 should give %v, and its sound replicate false", value, want)
		}
	}
}

func TestNoCorrectionSeesTheTestPeriod(t *testing.T) {
	// The measured values are twice the estimates, and ten more from the cut on.
	const first, training, all = 4, 9, 12
	var estimates, values []float64
	for i := range all {
		estimates, values = append(estimates, float64(i)), append(values, float64(2*i+10*(i/training)))
	}
	points := pointsOf(time.Hour, estimates, values)
	s := score(points, first, points[training].Start)
	if s.Quick.Samples != first || s.Full.Samples != training || s.Test.N != all-training || math.Abs(float64(s.Test.AfterFull)-10) > 1e-9 {
		t.Errorf("the corrections are %+v and %+v, and the test period %+v", s.Quick, s.Full, s.Test)
	}
	if s := score(points, first, points[2].Start); s.Full != s.Quick || s.Test.N != all-first {
		t.Errorf("with the cut among the first samples, the full correction is %+v, and %d samples are tested", s.Full, s.Test.N)
	}
}
