package sensor_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/align"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

// campaign is the lab samples of a simulation's first weeks, with their inputs.
type campaign struct {
	loggers []*datasets.Readings
	plan    *features.Plan
	target  sensor.Target
	periods []datasets.Period
	values  []float64
	rows    [][]float64
}

func loggersOf(run *simulate.Result) []*datasets.Readings {
	return slices.DeleteFunc([]*datasets.Readings{run.SCADA, run.Electrodes, run.Spectra}, func(r *datasets.Readings) bool { return r == nil })
}

func newCampaign(tb testing.TB, run *simulate.Result, target string, until time.Time) *campaign {
	tb.Helper()
	c := &campaign{target: sensor.Target{Name: target, Unit: "mg/l", Classes: sensor.Classes{150, 200}}}
	settings := features.Settings{Timezone: simulate.Zone, Derived: true}
	for n, logger := range loggersOf(run) {
		c.loggers = append(c.loggers, logger.Before(until))
		for _, channel := range logger.Channels {
			signal := features.SignalSettings{Name: channel.Name, Logger: n}
			if channel.Spectrum != "" {
				settings.Signals = append(settings.Signals, features.SignalSettings{Name: channel.Spectrum, Logger: n})
				break
			}
			if channel.Name == "flow" {
				signal.Role = features.RoleFlow
			}
			settings.Signals = append(settings.Signals, signal)
		}
	}
	var err error
	if c.plan, _, err = features.FitPlan(c.loggers, settings, until); err != nil {
		tb.Fatal(err)
	}
	c.sample(tb, run.Lab, until)
	return c
}

func (c *campaign) sample(tb testing.TB, lab *datasets.Lab, until time.Time) {
	tb.Helper()
	var periods []datasets.Period
	for _, sample := range lab.Samples {
		if sample.End.Before(until) {
			periods = append(periods, sample.Period)
		}
	}
	averager := align.NewAverager(periods, len(c.plan.Columns()), c.plan.Averaging())
	err := features.Replay(context.Background(), must(features.NewStream(c.plan)), c.loggers, func(f *features.Frame) error {
		averager.Add(f.Time, f.Values, 1)
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	for i, mean := range averager.Finish() {
		if value := lab.Samples[i].Results[lab.Index(c.target.Name)].Value; slices.Min(mean.Coverage) > 0.75 && !math.IsNaN(value) {
			c.periods, c.values, c.rows = append(c.periods, periods[i]), append(c.values, value), append(c.rows, mean.Values)
		}
	}
}

// tier fits a method to the inputs. Its errors are in sample, which is near enough for a few linear coefficients.
func (c *campaign) tier(name string, inputs ...string) sensor.Tier {
	columns := c.plan.Columns()
	member := sensor.Member{Method: name, Inputs: c.standardised(inputs)}
	encoder := must(member.Inputs.Bind(columns))
	task := methods.Task{X: mat.NewDense(len(c.rows), len(member.Inputs.Centre), nil), Y: c.values, Labels: models.Labels{Classes: 3}, Seed: 1}
	for i, row := range c.rows {
		encoder.Encode(task.X.RawRowView(i), row)
		task.Labels.Of = append(task.Labels.Of, c.target.Classes.Of(c.values[i]))
	}
	method, _ := methods.Find(name)
	settings := methods.Settings{Components: 3, Lambda: 0.1, Neurons: 2, C: 4, Gamma: 0.05, Epsilon: 0.1, Trees: 5}
	member.Model = must(method.Fit(context.Background(), task, []methods.Settings{settings}))[0]
	if method.Classifies {
		member.ClassValues = []float64{110, 175, 250}
	}
	tier := sensor.Tier{Blend: sensor.Blend{Members: []sensor.Member{member}, NonNegative: true}}
	predictor := must(tier.Bind(columns))
	var estimates []float64
	for _, row := range c.rows {
		estimates = append(estimates, predictor.Estimate(row))
	}
	tier.Interval = calibrate.Interval(estimates, c.values, 0.9)
	tier.Domain = calibrate.Domain(columns, predictor.Needed(), c.rows)
	tier.Feedback = calibrate.Feedback(c.periods, estimates, c.values)
	return tier
}

func (c *campaign) standardised(names []string) (inputs sensor.Inputs) {
	for j, column := range c.plan.Columns() {
		if slices.Contains(names, column.Name) {
			var values []float64
			for _, row := range c.rows {
				values = append(values, row[j])
			}
			mean, deviation := stat.MeanStdDev(values, nil)
			inputs.Scalars, inputs.Centre, inputs.Scale = append(inputs.Scalars, column.Name), append(inputs.Centre, mean), append(inputs.Scale, deviation)
		}
	}
	if slices.Contains(names, datasets.DefaultSpectrum) {
		wavelengths := c.plan.Signals[c.plan.Index(datasets.DefaultSpectrum)].Wavelengths
		transform := must(spectra.Fit(spectra.Raw, spectra.Options{}, wavelengths, nil))
		inputs.Spectra = []sensor.SpectrumInput{{Name: datasets.DefaultSpectrum, Transform: transform, Keep: []int{10, 20, 40}}}
		inputs.Centre, inputs.Scale = append(inputs.Centre, 30, 20, 10), append(inputs.Scale, 10, 10, 10)
	}
	return inputs
}

func (c *campaign) model(tiers ...sensor.Tier) *sensor.Model {
	profile := calibrate.Profile(must(c.plan.Calendar()), c.periods, c.values, nil, 0.9)
	return &sensor.Model{Format: sensor.Format, Target: c.target, Plan: c.plan, Tiers: tiers, Profile: profile}
}

func shortCampaign(tb testing.TB) *campaign {
	settings := simulate.Spring()
	settings.Length, settings.WavelengthStep = 7*day, 10
	return newCampaign(tb, must(simulate.Run(settings)), "COD", settings.Start.Add(settings.Length))
}

func TestEveryMethodSurvivesItsFileAndAllocatesNothing(t *testing.T) {
	c := shortCampaign(t)
	for _, method := range methods.All() {
		t.Run(method.Name, func(t *testing.T) {
			model := c.model(c.tier(method.Name, "spectrum", "flow", "turbidity:mean_2h", "clock:cos1"), c.tier(method.Name, "flow", "pH"))
			loaded := must(sensor.Read(strings.NewReader(written(t, model, c.loggers))))
			estimates := replay(t, loaded, c.loggers, nil)
			if want := replay(t, model, c.loggers, nil); !slices.EqualFunc(estimates, want, sameValue) {
				t.Error("the estimates differ after loading")
			}
			e := estimates[len(estimates)/2]
			if probabilities := e.Probabilities(); method.Classifies {
				near(t, "the sum of the probabilities", probabilities[0]+probabilities[1]+probabilities[2], 1, 1e-9)
				near(t, "the value of the class", e.Value, model.Tiers[0].Members[0].ClassValues[e.Class], 0)
			}
			if allocations := allocationsOfSteps(t, must(sensor.New(loaded))); allocations > 0 {
				t.Errorf("50 steps allocate %v times", allocations)
			}
		})
	}
}

func sameValue(a, b sensor.Estimate) bool {
	return math.Float64bits(a.Value) == math.Float64bits(b.Value) && a.Status == b.Status && slices.Equal(a.Probabilities(), b.Probabilities())
}

func allocationsOfSteps(t *testing.T, s *sensor.Sensor) float64 {
	plan, columns := s.Model().Plan, s.Model().Plan.Columns()
	now, values := sensor.FirstCheck(s.Model())
	return testing.AllocsPerRun(allocationRuns, func() {
		for i := range 50 {
			now = now.Add(plan.Step.Std())
			for j, value := range values {
				if err := s.Push(now, columns[j].Name, value*(1+float64(i%5)/100)); err != nil {
					t.Fatal(err)
				}
			}
			if s.Estimate(now).Tier != 0 {
				t.Fatal("the main model did not answer")
			}
		}
	})
}

func TestSensorsShareAModel(t *testing.T) {
	c := shortCampaign(t)
	model := c.model(c.tier("svr", "spectrum", "flow"), c.tier("svm", "flow", "pH"))
	want := replay(t, model, c.loggers, nil)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			if !slices.EqualFunc(replay(t, model, c.loggers, nil), want, sameValue) {
				t.Error("the estimates differ beside other sensors")
			}
		})
	}
	group.Wait()
}
