package onnx_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

func TestTheDomainAgrees(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 300)
	columns := p.plan.Columns()
	model := p.fit(t, evaluation.SetOf("turbidity"), trial("mlr", evaluation.Recipe{}))
	model.Tiers[0].Domain = &sensor.Domain{
		Columns: []string{columns[4].Name, columns[1].Name, "turbidity", "SAC254"},
		Centre:  []float64{54, 100, 60, 70}, Scale: []float64{11, 20, 20, 14}, T2Limit: 2, QLimit: 1,
	}
	for _, loadings := range [][][]float64{nil, {{0.5, 0.5, 0.5, 0.5}}} {
		model.Tiers[0].Domain.Loadings, model.Tiers[0].Domain.Variances = loadings, []float64{3}[:len(loadings)]
		if a := agree(t, model, p.steps); a.inDomain < 30 || a.valid-a.inDomain < 30 {
			t.Errorf("%+v: the steps do not lie on both sides", a)
		}
	}
}

// checked compares a model of one column, where one signal has those checks. The
// spectrum has lost its last wavelength, so that its parts differ in size.
func checked(t *testing.T, column, signal string, checks features.Checks) agreement {
	t.Helper()
	plan := plantPlan()
	plan.Signals[0].Wavelengths = plan.Signals[0].Wavelengths[:wavelengths-1]
	plan.Signals[plan.Index(signal)].Checks = checks
	readings, _ := plantReadings(300)
	clear(readings[0][:wavelengths])
	for i, row := range readings {
		readings[i] = slices.Delete(row, wavelengths-1, wavelengths)
	}
	return agree(t, modelOf(plan, passing(column)), stream(t, plan, readings))
}

func TestUnusualReadingsAreOutOfDomain(t *testing.T) {
	needRuntime(t)
	const points = 16
	readings, _ := plantReadings(1)
	outline, tilt := make([]float64, points), make([]float64, points)
	for i := range outline {
		outline[i], tilt[i] = readings[0][i*(wavelengths-2)/(points-1)], float64(i)-points/3
	}
	floats.Scale(1/floats.Norm(outline, 2), outline)
	floats.Scale(1/floats.Norm(tilt, 2), tilt)
	for name, c := range map[string]struct {
		column, signal string
		checks         features.Checks
	}{
		"a channel's level":   {"turbidity", "turbidity", features.Checks{UsualMin: 45, UsualMax: 75}},
		"behind its history":  {"turbidity:mean_2h", "turbidity", features.Checks{UsualMin: 45, UsualMax: 75}},
		"behind an electrode": {"ammonium", "temperature", features.Checks{UsualMin: 12, UsualMax: 16}},
		"a spectrum's level":  {"SAC254", "spectrum", features.Checks{UsualMin: 28, UsualMax: 36}},
		"a shape's distance":  {"SAC254", "spectrum", features.Checks{Shape: &features.Shape{Mean: outline, Distance: 0.06, Residual: 2}}},
		"a shape's residual":  {"SAC254", "spectrum", features.Checks{Shape: &features.Shape{Mean: outline, Components: [][]float64{tilt}, Distance: 2, Residual: 0.02}}},
	} {
		t.Run(name, func(t *testing.T) {
			if a := checked(t, c.column, c.signal, c.checks); a.inDomain < 30 || a.valid-a.inDomain < 30 {
				t.Errorf("%+v: the steps do not lie on both sides", a)
			}
		})
	}
	if a := checked(t, "flow", "turbidity", features.Checks{UsualMin: 45, UsualMax: 75}); a.inDomain != a.valid {
		t.Errorf("%+v: a channel that the model does not read counts", a)
	}
}

func TestAWildLevelGivesNoEstimate(t *testing.T) {
	needRuntime(t)
	for _, a := range []agreement{
		checked(t, "turbidity", "turbidity", features.Checks{MaxMagnitude: 60}),
		checked(t, "SAC254", "spectrum", features.Checks{MaxMagnitude: 32}),
	} {
		if a.valid < 30 || a.invalid < 30 {
			t.Errorf("%+v: the steps do not lie on both sides", a)
		}
	}
}
