package sensor_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/sensor"
)

// daytimeModel estimates 100 + 10·(sin θ − 0.5), but 100 between 18:00 and 06:00.
func daytimeModel() *sensor.Model {
	model := plainModel()
	model.Plan.Derived, model.Tiers[0].Domain = true, nil
	member := &model.Tiers[0].Members[0]
	member.Model = &linear.Model{Intercept: 100, Coefficients: []float64{10}}
	member.Inputs = sensor.Inputs{Centre: []float64{0.5}, Scale: []float64{1}, TimeOfDay: &sensor.TimeOfDay{
		Harmonics: []string{"clock:sin1", "clock:cos1"}, Weights: [][]float64{{1, 0}},
		Unsampled: []sensor.Hours{{From: datasets.Duration(18 * time.Hour), To: datasets.Duration(30 * time.Hour)}},
	}}
	return model
}

func TestUnsampledHoursIgnoreTheClockAndSaySo(t *testing.T) {
	for _, c := range []struct {
		at     time.Duration
		value  float64
		status sensor.Status
	}{
		{0, 100, sensor.OutOfDomain}, {6*time.Hour - step, 100, sensor.OutOfDomain}, {6 * time.Hour, 105, sensor.OK},
		{14 * time.Hour, 90, sensor.OK}, {18 * time.Hour, 85, sensor.OK}, {18*time.Hour + step, 100, sensor.OutOfDomain},
	} {
		s, now := must(sensor.New(daytimeModel())), monday.Add(c.at)
		if err := s.Push(now, "turbidity", 60); err != nil {
			t.Fatal(err)
		}
		if e := s.Estimate(now); !(math.Abs(e.Value-c.value) < 1e-9) || e.Status != c.status {
			t.Errorf("at %v: %g, %s (%s); want %g, %s", c.at, e.Value, e.Status, e.Reason, c.value, c.status)
		}
	}
}

func TestAnUnsoundTimeOfDayIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*sensor.TimeOfDay){
		"too few or too many":      func(c *sensor.TimeOfDay) { c.Harmonics = c.Harmonics[:1] },
		"do not fit its harmonics": func(c *sensor.TimeOfDay) { c.Weights[0] = nil },
		"not among the columns":    func(c *sensor.TimeOfDay) { c.Harmonics[1] = "clock:cos9" },
		"no part of a day":         func(c *sensor.TimeOfDay) { c.Unsampled[0].To = 0 },
		"2 inputs have 1 centres":  func(c *sensor.TimeOfDay) { c.Weights = append(c.Weights, c.Weights[0]) },
	} {
		model := daytimeModel()
		spoil(model.Tiers[0].Members[0].Inputs.TimeOfDay)
		if _, err := sensor.New(model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
