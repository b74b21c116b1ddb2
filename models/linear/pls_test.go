package linear_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/models/linear"
)

func TestOneDecompositionServesEveryCount(t *testing.T) {
	data := spectra(60, 25)
	d := decompose(t, 12, data)
	for asked, count := range map[int]int{0: 2, 1: 1, 5: 5, 12: 12} {
		if !reflect.DeepEqual(d.Model(count), fit(t, linear.PLS{Components: asked}, data)) {
			t.Errorf("Model(%d) differs from a fit with Components: %d", count, asked)
		}
	}
	if !reflect.DeepEqual(d.Model(99), d.Model(12)) {
		t.Error("a count beyond the last is not capped")
	}
	if got := d.Model(0).Predict(data.x.RawRowView(0)); math.Abs(got-stat.Mean(data.y, nil)) > 1e-10 {
		t.Errorf("no components estimate %v, want the mean", got)
	}
}

func TestAllComponentsGiveLeastSquares(t *testing.T) {
	for _, data := range []table{spectra(80, 30), spectra(12, 40)} {
		got, want := plane(fit(t, linear.PLS{Components: 100}, data)), plane(fit(t, linear.MLR{}, data))
		if !near(got, want, 1e-7) {
			t.Errorf("PLS gives %v\nMLR gives %v", got, want)
		}
	}
}

func TestComponentsAreCapped(t *testing.T) {
	narrow, constant := spectra(30, 3), spectra(30, 3)
	var doubled mat.Dense
	doubled.Augment(narrow.x, narrow.x)
	constant.y = slices.Repeat([]float64{0.1}, 30)
	for name, c := range map[string]struct {
		data table
		want int
	}{
		"by the rows":          {spectra(5, 40), 4},
		"by the inputs":        {narrow, 3},
		"by the rank":          {table{&doubled, narrow.y}, 3},
		"by a constant target": {constant, 0},
	} {
		if got := decompose(t, 20, c.data).Components(); got != c.want {
			t.Errorf("%s: %d components, want %d", name, got, c.want)
		}
	}
}

func TestVIP(t *testing.T) {
	// Orthogonal inputs of one length give one component, with weights ∝ (3, 4, 0).
	x := mat.NewDense(4, 3, []float64{1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1})
	d := decompose(t, 3, table{x, []float64{7, -1, 1, -7}})
	if got, want := d.VIP(3), []float64{0.6 * math.Sqrt(3), 0.8 * math.Sqrt(3), 0}; !near(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := d.VIP(0); !slices.Equal(got, []float64{0, 0, 0}) {
		t.Errorf("without components: got %v, want zeros", got)
	}
}

func TestProjectionGivesStandardUncorrelatedScores(t *testing.T) {
	const rows, components = 70, 15
	data := spectra(rows, 40)
	d := decompose(t, 20, data)
	centre, weights := d.Projection(components)
	scores := mat.NewDense(rows, components, nil)
	scores.Apply(func(i, a int, _ float64) float64 {
		return floats.Dot(weights[a], data.x.RawRowView(i)) - floats.Dot(weights[a], centre)
	}, scores)
	var products mat.Dense
	products.Mul(scores.T(), scores)
	if !mat.EqualApprox(&products, mat.NewDiagDense(components, slices.Repeat([]float64{rows - 1}, components)), 1e-7) {
		t.Errorf("the scores' cross products are\n%.3g", mat.Formatted(&products))
	}
	onScores, direct := fit(t, linear.MLR{}, table{scores, data.y}), d.Model(components)
	for i := range rows {
		if got, want := onScores.Predict(scores.RawRowView(i)), direct.Predict(data.x.RawRowView(i)); math.Abs(got-want) > 1e-7 {
			t.Fatalf("row %d: least squares on the scores gives %v, and PLS %v", i, got, want)
		}
	}
	clear(centre)
	clear(weights[0])
	if !reflect.DeepEqual(d.Model(components), direct) {
		t.Error("the projection shares memory with the decomposition")
	}
}

// BenchmarkPLSMonteCarlo fits once a run, and scores every count of components.
func BenchmarkPLSMonteCarlo(b *testing.B) {
	const runs, components, rows, inputs, trainingRows = 50, 20, 939, 205, 657
	data, split := spectra(rows, inputs), spectra(rows, inputs)
	training := table{split.x.Slice(0, trainingRows, 0, inputs).(*mat.Dense), split.y[:trainingRows]}
	var squares float64
	for b.Loop() {
		squares = 0
		for run := range runs {
			for i, y := range data.y {
				to := (i + 19*run) % rows
				split.x.SetRow(to, data.x.RawRowView(i))
				split.y[to] = y
			}
			d := decompose(b, components, training)
			for k := range components {
				model := d.Model(k + 1)
				for i := trainingRows; i < rows; i++ {
					residual := split.y[i] - model.Predict(split.x.RawRowView(i))
					squares += residual * residual
				}
			}
		}
	}
	b.ReportMetric(math.Sqrt(squares/(runs*components*(rows-trainingRows))), "RMSE")
}
