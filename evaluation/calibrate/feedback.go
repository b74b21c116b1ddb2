package calibrate

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/kalman"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	minForFeedback = 3
	// Closer samples share their errors for other reasons than drift.
	feedbackSpacing = 2 * time.Hour
	driftGain       = 3.3 // in log likelihood: the likelihood ratio test at 1 %
	usualDrift      = 0.5 // in a week, in units of the noise
	driftRange      = 3
	minNoiseShare   = 0.3 // of the root mean square error
)

// Feedback returns the settings of the bias filter. A campaign is short and its
// probes are well kept, so it says little about drift in service. The bias is
// taken to wander in a week by half the error of one result, give or take a factor
// of three. Faster drift is taken from the errors, by maximum likelihood, where
// they show it clearly. Fewer than three errors give the zero value.
func Feedback(periods []datasets.Period, estimates, measured []float64) sensor.Feedback {
	series := errorSeries(periods, estimates, measured)
	var squares float64
	for _, p := range series {
		squares += p.value * p.value
	}
	if len(series) < minForFeedback || squares == 0 {
		return sensor.Feedback{}
	}
	rms := math.Sqrt(squares / float64(len(series)))
	series = spaced(series, feedbackSpacing)

	drift := usualDrift / math.Sqrt(7) // in a day, in units of the noise
	feedback := sensor.Feedback{Noise: rms, Drift: drift * rms, Start: rms / 2, Range: driftRange, Typical: typical(estimates)}
	most, _ := walkLikelihood(series, drift)
	most += driftGain
	for range 2 {
		drift *= 2
		if likelihood, noise := walkLikelihood(series, drift); likelihood > most {
			noise = min(max(noise, minNoiseShare*rms), rms)
			most, feedback.Noise, feedback.Drift = likelihood, noise, drift*noise
			feedback.Start = max(rms/2, math.Sqrt(rms*rms-noise*noise))
		}
	}
	return feedback
}

// typical returns the mean estimate, or 0 where the target is no amount that could err in proportion.
func typical(estimates []float64) float64 {
	var sum, n float64
	for _, estimate := range estimates {
		if estimate < 0 {
			return 0
		}
		if models.Finite(estimate) {
			sum, n = sum+estimate, n+1
		}
	}
	return sum / n
}

// point is one element of a time series.
type point struct {
	time  time.Time
	value float64
}

func errorSeries(periods []datasets.Period, estimates, measured []float64) []point {
	var series []point
	for i, period := range periods {
		if err := measured[i] - estimates[i]; models.Finite(err) {
			series = append(series, point{period.Start.Add(period.Duration() / 2), err})
		}
	}
	slices.SortStableFunc(series, func(a, b point) int { return a.time.Compare(b.time) })
	return series
}

// spaced keeps the points that lie at least that far after the last one kept.
func spaced(series []point, spacing time.Duration) []point {
	var kept []point
	for _, p := range series {
		if len(kept) == 0 || p.time.Sub(kept[len(kept)-1].time) >= spacing {
			kept = append(kept, p)
		}
	}
	return kept
}

// walkLikelihood filters the series as a random walk whose daily drift is that
// multiple of the noise. It returns the likeliest noise and its log likelihood.
func walkLikelihood(series []point, drift float64) (likelihood, noise float64) {
	belief := kalman.Belief{Mean: series[0].value, Variance: 1}
	var sum innovations
	for i := 1; i < len(series); i++ {
		belief.Variance += drift * drift * series[i].time.Sub(series[i-1].time).Hours() / 24
		sum.add(belief.Innovation(series[i].value, 1))
		belief = belief.Update(series[i].value, 1)
	}
	return sum.concentrated()
}

// innovations sums −½ Σ(ln 2πR + v²/R) for a filter whose variances are known up to one factor.
type innovations struct{ count, logs, squares float64 }

func (s *innovations) add(distance, variance float64) {
	s.count++
	s.logs += math.Log(variance)
	s.squares += distance * distance / variance
}

// concentrated returns the log likelihood at the best factor, and that factor's root.
func (s *innovations) concentrated() (likelihood, scale float64) {
	factor := s.squares / s.count
	return -(s.count*(math.Log(2*math.Pi*factor)+1) + s.logs) / 2, math.Sqrt(factor)
}
