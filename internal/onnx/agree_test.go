package onnx_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/onnx"
	"github.com/softsensor/softsensor/models/sensor"
)

// tolerance is far below the 1e-6 that the manual promises, so that one step in single precision fails.
const tolerance = 1e-9

// step is what the graph is given, and what the Go runtime makes of it, both by column.
type step struct {
	given, values []float64
	signals       []features.SignalState // nil where no stream made the step
}

func export(t *testing.T, model *sensor.Model) *onnx.File {
	t.Helper()
	file, err := onnx.Export(model)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func feeds(file *onnx.File, columns []features.Column, steps []step) map[string]tensor {
	inputs := map[string]tensor{}
	for _, port := range file.Inputs {
		start, count := features.SpectrumColumns(columns, port.Source)
		if count == 0 {
			start = slices.IndexFunc(columns, func(c features.Column) bool { return c.Name == port.Source })
		}
		rows := make([][]float64, len(steps))
		for i, s := range steps {
			rows[i] = s.given[start:][:port.Width]
		}
		inputs[port.Name] = newTensor(rows, port.Width)
	}
	return inputs
}

// expectation returns a function that gives every output as package sensor computes it.
func expectation(t *testing.T, model *sensor.Model) func(step) map[string][]float64 {
	t.Helper()
	tier, columns := model.Tiers[0], model.Plan.Columns()
	predictor, err := tier.Bind(columns)
	var domain *sensor.DomainCheck
	if err == nil && tier.Domain != nil {
		domain, err = tier.Domain.Bind(columns)
	}
	if err != nil {
		t.Fatal(err)
	}
	flag := map[bool][]float64{false: {0}, true: {1}}
	return func(s step) map[string][]float64 {
		estimate := predictor.Estimate(s.values)
		valid := !math.IsNaN(estimate)
		want := map[string][]float64{"estimate": {estimate}, "valid": flag[valid]}
		if tier.Interval.Level > 0 {
			lower, upper := tier.Interval.Bounds(estimate)
			if tier.NonNegative {
				lower = max(lower, 0)
			}
			want["lower"], want["upper"] = []float64{lower}, []float64{upper}
		}
		if len(model.Target.Classes) > 0 {
			want["class"] = []float64{-1}
			if valid {
				want["class"][0] = float64(model.Target.Classes.Of(estimate))
			}
		}
		if classes := len(tier.Members[0].ClassValues); classes > 0 && len(tier.Members) == 1 {
			want["probabilities"] = slices.Repeat([]float64{math.NaN()}, classes)
			if valid {
				_, want["probabilities"] = predictor.Class()
			}
		}
		unusual := s.signals != nil && slices.ContainsFunc(predictor.Needed(), func(j int) bool {
			return slices.ContainsFunc(columns[j].Needs, func(i int) bool { return s.signals[i].Unusual })
		})
		want["in_domain"] = flag[valid && !unusual && !predictor.Unsampled() && (domain == nil || domain.Inside(s.values))]
		return want
	}
}

// agreement counts the steps that were compared.
type agreement struct {
	valid, invalid, inDomain int
	worst                    float64 // relative difference
}

// agree fails unless every output of the graph is what package sensor gives, at every step.
func agree(t *testing.T, model *sensor.Model, steps []step) agreement {
	t.Helper()
	file, expect := export(t, model), expectation(t, model)
	got := run(t, file, feeds(file, model.Plan.Columns(), steps))
	var a agreement
	for i, s := range steps {
		want := expect(s)
		if names := slices.Sorted(maps.Keys(got)); !slices.Equal(names, slices.Sorted(maps.Keys(want))) {
			t.Fatalf("the outputs are %v, want those of %v", names, want)
		}
		for name := range want {
			worst := difference(got[name].row(i), want[name])
			if worst > tolerance {
				t.Fatalf("step %d: %s is %v in ONNX, and %v in Go", i, name, got[name].row(i), want[name])
			}
			a.worst = max(a.worst, worst)
		}
		a.valid += int(want["valid"][0])
		if slices.Equal(want["in_domain"], []float64{1}) {
			a.inDomain++
		}
	}
	if a.invalid = len(steps) - a.valid; a.valid == 0 {
		t.Fatal("no step has an estimate, so nothing was compared")
	}
	t.Logf("%d steps with an estimate and %d without; the largest relative difference is %.1e", a.valid, a.invalid, a.worst)
	return a
}

func difference(got, want []float64) (worst float64) {
	if len(got) != len(want) {
		return math.Inf(1)
	}
	const negligible = 1e-300 // subnormal probabilities have few digits
	for j := range want {
		switch {
		case math.IsNaN(got[j]) != math.IsNaN(want[j]):
			return math.Inf(1)
		case !math.IsNaN(want[j]):
			worst = max(worst, math.Abs(got[j]-want[j])/max(math.Abs(want[j]), negligible))
		}
	}
	return worst
}
