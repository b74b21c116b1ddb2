package lda_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/lda"
)

type table struct {
	x      *mat.Dense
	labels models.Labels
}

// generate deals the rows to the classes in turn. Before shape sees a row, it is standard normal noise.
func generate(seed uint64, rows, inputs, classes int, shape func(row []float64, class int, random *rand.Rand)) table {
	random := rand.New(rand.NewPCG(seed, 0))
	t := table{mat.NewDense(rows, inputs, nil), models.Labels{Of: make([]int, rows), Classes: classes}}
	for i := range rows {
		for j := range inputs {
			t.x.Set(i, j, random.NormFloat64())
		}
		t.labels.Of[i] = i % classes
		shape(t.x.RawRowView(i), i%classes, random)
	}
	return t
}

// corners moves each class along an input of its own.
func corners(row []float64, class int, _ *rand.Rand) { row[class%len(row)] += 3 }

func fit(tb testing.TB, learner lda.LDA, data table) models.Classifier {
	tb.Helper()
	model, err := learner.Fit(tb.Context(), data.x, data.labels)
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

func probabilities(model models.Classifier, row []float64) []float64 {
	shares := make([]float64, model.Classes())
	model.Classify(row, shares)
	return shares
}

func (t table) wrongShare(model models.Classifier) (share float64) {
	for i, class := range t.labels.Of {
		if model.Classify(t.x.RawRowView(i), make([]float64, t.labels.Classes)) != class {
			share += 1 / float64(len(t.labels.Of))
		}
	}
	return share
}

func TestPosteriorOnOneInput(t *testing.T) {
	// The means are 0 and 4 and the pooled variance is 8/6, so the log odds are 3·(x − 2) + ln weight.
	x := mat.NewDense(8, 1, []float64{-1, -1, 1, 1, 3, 3, 5, 5})
	model := fit(t, lda.LDA{}, table{x, models.Labels{Of: []int{0, 0, 0, 0, 1, 1, 1, 1}, Classes: 2, Weights: []float64{1, 5}}})
	for _, value := range []float64{-1e6, 1, 2, 2.5, 1e6} {
		want := 1 / (1 + math.Exp(-3*(value-2))/5)
		if got := probabilities(model, []float64{value})[1]; !(math.Abs(got-want) < 1e-12) {
			t.Errorf("at %v: got %v, want %v", value, got, want)
		}
	}
}

func TestFitPathMatchesSingleFits(t *testing.T) {
	for _, c := range []struct{ rows, inputs, classes, asked, want int }{
		{200, 6, 5, 0, 4}, {200, 6, 5, 3, 3}, {200, 6, 3, 9, 2}, {200, 2, 5, 0, 2}, {20, 50, 4, 0, 3}, {20, 3, 1, 0, 1},
	} {
		data := generate(1, c.rows, c.inputs, c.classes, corners)
		fitted, err := lda.LDA{Dimensions: c.asked}.FitPath(t.Context(), data.x, data.labels)
		if err != nil || len(fitted) != c.want {
			t.Fatalf("%+v: got %d models and the error %v", c, len(fitted), err)
		}
		for i, model := range fitted {
			if !reflect.DeepEqual(model, fit(t, lda.LDA{Dimensions: i + 1}, data)) {
				t.Errorf("%+v: %d dimensions give another model on their own", c, i+1)
			}
		}
	}
}

func TestShrinkageSuitsTheData(t *testing.T) {
	for name, c := range map[string]struct {
		rows, inputs int
		shape        func(row []float64, class int, random *rand.Rand)
	}{
		// The sample covariance is all error, so only a strong shrinkage works.
		"independent inputs": {62, 60, func(row []float64, class int, _ *rand.Rand) { floats.AddConst(0.6*float64(class), row) }},
		// A common baseline dwarfs the band, so only a weak one lets LDA cancel it.
		"spectra with a baseline": {40, 120, func(row []float64, class int, random *rand.Rand) {
			floats.AddConst(100*random.NormFloat64(), row)
			floats.AddConst(2*float64(class), row[:20])
		}},
		"an input that is constant in each class": {100, 3, func(row []float64, class int, _ *rand.Rand) { row[1] = 0.1 * float64(class) }},
	} {
		for seed := range uint64(5) {
			model := fit(t, lda.LDA{}, generate(seed, c.rows, c.inputs, 2, c.shape))
			if wrong := generate(99, 500, c.inputs, 2, c.shape).wrongShare(model); wrong > 0.08 {
				t.Errorf("%s, seed %d: a share of %.2f is misclassified", name, seed, wrong)
			}
		}
	}
}

func TestWithoutShrinkageUnitsDoNotMatter(t *testing.T) {
	data, units := generate(1, 90, 3, 3, corners), []float64{1e-6, 1, 1e6}
	want := probabilities(fit(t, lda.LDA{}, data), []float64{1, 1, 1})
	data.x.Apply(func(_, j int, v float64) float64 { return v * units[j] }, data.x)
	if got := probabilities(fit(t, lda.LDA{}, data), units); !floats.EqualApprox(got, want, 1e-10) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusesNegativeDimensions(t *testing.T) {
	data := generate(1, 20, 2, 2, corners)
	if _, err := (lda.LDA{Dimensions: -1}).Fit(t.Context(), data.x, data.labels); err == nil {
		t.Error("no error")
	}
}

func BenchmarkFit(b *testing.B) {
	for _, size := range [][2]int{{6890, 9}, {68900, 9}, {939, 205}, {60, 401}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			data := generate(1, size[0], size[1], 5, corners)
			for b.Loop() {
				fit(b, lda.LDA{}, data)
			}
		})
	}
}
