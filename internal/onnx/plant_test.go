package onnx_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	interval    = 20 * time.Minute
	wavelengths = 24
	trainRows   = 120
)

var (
	friday  = time.Date(2024, 3, 8, 0, 0, 0, 0, time.UTC) // so that the training rows hold a day off
	classes = sensor.Classes{140, 190, 240, 5000}         // no sample reaches the last
)

func signal(name, unit string) features.Signal {
	return features.Signal{Name: name, Column: name, Probe: name, Unit: unit, Interval: datasets.Duration(interval)}
}

func planOf(signals ...features.Signal) *features.Plan {
	return &features.Plan{Step: datasets.Duration(interval), Signals: signals}
}

// plantPlan has a column of every kind.
func plantPlan() *features.Plan {
	spectrum, turbidity, flow := signal("spectrum", "1/m"), signal("turbidity", "FNU"), signal("flow", "l/s")
	for j := range wavelengths {
		spectrum.Wavelengths = append(spectrum.Wavelengths, 200+20*float64(j))
	}
	turbidity.Min, turbidity.Max, turbidity.History = new(0.0), new(4000.0), []datasets.Duration{datasets.Duration(2 * time.Hour)}
	spectrum.Max, flow.Role = new(900.0), features.RoleFlow
	plan := planOf(spectrum, turbidity, flow, signal("potential", "mV"), signal("temperature", "°C"), signal("potassium", "mg/l"))
	plan.Derived, plan.Timezone = true, "Europe/Berlin"
	plan.Weather = &features.Weather{Signal: "flow", DryMean: 100, DryMax: 130}
	plan.Bands = []features.Band{{Name: "SAC254", Spectrum: "spectrum", Wavelength: 254}}
	plan.Electrodes = []features.Electrode{{
		Name: "ammonium", Signal: "potential", Temperature: "temperature", Potassium: "potassium",
		Calibration: electrode.Calibration{Millivolts: true, Offset: -20, Slope: 56, Selectivity: 0.07},
	}}
	return plan
}

// plantReadings returns readings with few digits, as probes give them, and the target.
func plantReadings(rows int) (readings [][]float64, target []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	noisy := func(mean, spread float64) float64 { return math.Round(10*(mean+spread*random.NormFloat64())) / 10 }
	for range rows {
		dissolved, solids := noisy(100, 25), math.Abs(noisy(60, 20))
		var row []float64
		for j := range wavelengths {
			row = append(row, noisy(dissolved*math.Exp(-float64(j)/4)+solids*4/float64(10+j), 0.1))
		}
		readings = append(readings, append(row, solids, noisy(100, 40), noisy(50+dissolved/10, 1), noisy(14, 3), noisy(20, 4)))
		target = append(target, noisy(dissolved+1.5*solids, 6))
	}
	return readings, target
}

// stream makes a step of each row of readings. The graph gets the readings as they
// are, and the stream's history, clock and rain state.
func stream(t *testing.T, plan *features.Plan, readings [][]float64) []step {
	t.Helper()
	s, err := features.NewStream(plan)
	if err != nil {
		t.Fatal(err)
	}
	columns, steps := plan.Columns(), make([]step, len(readings))
	for i, row := range readings {
		now := friday.Add(time.Duration(i) * interval)
		for j, v := range row {
			if err := s.Push(now, columns[j].Name, v); err != nil {
				t.Fatal(err)
			}
		}
		frame, closed := s.Next(now)
		if !closed {
			t.Fatalf("step %d did not close", i)
		}
		steps[i] = step{given: slices.Concat(row, frame.Values[len(row):]), values: slices.Clone(frame.Values), signals: slices.Clone(frame.Signals)}
	}
	return steps
}

// plant is a campaign to fit models to. Its steps go on after the training rows, and end in faults.
type plant struct {
	plan  *features.Plan
	steps []step
	bench *evaluation.Bench
}

func newPlant(t *testing.T, rows int) plant {
	t.Helper()
	readings, target := plantReadings(rows)
	sound := readings[0]
	for _, j := range []int{3, wavelengths - 1, wavelengths, wavelengths + 1, wavelengths + 2, wavelengths + 3, wavelengths + 4} {
		for _, fault := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e101, 5000, -30} {
			readings = append(readings, slices.Replace(slices.Clone(sound), j, j+1, fault))
		}
	}
	flat := slices.Concat(slices.Repeat([]float64{0.1}, wavelengths), sound[wavelengths:])
	p := plant{plan: plantPlan()}
	p.steps = stream(t, p.plan, append(readings, flat))
	p.bench = &evaluation.Bench{Table: evaluation.Table{Columns: p.plan.Columns()}, Classes: classes}
	for i, s := range p.steps[:trainRows] {
		now := friday.Add(time.Duration(i) * interval)
		p.bench.Table.Samples = append(p.bench.Table.Samples, evaluation.Sample{Period: datasets.Period{Start: now, End: now}, Inputs: s.values, Value: target[i]})
	}
	return p
}

func trial(method string, recipe evaluation.Recipe) evaluation.Trial {
	return evaluation.Trial{Method: method, Recipe: recipe, Settings: methods.Settings{Trees: 12, Neurons: 2, MinLeaf: 2}}
}

func (p plant) fit(t *testing.T, set evaluation.Set, lineup ...evaluation.Trial) *sensor.Model {
	t.Helper()
	blend, err := p.bench.Fit(t.Context(), set, lineup, p.bench.Table.Rows())
	if err != nil {
		t.Fatal(err)
	}
	model := modelOf(p.plan, blend.Members...)
	model.Target.Classes, model.Tiers[0].NonNegative = classes, blend.NonNegative
	model.Tiers[0].Interval = sensor.Interval{Level: 0.9, Base: 120, Slope: 0.1, Degrees: 6}
	return model
}

func modelOf(plan *features.Plan, members ...sensor.Member) *sensor.Model {
	return &sensor.Model{
		Format: sensor.Format, Target: sensor.Target{Name: "COD", Unit: "mg/l"}, Plan: plan,
		Tiers: []sensor.Tier{{Blend: sensor.Blend{Members: members}}},
	}
}

// passing returns a member whose estimate is one column.
func passing(column string) sensor.Member {
	return sensor.Member{
		Method: "mlr", Model: &linear.Model{Coefficients: []float64{1}},
		Inputs: sensor.Inputs{Scalars: []string{column}, Centre: []float64{0}, Scale: []float64{1}},
	}
}

// scalarSteps returns a step for each value of a plan's only column.
func scalarSteps(values ...float64) []step {
	steps := make([]step, len(values))
	for i, v := range values {
		steps[i] = step{given: []float64{v}, values: []float64{v}}
	}
	return steps
}
