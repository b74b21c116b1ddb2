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
