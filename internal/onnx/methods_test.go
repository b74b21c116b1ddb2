package onnx_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/onnx"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

var (
	everything = evaluation.SetOf("spectrum", "turbidity", "flow", "SAC254", "ammonium")
	derived    = evaluation.Recipe{Spectral: spectra.MSC, Scores: true, Clock: true, History: true, Dilution: true, Log: true}
)

// This needs no runtime, so a method or a recipe without an exporter fails everywhere.
func TestEveryMethodAndRecipeHasAnExporter(t *testing.T) {
	p := newPlant(t, trainRows)
	for _, method := range methods.All() {
		export(t, p.fit(t, everything, trial(method.Name, derived)))
	}
	for _, recipe := range spectra.Recipes() {
		export(t, p.fit(t, everything, trial("pls", evaluation.Recipe{Spectral: recipe})))
	}
}

type foreignModel struct{ linear.Model }

func TestAModelWithoutAnExporterIsRefused(t *testing.T) {
	member := passing("x")
	member.Method, member.Model = "foreign", &foreignModel{linear.Model{Coefficients: []float64{1}}}
	if _, err := onnx.Export(modelOf(planOf(signal("x", "")), member)); err == nil || !strings.Contains(err.Error(), "method foreign: this version cannot") {
		t.Errorf("got %v", err)
	}
	if _, err := onnx.Export(modelOf(planOf(signal("x", "")), passing("y"))); !errors.Is(err, sensor.ErrInvalid) {
		t.Errorf("an input that the plan lacks: got %v", err)
	}
}

func TestEveryMethodAgrees(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 300)
	for _, method := range methods.All() {
		for _, recipe := range []evaluation.Recipe{{}, derived} {
			t.Run(method.Name+" on "+recipe.String(), func(t *testing.T) {
				if a := agree(t, p.fit(t, everything, trial(method.Name, recipe)), p.steps); a.valid < 300 || a.invalid < 28 {
					t.Errorf("%+v: the sound steps or the faults were not tried", a)
				}
			})
		}
	}
}

// The forest finds a recipe that rounds in another order, since the readings have few digits.
func TestEveryRecipeAgrees(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 600)
	whole, kept := evaluation.SetOf("spectrum"), evaluation.Set{{Name: "spectrum", Keep: []int{0, 5, 6, 22}}}
	for _, recipe := range spectra.Recipes() {
		t.Run(string(recipe), func(t *testing.T) {
			agree(t, p.fit(t, whole, trial("forest", evaluation.Recipe{Spectral: recipe})), p.steps)
			agree(t, p.fit(t, kept, trial("mlr", evaluation.Recipe{Spectral: recipe})), p.steps)
			agree(t, p.fit(t, kept, trial("svr", evaluation.Recipe{Spectral: recipe, Scores: true})), p.steps)
		})
	}
}

func TestBlendsAgree(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 300)
	var lineup evaluation.Lineup
	for i, method := range methods.All() {
		recipe := evaluation.Recipe{Spectral: spectra.Recipes()[i%len(spectra.Recipes())], Scores: i%2 == 0, Log: i%3 == 0, History: i%4 == 0}
		lineup = append(lineup, trial(method.Name, recipe))
	}
	agree(t, p.fit(t, everything, lineup...), p.steps)
	agree(t, p.fit(t, everything, trial("lda", derived), trial("svm", derived)), p.steps)
}

func TestModelsOfAConstantTargetAgree(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, trainRows)
	for i := range p.bench.Table.Samples {
		p.bench.Table.Samples[i].Value = 200
	}
	for _, method := range []string{"svr", "forest", "lda", "svm", "forest-class"} {
		t.Run(method, func(t *testing.T) {
			agree(t, p.fit(t, evaluation.SetOf("turbidity", "flow"), trial(method, evaluation.Recipe{})), p.steps)
		})
	}
}

func withModel(model models.Model) *sensor.Model {
	member := passing("x")
	member.Model = model
	return modelOf(planOf(signal("x", "")), member)
}

func forestOf(trees ...forest.Tree) forest.Ensemble {
	return forest.Ensemble{InputCount: 1, Trees: trees}
}

func wantEstimates(t *testing.T, model *sensor.Model, inputs []float64, want ...float64) {
	t.Helper()
	file := export(t, model)
	estimates := run(t, file, feeds(file, model.Plan.Columns(), scalarSteps(inputs...)))["estimate"]
	for i, x := range inputs {
		if got := estimates.row(i); difference(got, want[i:i+1]) > 1e-15 {
			t.Errorf("%v gives %v, want %v", x, got[0], want[i])
		}
	}
}

func TestTreesWorkInDoublePrecision(t *testing.T) {
	const low, high = 100.000000001, 200.000000001
	tree := forest.Tree{{Value: 1.00000002, Left: 1}, {Value: low}, {Value: high}}
	inputs := []float64{1.00000001, 1.00000002, 1.00000003, math.NaN()}
	wantEstimates(t, withModel(&forest.Regressor{Ensemble: forestOf(tree)}), inputs, low, low, high, math.NaN())

	tree[1].Value, tree[2].Value = 0, 1
	model := withModel(&forest.Classifier{Ensemble: forestOf(tree), ClassCount: 2})
	model.Target.Classes, model.Tiers[0].Members[0].ClassValues = sensor.Classes{150}, []float64{low, high}
	wantEstimates(t, model, inputs, low, low, high, math.NaN())
}

func TestTreesOfOddShapesAgree(t *testing.T) {
	leaf := forest.Tree{{Value: 7}}
	leftLeaf := forest.Tree{{Value: 1, Left: 1}, {Value: 10}, {Value: 2, Left: 3}, {Value: 20}, {Value: 30}}
	rightLeaf := forest.Tree{{Value: 2, Left: 1}, {Value: 1, Left: 3}, {Value: 300}, {Value: 100}, {Value: 200}}
	agree(t, withModel(&forest.Regressor{Ensemble: forestOf(leftLeaf, rightLeaf, leaf, leftLeaf)}), scalarSteps(0, 1, 1.5, 2, 3))
}

func TestATieOfVotesGoesToTheLowerClass(t *testing.T) {
	model := withModel(&forest.Classifier{Ensemble: forestOf(forest.Tree{{Value: 2}}, forest.Tree{{Value: 1}}), ClassCount: 3})
	model.Target.Classes, model.Tiers[0].Members[0].ClassValues = sensor.Classes{15, 25}, []float64{10, 20, 30}
	wantEstimates(t, model, []float64{0}, 20)
}

func TestTheLogTargetIsCappedAndTheEstimateFloored(t *testing.T) {
	model := withModel(&linear.Model{Coefficients: []float64{1}})
	model.Tiers[0].Members[0].Log = &sensor.LogTarget{Shift: 1, Max: 3}
	inputs := []float64{-1, 2, 1e9, math.NaN()}
	wantEstimates(t, model, inputs, 1/math.E-1, math.Exp(2)-1, math.Exp(3)-1, math.NaN())
	model.Tiers[0].NonNegative = true
	wantEstimates(t, model, inputs, 0, math.Exp(2)-1, math.Exp(3)-1, math.NaN())
}

func TestAnOverflowGivesNoEstimate(t *testing.T) {
	model := withModel(&linear.Model{Coefficients: []float64{1e300}})
	model.Tiers[0].NonNegative = true
	wantEstimates(t, model, []float64{1, 1e50, -1e50}, 1e300, math.NaN(), math.NaN())
}

// A runtime drops steps that change nothing, and these constants are 0 or 1 in single precision.
func TestConstantsNearOneAndZeroAreKept(t *testing.T) {
	model := withModel(&linear.Model{Coefficients: []float64{1}})
	inputs := &model.Tiers[0].Members[0].Inputs
	inputs.Scale[0] = 1.00000002
	wantEstimates(t, model, []float64{3}, 3/inputs.Scale[0])
	inputs.Centre[0], inputs.Scale[0] = 1e-60, 1e-60
	wantEstimates(t, model, []float64{3e-60}, 2)
}

func TestAClassIncludesItsLowerEdge(t *testing.T) {
	model := withModel(&linear.Model{Coefficients: []float64{1}})
	model.Target.Classes = sensor.Classes{100, 200}
	file := export(t, model)
	got := run(t, file, feeds(file, model.Plan.Columns(), scalarSteps(99.99999999, 100, 200, math.NaN())))["class"]
	if classes := slices.Concat(got.row(0), got.row(1), got.row(2), got.row(3)); got.Type != "int64" || !slices.Equal(classes, []float64{0, 1, 2, -1}) {
		t.Errorf("the classes are %v of type %s", classes, got.Type)
	}
}
