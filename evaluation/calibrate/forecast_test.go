package calibrate_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/models/sensor"
)

// seriesOf returns the usual profile with an AR(1) deviation, and with rain for 8 of every 100 hours if it is not nil.
func seriesOf(calendar *features.Calendar, n int, step time.Duration, d sensor.Deviation, rain *sensor.Rain) (times []time.Time, values []float64, wet []bool) {
	random := rand.New(rand.NewPCG(7, 8))
	profile := course.Profile{WorkingDay: usual.WorkingDay, DayOff: usual.DayOff, Cos: usual.Cos, Sin: usual.Sin, Rain: (*course.Rain)(rain)}
	var x float64
	var soaking course.Soaking
	for i := range n {
		elapsed := time.Duration(i) * step
		t, raining := monday.Add(elapsed), rain != nil && elapsed%(100*time.Hour) > 92*time.Hour
		x, soaking = d.Phi*x+d.Process*random.NormFloat64(), profile.Rain.After(soaking, step, raining)
		value := profile.At(course.TermsOf(calendar, instant(t)), soaking.Rho) + x + d.Noise*random.NormFloat64()
		times, values, wet = append(times, t), append(values, value), append(wet, raining)
	}
	return times, values, wet
}

func TestForecastRecoversItsFilter(t *testing.T) {
	calendar := berlin(t)
	times, values, _ := seriesOf(calendar, 8000, time.Hour, sensor.Deviation{Phi: 0.68, Process: 1.8, Noise: 1.6}, nil)
	for i := 0; i < len(values); i += 11 {
		values[i] = math.NaN()
	}
	got := calibrate.Forecast(calendar, times, values, nil, nil, 0.95)
	series := got.Concentration
	near(t, "φ", series.Deviation.Phi, 0.68, 0.05)
	near(t, "σe", series.Deviation.Process, 1.8, 0.2)
	near(t, "σv", series.Deviation.Noise, 1.6, 0.2)
	near(t, "spread", series.Spread, 1.96, 0.06)
	if series.Step.Std() != time.Hour || got.Load != nil || series.Profile.Rain != nil {
		t.Errorf("step %v, load %v, rain %v", series.Step, got.Load, series.Profile.Rain)
	}
}

func TestForecastRecoversRainAndLoad(t *testing.T) {
	calendar := berlin(t)
	rain := &sensor.Rain{Level: 60, Lag: datasets.Duration(40 * time.Minute)}
	times, values, wet := seriesOf(calendar, 8000, 5*time.Minute, sensor.Deviation{Phi: 0.95, Process: 1, Noise: 2}, rain)
	flows := make([]float64, len(times))
	for i := range flows {
		flows[i] = 50
	}
	got := calibrate.Forecast(calendar, times, values, flows, wet, 0.9)
	fitted := got.Concentration.Profile.Rain
	near(t, "rain level", fitted.Level, 60, 3)
	near(t, "lag in minutes", fitted.Lag.Std().Minutes(), 40, 0)
	near(t, "length of rain in hours", fitted.Lasts.Std().Hours(), 8, 0.3)
	near(t, "φ for half an hour", got.Concentration.Deviation.Phi, math.Pow(0.95, 6), 0.08)
	near(t, "load on a working day", got.Load.Profile.WorkingDay, 200*50, 50)
}

func TestNoForecastFromAShortOrSparseSeries(t *testing.T) {
	calendar := berlin(t)
	for name, c := range map[string]struct {
		n    int
		step time.Duration
	}{"empty": {0, time.Hour}, "two days": {960, 3 * time.Minute}, "daily": {400, day}} {
		times, values, wet := seriesOf(calendar, c.n, c.step, sensor.Deviation{Noise: 1}, nil)
		if got := calibrate.Forecast(calendar, times, values, nil, wet, 0.9); got != nil {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestForecastOfAConstantIsThatConstant(t *testing.T) {
	calendar := berlin(t)
	times, values, _ := seriesOf(calendar, 100, time.Hour, sensor.Deviation{}, nil)
	for i := range values {
		values[i] = 8
	}
	series := calibrate.Forecast(calendar, times, values, nil, nil, 0.9).Concentration
	near(t, "the profile", series.Profile.Mean(calendar, instant(monday.Add(time.Hour)), false), 8, 0)
	if series.Deviation != (sensor.Deviation{}) {
		t.Errorf("the deviation is %+v", series.Deviation)
	}
}
