package methods_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/models/lda"
	"github.com/softsensor/softsensor/models/methods"
)

func TestTable(t *testing.T) {
	for _, name := range []string{"mlr", "pls", "mlp", "svr", "forest", "lda", "svm", "forest-class"} {
		if method, ok := methods.Find(name); !ok || method.Name != name {
			t.Errorf("Find(%q) gives %q, %v", name, method.Name, ok)
		}
	}
	if _, ok := methods.Find("unknown"); ok {
		t.Error("an unknown name is found")
	}
	seen, classifiers := map[string]bool{}, false
	for _, method := range methods.All() {
		if seen[method.Name] || method.Family == "" || classifiers && !method.Classifies {
			t.Errorf("%s is there twice, has no family, or is a regressor after a classifier", method.Name)
		}
		seen[method.Name], classifiers = true, method.Classifies
	}
	methods.All()[0].Name = "changed"
	if _, ok := methods.Find("changed"); ok {
		t.Error("a caller can change the table")
	}
}

func TestGridsStayWithinTheirLimits(t *testing.T) {
	for _, method := range methods.All() {
		for _, shape := range []methods.Shape{{Rows: 2, Inputs: 1}, {Rows: 8, Inputs: 3}, {Rows: 50, Inputs: 400}, {Rows: 1e5, Inputs: 9}} {
			for _, axis := range method.Axes(shape) {
				if fault := faultOf(axis, shape); fault != "" {
					t.Errorf("%s, %+v: %s: %+v", method.Name, shape, fault, axis)
				}
			}
		}
	}
}

func faultOf(axis methods.Axis, shape methods.Shape) string {
	if len(axis.Values) == 0 || len(slices.Compact(slices.Sorted(slices.Values(axis.Values)))) < len(axis.Values) {
		return "no values, or one twice"
	}
	most, whole := axis.Setting.Limit()
	switch axis.Setting {
	case methods.Components:
		most = float64(min(shape.Inputs, shape.Rows-1))
	case methods.Mtry, methods.Dimensions:
		most = float64(shape.Inputs)
	}
	for _, value := range axis.Values {
		if value <= 0 || max(value, axis.Max) > most || whole && value != math.Trunc(value) {
			return "an impossible value"
		}
		if axis.Max > 0 && (value < axis.Min || value > axis.Max) {
			return "a value beyond the fine search"
		}
	}
	return ""
}

// Going through the fields makes a new one fail until it has its Setting.
func TestEveryFieldIsASetting(t *testing.T) {
	for field := range reflect.TypeFor[methods.Settings]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		settings := methods.Settings{}.With(methods.Setting(name), 3)
		text, err := json.Marshal(settings)
		if err != nil || string(text) != fmt.Sprintf(`{%q:3}`, name) || settings.Get(methods.Setting(name)) != 3 || settings.String() != name+" 3" {
			t.Errorf("%s set to 3 gives %s, printed as %q (error: %v)", name, text, settings, err)
		}
	}
}

func TestFromClassLearner(t *testing.T) {
	shape := methods.Shape{Rows: 60, Inputs: 3}
	task, learner := curvedTask(1, shape), lda.LDA{Dimensions: 1}
	method := methods.FromClassLearner("own", learner)
	if method.Name != "own" || !method.Classifies || method.Axes(shape) != nil {
		t.Errorf("got %+v", method)
	}
	want, err := learner.Fit(t.Context(), task.X, task.Labels)
	if err != nil || !reflect.DeepEqual(fitPath(t, method, task, methods.Settings{})[0], want) {
		t.Errorf("the method's model is not the learner's (error: %v)", err)
	}
}
