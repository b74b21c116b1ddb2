package sensor_test

import (
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g ± %.2g", what, got, want, tolerance)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func instant(t time.Time) datasets.Period { return datasets.Period{Start: t, End: t} }

func TestProfileCheckValue(t *testing.T) {
	calendar := must(features.NewCalendar("Europe/Berlin", []string{"2024-07-03"}))
	profile := sensor.Profile{WorkingDay: 15.8, DayOff: 7.9, Cos: [3]float64{-0.086, -0.036}, Sin: [3]float64{-0.026}}
	for date, want := range map[int]float64{2: 13.8724, 3: 13.8724 / 2, 6: 13.8724 / 2} {
		midnight := time.Date(2024, 7, date, 0, 0, 0, 0, calendar.Zone())
		near(t, midnight.Format(time.DateOnly), profile.Mean(calendar, instant(midnight.UTC()), false), want, 1e-9)
	}
}

func TestProfileMeanIsTheMeanOfItsInstants(t *testing.T) {
	calendar := must(features.NewCalendar("Europe/Berlin", nil))
	profile := sensor.Profile{WorkingDay: 200, DayOff: 150, Cos: [3]float64{-0.2, 0.1, 0.05}, Sin: [3]float64{0.15, -0.1, 0.03}}
	for name, start := range map[string]time.Time{
		"a working day":         time.Date(2024, 3, 27, 6, 20, 0, 0, time.UTC),
		"summer time beginning": time.Date(2024, 3, 30, 23, 40, 0, 0, time.UTC),
	} {
		const minutes = 200
		want := 0.0
		for i := range minutes {
			want += profile.Mean(calendar, instant(start.Add(time.Duration(i)*time.Minute+30*time.Second)), false) / minutes
		}
		near(t, name, profile.Mean(calendar, datasets.Period{Start: start, End: start.Add(minutes * time.Minute)}, false), want, 1e-3)
	}
}

func TestRainCheckValue(t *testing.T) {
	rain := &sensor.Rain{Lag: datasets.Duration(69 * time.Minute)}
	var stepwise sensor.Soaking
	for range 46 {
		stepwise = rain.After(stepwise, 3*time.Minute, true)
	}
	near(t, "ρ(2.3 h) in steps", stepwise.Rho, 0.594, 5e-4)
	near(t, "ρ(2.3 h) at once", rain.After(sensor.Soaking{}, 138*time.Minute, true).Rho, stepwise.Rho, 1e-12)
	near(t, "ρ 2.3 h after a long rain", rain.After(sensor.Soaking{First: 1, Rho: 1}, 138*time.Minute, false).Rho, 1-0.594, 5e-4)
}

func TestKalmanCheckValues(t *testing.T) {
	d := sensor.Deviation{Phi: 0.68, Process: 1.8, Noise: 1.6}
	belief := d.Stationary()
	for range 50 {
		belief = d.Ahead(belief.Update(0, d.Noise), 1)
	}
	_, variance := belief.Innovation(0, d.Noise)
	near(t, "gain", belief.Update(1, d.Noise).Mean, 0.607, 5e-4)
	near(t, "95 % band", 1.96*math.Sqrt(variance), 5.0, 0.05)

	belief.Mean = 3
	skipped, twice := d.Ahead(belief, 2), d.Ahead(d.Ahead(belief, 1), 1)
	near(t, "mean after a missing value", skipped.Mean, twice.Mean, 1e-12)
	near(t, "variance after a missing value", skipped.Variance, twice.Variance, 1e-12)
}
