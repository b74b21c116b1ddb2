package golearn_test

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sjwhitworth/golearn/base"
	"github.com/sjwhitworth/golearn/trees"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/golearn"
)

// quadrants labels the points of a lattice 1, 3, 4 and 6 of seven classes, by their first two inputs.
func quadrants() (*mat.Dense, models.Labels) {
	x, y := mat.NewDense(100, 3, nil), models.Labels{Classes: 7}
	for i := range 100 {
		x.SetRow(i, []float64{float64(i%10) / 1000, float64(i / 10), float64(i * 7 % 11)})
		y.Of = append(y.Of, 1+2*(i%10/5)+3*(i/50))
	}
	return x, y
}

// stub is a classifier whose two methods are given.
type stub struct {
	fit    func(base.FixedDataGrid) error
	answer func(first float64) string
}

func (s stub) Fit(grid base.FixedDataGrid) error {
	if s.fit == nil {
		return nil
	}
	return s.fit(grid)
}

func (s stub) Predict(grid base.FixedDataGrid) (base.FixedDataGrid, error) {
	first := base.UnpackBytesToFloat(grid.Get(base.ResolveAllAttributes(grid)[0], 0))
	answers := base.GeneratePredictionVector(grid)
	base.SetClass(answers, 0, s.answer(first))
	return answers, nil
}

func (s stub) learner() golearn.Learner {
	return golearn.Learner{New: func() golearn.Classifier { return s }}
}

func always(class string) func(float64) string { return func(float64) string { return class } }

func TestATreeLearnsWhenSharedAmongGoroutines(t *testing.T) {
	x, y := quadrants()
	learner := golearn.Learner{New: func() golearn.Classifier { return trees.NewID3DecisionTree(0) }}
	shared, err := learner.Fit(t.Context(), x, y)
	if err != nil || shared.Validate() != nil || shared.Inputs() != 3 || shared.Classes() != 7 {
		t.Fatalf("got the model %v and the error %v", shared, err)
	}
	wantRight := func(model models.Classifier) {
		got := make([]float64, y.Classes)
		for i, class := range y.Of {
			want := make([]float64, y.Classes)
			want[class] = 1
			if model.Classify(x.RawRowView(i), got) != class || !slices.Equal(got, want) {
				t.Errorf("row %d: got %v, want class %d", i, got, class)
			}
		}
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { wantRight(shared) })
		group.Go(func() {
			if own, err := learner.Fit(t.Context(), x, y); err != nil {
				t.Error(err)
			} else {
				wantRight(own)
			}
		})
	}
	group.Wait()
	if _, err := json.Marshal(shared); err == nil {
		t.Error("saving gives no error")
	}
}

func TestFailuresBecomeErrors(t *testing.T) {
	x, y := quadrants()
	for want, learner := range map[string]golearn.Learner{
		"set Learner.New":  {},
		"nil pointer":      {New: func() golearn.Classifier { return nil }},
		"panic: no memory": {New: func() golearn.Classifier { panic("no memory") }},
		"panic: in Fit":    stub{fit: func(base.FixedDataGrid) error { panic("in Fit") }}.learner(),
		"failed: refused":  stub{fit: func(base.FixedDataGrid) error { return errors.New("refused") }}.learner(),
		"panic: later":     stub{answer: func(float64) string { panic("later") }}.learner(),
		`answered ""`:      stub{answer: always("")}.learner(),
		`answered "2"`:     stub{answer: always("2")}.learner(),
		`answered "7"`:     stub{answer: always("7")}.learner(),
	} {
		if _, err := learner.Fit(t.Context(), x, y); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	x.Set(4, 1, math.NaN())
	if _, err := (stub{answer: always("1")}).learner().Fit(t.Context(), x, y); err == nil {
		t.Error("an input that is NaN gives no error")
	}
}

func TestAPanicOnALaterRowShows(t *testing.T) {
	x, y := quadrants()
	fragile := stub{answer: func(first float64) string {
		if first < 0 {
			panic("negative")
		}
		return "3"
	}}
	model, err := fragile.learner().Fit(t.Context(), x, y)
	if err != nil {
		t.Fatal(err)
	}
	shares := make([]float64, y.Classes)
	if class := model.Classify([]float64{-1, 0, 0}, shares); class != 1 || !math.IsNaN(shares[class]) {
		t.Errorf("got class %d with %v, want class 1 with NaN", class, shares)
	}
	if err := model.Validate(); err == nil || !strings.Contains(err.Error(), "negative") {
		t.Errorf("Validate gives %v, want the panic", err)
	}
	if class := model.Classify([]float64{1, 0, 0}, shares); class != 3 || shares[3] != 1 {
		t.Errorf("the next row gets class %d with %v, want class 3", class, shares)
	}
}

func TestWeightsRepeatRows(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		want    map[string]int
	}{
		{nil, map[string]int{"1": 25, "3": 25, "4": 25, "6": 25}},
		{[]float64{1e-9, 2, 1, 2, 3, 1, 8}, map[string]int{"1": 25, "3": 25, "4": 38, "6": 100}},
		{[]float64{1, 1, 1, 1, 1, 1, 1e9}, map[string]int{"1": 1, "3": 1, "4": 1, "6": 1000}},
	} {
		x, y := quadrants()
		y.Weights = c.weights
		var got map[string]int
		counter := stub{answer: always("1"), fit: func(grid base.FixedDataGrid) error {
			got = base.GetClassDistribution(grid)
			return nil
		}}
		if _, err := counter.learner().Fit(t.Context(), x, y); err != nil || !maps.Equal(got, c.want) {
			t.Errorf("weights %v: got the rows %v and the error %v, want %v", c.weights, got, err, c.want)
		}
	}
}

func TestFitReturnsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	slow := stub{answer: always("1"), fit: func(base.FixedDataGrid) error {
		cancel()
		<-t.Context().Done()
		return nil
	}}
	x, y := quadrants()
	if _, err := slow.learner().Fit(ctx, x, y); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}
