package calibrate_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/models/sensor"
)

func feedbackOf(n int, noise, drift float64) sensor.Feedback {
	random := rand.New(rand.NewPCG(9, 10))
	periods, measured, bias := make([]datasets.Period, n), make([]float64, n), 0.0
	for i := range n {
		bias += drift * random.NormFloat64()
		periods[i], measured[i] = instant(monday.Add(time.Duration(i)*day)), bias+noise*random.NormFloat64()
	}
	return calibrate.Feedback(periods, make([]float64, n), measured)
}

func TestFeedbackExpectsDriftThatTheCampaignDidNotShow(t *testing.T) {
	got := feedbackOf(300, 10, 0)
	near(t, "noise", got.Noise, 10, 1)
	near(t, "drift in a week", got.Drift*math.Sqrt(7), got.Noise/2, 1e-9)
}

func TestFeedbackLearnsFastDrift(t *testing.T) {
	got := feedbackOf(300, 10, 8)
	near(t, "drift as a share of the noise", got.Drift/got.Noise, 0.8, 0.3)
}

func TestNoFeedbackWithoutErrors(t *testing.T) {
	for _, got := range []sensor.Feedback{feedbackOf(2, 10, 0), feedbackOf(50, 0, 0)} {
		if got != (sensor.Feedback{}) {
			t.Errorf("got %+v", got)
		}
	}
}
