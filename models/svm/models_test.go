package svm

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/peers/svmforest"
	"github.com/softsensor/softsensor/models"
)

func fitSVR(t testing.TB, learner SVR, data svmforest.Table) *Regressor {
	t.Helper()
	model, err := learner.Fit(t.Context(), data.X, data.Y)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*Regressor)
}

func fitSVC(t testing.TB, learner SVC, data svmforest.Table) *Classifier {
	t.Helper()
	model, err := learner.Fit(t.Context(), data.X, data.Labels)
	if err != nil {
		t.Fatal(err)
	}
	return model.(*Classifier)
}

func gauss(b Basis, vector int, x []float64) float64 {
	distance := floats.Distance(x, b.Vectors[vector], 2)
	return math.Exp(-b.Gamma * distance * distance)
}

// decisions follows the documentation of Pair.
func decisions(c *Classifier, x []float64) []float64 {
	var all []float64
	for _, pair := range c.Pairs {
		sum := pair.Bias
		for i, weight := range pair.Weights {
			sum += weight * gauss(c.Basis, pair.Support[i], x)
		}
		all = append(all, sum)
	}
	return all
}

// shapes give one chunk of support vectors, and several.
var shapes = []svmforest.Shape{{Rows: 200, Later: 37, Inputs: 3}, {Rows: 300, Later: 37, Inputs: 130}}

func TestRegressorFollowsItsFields(t *testing.T) {
	for _, shape := range shapes {
		training, later := shape.Tables()
		model := fitSVR(t, SVR{}, training)
		for i, batched := range models.PredictAll(model, later.X) {
			x, want := later.X.RawRowView(i), model.Bias
			for v, weight := range model.Weights {
				want += weight * gauss(model.Basis, v, x)
			}
			if got := model.Predict(x); got != batched || !(math.Abs(got-want) < 1e-10) {
				t.Fatalf("%+v, row %d: Predict gives %v, PredictAll %v and the formula %v", shape, i, got, batched, want)
			}
		}
	}
}

func TestClassifierFollowsItsFields(t *testing.T) {
	for _, shape := range shapes {
		training, later := shape.Tables()
		model := fitSVC(t, SVC{}, training)
		for i, batched := range models.ClassifyAll(model, later.X) {
			x := later.X.RawRowView(i)
			got, want := make([]float64, model.Classes()), slices.Repeat([]float64{1}, model.Classes())
			for k, decision := range decisions(model, x) {
				pair := model.Pairs[k]
				want[pair.First] += math.Exp(-pair.Slope * decision)
				want[pair.Second] += math.Exp(pair.Slope * decision)
			}
			for class := range want {
				want[class] = 1 / want[class]
			}
			floats.Scale(1/floats.Sum(want), want)
			if class := model.Classify(x, got); class != batched || !floats.EqualApprox(got, want, 1e-10) {
				t.Fatalf("%+v, row %d: Classify gives %d and %v, want %d and %v", shape, i, class, got, batched, want)
			}
		}
	}
}

func TestValidateNamesTheDamage(t *testing.T) {
	const sound = `{"inputs":2,"gamma":0.5,"vectors":[[0,1],[1,0]],"classes":3,"present":[0,2],` +
		`"pairs":[{"first":0,"second":2,"support":[0,1],"weights":[1,-1],"bias":0,"slope":2}]}`
	for _, c := range []struct{ old, damaged, want string }{
		{"", "", ""},
		{`"gamma":0.5`, `"gamma":-1`, "gamma is -1"},
		{`[1,0]]`, `[1]]`, "support vector 2"},
		{`"present":[0,2]`, `"present":[0,3]`, "present classes"},
		{`"present":[0,2]`, `"present":[0,1,2]`, "1 pairs for 3"},
		{`"second":2`, `"second":1`, "pair 1: it has the classes 0 and 1"},
		{`"support":[0,1]`, `"support":[0,2]`, "support is not"},
		{`[1,-1]`, `[1]`, "1 weights for 2"},
	} {
		var model Classifier
		if err := json.Unmarshal([]byte(strings.Replace(sound, c.old, c.damaged, 1)), &model); err != nil {
			t.Fatal(err)
		}
		if err := model.Validate(); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got the error %v, want %q", c.damaged, err, c.want)
		}
	}
	if err := (&Regressor{Basis: Basis{InputCount: 1, Gamma: 1}}).Validate(); err == nil {
		t.Error("a model that was put together by hand, and cannot predict, is valid")
	}
}

func TestASmallFileCannotAskForMuchMemory(t *testing.T) {
	const inputs = 2000 // the pairs' copies of the one vector would take 1 GB
	wide := Classifier{Basis: Basis{InputCount: inputs, Gamma: 1, Vectors: [][]float64{make([]float64, inputs)}}, ClassCount: maxClasses}
	for class := range maxClasses {
		wide.Present = append(wide.Present, class)
	}
	for _, classes := range pairsOf(wide.Present) {
		wide.Pairs = append(wide.Pairs, Pair{First: classes[0], Second: classes[1], Support: []int{0}, Weights: []float64{1}})
	}
	text, err := json.Marshal(wide)
	var loaded Classifier
	if err = cmp.Or(err, json.Unmarshal(text, &loaded)); err != nil {
		t.Fatal(err)
	}
	if err := loaded.Validate(); err == nil || !strings.Contains(err.Error(), "pairs are too many") || loaded.prepared != nil {
		t.Errorf("%d bytes give the error %v and %d machines", len(text), err, len(loaded.prepared))
	}
}
