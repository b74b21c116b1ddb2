package calibrate_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

const day = 24 * time.Hour

var (
	monday = time.Date(2024, 3, 18, 0, 0, 0, 0, time.UTC) // summer time begins 13 days later
	usual  = sensor.Profile{WorkingDay: 200, DayOff: 170, Cos: [3]float64{-0.2, -0.08}, Sin: [3]float64{-0.15, 0.05, 0.02}}
)

func berlin(tb testing.TB) *features.Calendar {
	tb.Helper()
	calendar, err := features.NewCalendar("Europe/Berlin", []string{"2024-03-29"})
	if err != nil {
		tb.Fatal(err)
	}
	return calendar
}

func instant(t time.Time) datasets.Period { return datasets.Period{Start: t, End: t} }

// samplesOf returns n samples of the usual profile, with noise.
func samplesOf(calendar *features.Calendar, n int, every, length time.Duration, noise float64, seed uint64) (periods []datasets.Period, values []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for i := range n {
		start := monday.Add(time.Duration(i) * every)
		period := datasets.Period{Start: start, End: start.Add(length)}
		periods, values = append(periods, period), append(values, usual.Mean(calendar, period, false)+noise*random.NormFloat64())
	}
	return periods, values
}

func TestProfileIsRecoveredFromComposites(t *testing.T) {
	calendar := berlin(t)
	for _, unit := range []float64{1, 1e-3} {
		periods, values := samplesOf(calendar, 300, 2*time.Hour, 2*time.Hour, 0, 1)
		wet := make([]bool, len(values))
		for i := range values {
			if wet[i] = i%50 < 6; wet[i] {
				values[i] = 60
			}
			values[i] *= unit
		}
		got := calibrate.Profile(calendar, periods, values, wet, 0.9)
		near(t, "working day", got.WorkingDay/unit, 200, 1e-3)
		near(t, "day off", got.DayOff/unit, 170, 1e-3)
		near(t, "rain", got.Mean(calendar, periods[0], true)/unit, 60, 1e-9)
		for i := range len(usual.Cos) {
			near(t, "cosine", got.Cos[i], usual.Cos[i], 1e-5)
			near(t, "sine", got.Sin[i], usual.Sin[i], 1e-5)
		}
	}
}

func TestProfileStaysFlatWhereSamplesCannotShowTheDay(t *testing.T) {
	calendar := berlin(t)
	for name, length := range map[string]time.Duration{"daily composites": day, "grab samples at one hour": 0} {
		periods, values := samplesOf(calendar, 12, day, length, 15, 2)
		got := calibrate.Profile(calendar, periods, values, nil, 0.9)
		at := func(hour int) float64 {
			return got.Mean(calendar, instant(monday.Add(time.Duration(hour)*time.Hour)), false)
		}
		for hour := range 24 {
			near(t, name, at(hour), at(0), 0.05*at(0))
		}
	}
}

func TestProfileOfFewSamplesBeatsTheirMeanAndCovers(t *testing.T) {
	calendar := berlin(t)
	const campaigns, n = 100, 15
	var profileSquares, meanSquares, covered float64
	for seed := range uint64(campaigns) {
		periods, values := samplesOf(calendar, 4*n, 17*time.Hour, 2*time.Hour, 20, seed)
		got, mean := calibrate.Profile(calendar, periods[:n], values[:n], nil, 0.9), 0.0
		for _, value := range values[:n] {
			mean += value / n
		}
		var estimates []float64
		for i := n; i < len(values); i++ {
			estimate := got.Mean(calendar, periods[i], false)
			estimates = append(estimates, estimate)
			profileSquares += (estimate - values[i]) * (estimate - values[i])
			meanSquares += (mean - values[i]) * (mean - values[i])
		}
		covered += coverage(got.Interval, estimates, values[n:]) / campaigns
	}
	if profileSquares > 0.6*meanSquares {
		t.Errorf("the profile leaves %.2f of the mean's squared error", profileSquares/meanSquares)
	}
	near(t, "coverage", covered, 0.93, 0.04)
}

func TestProfileOfOddValues(t *testing.T) {
	calendar := berlin(t)
	periods, _ := samplesOf(calendar, 4, 5*time.Hour, 0, 0, 1)
	if got := calibrate.Profile(calendar, periods, []float64{1, math.NaN(), math.NaN(), 2}, nil, 0.9); got != nil {
		t.Errorf("two samples give %+v", got)
	}
	near(t, "constant", calibrate.Profile(calendar, periods, []float64{7, 7, 7, 7}, nil, 0.9).Mean(calendar, periods[0], true), 7, 0)
	near(t, "around zero", calibrate.Profile(calendar, periods, []float64{-1, 1, -2, 2}, nil, 0.9).Mean(calendar, periods[0], false), 0, 0)
	allWet := []bool{true, true, true, true}
	near(t, "all wet", calibrate.Profile(calendar, periods, []float64{5, 5, 5, 5}, allWet, 0.9).Mean(calendar, periods[0], false), 5, 0)
}

func BenchmarkProfile(b *testing.B) {
	calendar := berlin(b)
	periods, values := samplesOf(calendar, 2000, 2*time.Hour, 2*time.Hour, 20, 1)
	for name, level := range map[string]float64{"without interval": 0, "with interval": 0.9} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				calibrate.Profile(calendar, periods, values, nil, level)
			}
		})
	}
}
