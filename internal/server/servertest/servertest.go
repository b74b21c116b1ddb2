// Package servertest holds the model and the readings that the server's tests share.
package servertest

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/sensor"
)

// Step is that of the model.
const Step = 5 * time.Minute

// Monday is when the readings start.
var Monday = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// Model estimates COD as 3·turbidity + 0.1·conductivity − 20 ± 20, or else as
// 0.4·conductivity, or else as 150. Turbidity and conductivity come from one
// logger, and the flow, in m3/h, from a faster one. Each is held for 15 minutes.
func Model() *sensor.Model {
	plan := &features.Plan{
		Step:    datasets.Duration(Step),
		Signals: []features.Signal{Signal("turbidity", "Trübung", "FNU"), Signal("conductivity", "LF", "µS/cm"), Signal("flow", "Q", "m3/h")},
		Weather: &features.Weather{Signal: "flow", DryMean: 360, DryMax: 500},
	}
	flow := &plan.Signals[2]
	flow.Role, flow.Logger, flow.Interval = features.RoleFlow, 1, datasets.Duration(2*time.Minute)
	fallback := Tier(0, []string{"conductivity"}, 0.4)
	fallback.Without, fallback.Interval.Base = []string{"turbidity"}, 45
	profile := sensor.Profile{WorkingDay: 150, DayOff: 150, Interval: sensor.Interval{Level: 0.9, Base: 80, Degrees: 6}}
	return &sensor.Model{
		Format: sensor.Format,
		Target: sensor.Target{Name: "COD", Unit: "mg/l", Classes: sensor.Classes{100, 150, 250, 300}},
		Sources: []sensor.Source{
			{Channels: []string{"Trübung", "LF"}},
			{Channels: []string{"Q"}, Format: datasets.Format{Timezone: "+01:00"}},
		},
		Plan:    plan,
		Tiers:   []sensor.Tier{Tier(-20, []string{"turbidity", "conductivity"}, 3, 0.1), fallback},
		Profile: &profile,
		Forecast: &sensor.Forecaster{Level: 0.9, Concentration: sensor.Series{
			Profile: profile, Step: datasets.Duration(time.Hour), Deviation: sensor.Deviation{Phi: 0.5, Process: 30}, Spread: 1.645,
		}},
	}
}

// Signal returns a scalar of the first logger.
func Signal(name, column, unit string) features.Signal {
	return features.Signal{Name: name, Column: column, Probe: name, Unit: unit, Interval: datasets.Duration(Step), MaxGap: datasets.Duration(3 * Step)}
}

// Tier returns a linear model that takes lab results.
func Tier(intercept float64, inputs []string, coefficients ...float64) sensor.Tier {
	scale := make([]float64, len(inputs))
	for i := range scale {
		scale[i] = 1
	}
	member := sensor.Member{
		Method: "mlr",
		Inputs: sensor.Inputs{Scalars: inputs, Centre: make([]float64, len(inputs)), Scale: scale},
		Model:  &linear.Model{Intercept: intercept, Coefficients: coefficients},
	}
	return sensor.Tier{
		Blend:    sensor.Blend{Members: []sensor.Member{member}, NonNegative: true},
		Interval: sensor.Interval{Level: 0.9, Base: 20, Degrees: 6},
		Feedback: sensor.Feedback{Noise: 10, Drift: 4, Start: 5},
	}
}

// Write puts a model's file into a new folder, and returns its path.
func Write(tb testing.TB, model *sensor.Model) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), model.Target.Name+".json")
	Replace(tb, path, model)
	return path
}

// Replace seals a model, and moves its file over the one at path.
func Replace(tb testing.TB, path string, model *sensor.Model) {
	tb.Helper()
	check := &datasets.Readings{Times: []time.Time{Monday}, Rows: [][]float64{nil}}
	for _, signal := range model.Plan.Signals {
		if !signal.IsSpectrum() {
			check.Channels = append(check.Channels, datasets.Channel{Name: signal.Name})
		}
		for _, nm := range signal.Wavelengths {
			check.Channels = append(check.Channels, datasets.WavelengthChannel(signal.Name, nm))
		}
	}
	for j := range check.Channels {
		check.Rows[0] = append(check.Rows[0], float64(50+j))
	}
	Check(tb, model.Seal([]*datasets.Readings{check}))
	file, err := os.Create(path + ".new")
	Check(tb, err)
	Check(tb, model.Write(file))
	Check(tb, file.Close())
	Check(tb, os.Rename(path+".new", path))
}

// Loggers returns what both loggers record in some hours from Monday on, with
// rain, empty cells, a dead probe and a silence of three hours in the first day.
func Loggers(hours int) []*datasets.Readings {
	probes := &datasets.Readings{Channels: []datasets.Channel{{Name: "Trübung"}, {Name: "LF"}}}
	meter := &datasets.Readings{Channels: []datasets.Channel{{Name: "Q"}}}
	for minute := 1; minute <= 60*hours; minute++ {
		t, x, hour := Monday.Add(time.Duration(minute)*time.Minute), float64(minute), minute/60
		row, flow := []float64{60 + 25*math.Sin(x/230) + 3*math.Sin(x*x), 400 + 50*math.Cos(x/200)}, 360+60*math.Sin(x/230)+math.Sin(x)
		switch {
		case hour == 3:
			flow *= 3
		case hour == 6 || minute%85 == 0:
			row[0] = math.NaN()
		case hour >= 10 && hour < 13:
			continue
		}
		if minute%5 == 0 {
			probes.Times, probes.Rows = append(probes.Times, t), append(probes.Rows, row)
		}
		if minute%2 == 0 {
			meter.Times, meter.Rows = append(meter.Times, t), append(meter.Rows, []float64{flow})
		}
	}
	return []*datasets.Readings{probes, meter}
}

// Replay returns the library's estimates.
func Replay(tb testing.TB, model *sensor.Model, loggers []*datasets.Readings, lab ...sensor.LabResult) (all []sensor.Estimate) {
	tb.Helper()
	s, err := sensor.New(model)
	Check(tb, err)
	Check(tb, sensor.ReplayReadings(context.Background(), s, loggers, lab, func(e sensor.Estimate) error {
		all = append(all, e)
		return nil
	}))
	return all
}

// Check ends the test on an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
