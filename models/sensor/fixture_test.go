package sensor_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	step = 5 * time.Minute
	day  = 24 * time.Hour
)

var monday = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

func linearTier(intercept float64, inputs []string, coefficients ...float64) sensor.Tier {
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

// plainModel estimates COD as 3·turbidity + 0.1·conductivity − 20, or else as 0.4·conductivity.
func plainModel() *sensor.Model {
	signal := func(name, column, unit string) features.Signal {
		return features.Signal{Name: name, Column: column, Probe: name, Unit: unit, Interval: datasets.Duration(step), MaxGap: datasets.Duration(step)}
	}
	plan := &features.Plan{
		Step:    datasets.Duration(step),
		Signals: []features.Signal{signal("turbidity", "Trübung", "FNU"), signal("conductivity", "LF", "µS/cm"), signal("flow", "Q", "m3/h")},
		Weather: &features.Weather{Signal: "flow", DryMean: 360, DryMax: 500},
	}
	top := 4000.0
	plan.Signals[0].Max, plan.Signals[2].Role = &top, features.RoleFlow

	main, fallback := linearTier(-20, []string{"turbidity", "conductivity"}, 3, 0.1), linearTier(0, []string{"conductivity"}, 0.4)
	main.Domain = &sensor.Domain{
		Columns: []string{"turbidity"}, Centre: []float64{60}, Scale: []float64{30},
		Loadings: [][]float64{{1}}, Variances: []float64{1}, T2Limit: 16, QLimit: 1,
	}
	fallback.Without, fallback.Interval.Base = []string{"turbidity"}, 45
	profile := sensor.Profile{
		WorkingDay: 150, DayOff: 150, Interval: sensor.Interval{Level: 0.9, Base: 80, Degrees: 6},
		Rain: &sensor.Rain{Level: 50, Lag: datasets.Duration(69 * time.Minute), Lasts: datasets.Duration(6 * time.Hour)},
	}
	load := sensor.Profile{WorkingDay: 15000, DayOff: 15000}
	hour := datasets.Duration(time.Hour)
	return &sensor.Model{
		Format:  sensor.Format,
		Target:  sensor.Target{Name: "COD", Unit: "mg/l", Classes: sensor.Classes{100, 150, 200, 300}},
		Sources: []sensor.Source{{Channels: []string{"Trübung", "LF", "Q"}}},
		Plan:    plan,
		Tiers:   []sensor.Tier{main, fallback},
		Profile: &profile,
		Forecast: &sensor.Forecaster{
			Level:         0.9,
			Concentration: sensor.Series{Profile: profile, Step: hour, Deviation: sensor.Deviation{Phi: 0.5, Process: 30}, Spread: 1.645},
			Load:          &sensor.Series{Profile: load, Step: hour, Deviation: sensor.Deviation{Phi: 0.5, Process: 3000}, Spread: 1.645},
		},
	}
}

// withHistory makes the main model use the turbidity's mean and the clock as well.
func withHistory(model *sensor.Model) *sensor.Model {
	model.Plan.Derived, model.Plan.Signals[0].History = true, []datasets.Duration{datasets.Duration(2 * time.Hour)}
	model.Plan.Signals[0].Checks = features.Checks{Window: datasets.Duration(4 * step), Threshold: 3, Noise: []float64{5}, StuckAfter: datasets.Duration(time.Hour)}
	model.Tiers[0].Blend = linearTier(-20, []string{"turbidity", "conductivity", "turbidity:mean_2h", "clock:sin1"}, 2, 0.1, 1, 5).Blend
	return model
}

// readings are the values of one step. NaN stands for no reading.
type readings struct{ turbidity, conductivity, flow float64 }

var (
	nan         = math.NaN()
	sound       = readings{60, 400, 360} // 200 mg/l, or 160 from the fallback, at 100 l/s
	noTurbidity = readings{nan, 400, 360}
	onlyFlow    = readings{nan, nan, 360}
)

// plant drives a sensor step by step.
type plant struct {
	*sensor.Sensor
	now time.Time
}

func newPlant(model *sensor.Model) *plant { return &plant{must(sensor.New(model)), monday} }

// run gives the same readings for some time, and returns the last estimate.
func (p *plant) run(length time.Duration, r readings) (e sensor.Estimate) {
	for end := p.now.Add(length); p.now.Before(end); {
		p.now = p.now.Add(step)
		p.push("turbidity", r.turbidity)
		p.push("conductivity", r.conductivity)
		p.push("flow", r.flow)
		e = p.Estimate(p.now)
	}
	return e
}

func (p *plant) push(channel string, value float64) {
	if !math.IsNaN(value) {
		if err := p.Push(p.now, channel, value); err != nil {
			panic(err)
		}
	}
}

// lab reports a composite of the last two hours.
func (p *plant) lab(value float64) sensor.LabOutcome {
	return must(p.AddLab(sensor.LabResult{Period: datasets.Period{Start: p.now.Add(-2 * time.Hour), End: p.now}, Value: value}))
}

// eventfulLog holds four days with rain, a stuck probe, a dead one and a silent logger.
func eventfulLog() []*datasets.Readings {
	log := &datasets.Readings{Channels: []datasets.Channel{{Name: "Trübung"}, {Name: "LF"}, {Name: "Q"}}}
	for i := range 4 * 288 {
		x := float64(i)
		row := []float64{60 + 25*math.Sin(x/46) + 3*math.Sin(x*x), 400 + 50*math.Cos(x/40), 360 + 60*math.Sin(x/46)}
		switch {
		case i >= 200 && i < 260:
			row[2] *= 3
		case i >= 400 && i < 440:
			row[0] = 55
		case i >= 600 && i < 630:
			row[1] = nan
		case i >= 800 && i < 900:
			continue
		}
		log.Times, log.Rows = append(log.Times, monday.Add(time.Duration(i)*step-time.Minute)), append(log.Rows, row)
	}
	return []*datasets.Readings{log}
}

func eventfulLab() (lab []sensor.LabResult) {
	for i := range 7 {
		start := monday.Add(time.Duration(2+11*i) * time.Hour)
		lab = append(lab, sensor.LabResult{Period: datasets.Period{Start: start, End: start.Add(2 * time.Hour)}, Value: 215, Known: start.Add(9 * time.Hour)})
	}
	return lab
}

func replay(tb testing.TB, model *sensor.Model, loggers []*datasets.Readings, lab []sensor.LabResult) (all []sensor.Estimate) {
	tb.Helper()
	err := sensor.ReplayReadings(context.Background(), must(sensor.New(model)), loggers, lab, func(e sensor.Estimate) error {
		all = append(all, e)
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	return all
}

// sameEstimates compares every field by its shortest exact text, under which NaN equals NaN.
func sameEstimates(t *testing.T, got, want []sensor.Estimate) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d estimates, want %d", len(got), len(want))
	}
	for i := range got {
		if a, b := fmt.Sprintf("%+v", got[i]), fmt.Sprintf("%+v", want[i]); a != b {
			t.Fatalf("estimate %d:\n got %s\nwant %s", i, a, b)
		}
	}
}

func expect(t *testing.T, e sensor.Estimate, status sensor.Status, tier int, value float64, reason string) {
	t.Helper()
	sameValue := math.Abs(e.Value-value) < 1e-9 || math.IsNaN(value) && math.IsNaN(e.Value)
	if e.Status != status || e.Tier != tier || !sameValue || e.Reason != reason {
		t.Errorf("at %v: %s from tier %d, %v, %q; want %s from tier %d, %v, %q", e.Time.Sub(monday), e.Status, e.Tier, e.Value, e.Reason, status, tier, value, reason)
	}
}
