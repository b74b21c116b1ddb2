package simulate_test

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets/simulate"
)

func TestSamplesAreMeansOfTheTruth(t *testing.T) {
	for name, change := range map[string]func(*simulate.Campaign){
		"by time":      func(*simulate.Campaign) {},
		"by flow":      func(c *simulate.Campaign) { c.FlowWeighted = true },
		"grab":         func(c *simulate.Campaign) { c.Composite = 0 },
		"back to back": func(c *simulate.Campaign) { c.Composite, c.SamplesPerWeek = day, 7 },
	} {
		c := faultless()
		change(&c)
		r := truth(t, c)
		within(t, "the number of samples "+name, float64(len(r.Lab.Samples)), 2*c.SamplesPerWeek, 2*c.SamplesPerWeek)
		for _, sample := range r.Lab.Samples {
			period := sample.Period
			period.End = period.Start.Add(max(c.Composite, time.Minute))
			var weights []float64
			if c.FlowWeighted {
				weights = during(r.Truth, "flow", period)
			}
			for j, resolution := range []float64{0.1, 0.01} {
				want := stat.Mean(during(r.Truth, r.Lab.Columns[j].Name, period), weights)
				within(t, "a sample "+name, sample.Results[j].Value, want-0.501*resolution, want+0.501*resolution)
			}
		}
	}
}

func TestSamplesCoverAllDaysAndHoursWithFivePercentError(t *testing.T) {
	for _, c := range []simulate.Campaign{simulate.Spring(), simulate.Summer()} {
		r := truth(t, c)
		days, hours := map[int]bool{}, map[int]bool{}
		var errors []float64
		for i, sample := range r.Lab.Samples {
			days[sample.Start.YearDay()], hours[sample.Start.Hour()] = true, true
			errors = append(errors, math.Log(sample.Results[0].Value/stat.Mean(during(r.Truth, "COD", sample.Period), nil)))
			if i > 0 && sample.Start.Before(r.Lab.Samples[i-1].End) {
				t.Errorf("sample %d overlaps the one before", i)
			}
		}
		if len(days) != 28 || len(hours) != 24 {
			t.Errorf("samples start on %d days and in %d hours", len(days), len(hours))
		}
		within(t, "the lab's error", stat.StdDev(errors, nil), 0.04, 0.06)
	}
}

func TestNoSampleIsStampedInTheRepeatedHour(t *testing.T) {
	c := faultless()
	c.Start, c.Length = time.Date(2025, time.October, 25, 22, 0, 0, 0, time.UTC), 6*time.Hour
	c.Composite, c.SamplesPerWeek = 0, 168
	var got string
	for _, sample := range truth(t, c).Lab.Samples {
		got += sample.Start.Format("15 ")
	}
	if want := "00 01 03 04 "; got != want {
		t.Errorf("got hours %q, want %q", got, want)
	}
}
