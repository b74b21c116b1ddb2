package mlp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/mlp"
)

func fit(tb testing.TB, learner mlp.MLP, data table) models.Regressor {
	tb.Helper()
	model, err := learner.Fit(tb.Context(), data.x, data.y)
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

func TestPredictFollowsItsFormula(t *testing.T) {
	model := mlp.Model{
		HiddenWeights: [][]float64{{1, -2}, {0.5, 0}}, HiddenBiases: []float64{0.25, -1},
		OutputWeights: []float64{3, -4}, OutputBias: 10,
	}
	want := 10 + 3*math.Tanh(-0.75) - 4*math.Tanh(-0.5)
	if got := model.Predict([]float64{1, 1}); math.Abs(got-want) > 1e-14 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRecoversANetworkFromExactRows(t *testing.T) {
	exact := func(random *rand.Rand, _ int) rowFunc {
		return func(x []float64) float64 {
			x[0], x[1] = random.NormFloat64(), random.NormFloat64()
			return 3*math.Tanh(2*x[0]-x[1]) - 2*math.Tanh(x[0]+x[1]+1)
		}
	}
	training, later := problem{rows: 400, inputs: 2, source: exact}.tables(1)
	if nmse := later.nmse(fit(t, mlp.MLP{Neurons: 4}, training)); nmse > 1e-6 {
		t.Errorf("NMSE %.3g, want next to 0", nmse)
	}
}

func TestNoSeedSpoilsAFit(t *testing.T) {
	for _, p := range problems[:4] {
		training, later := p.tables(7)
		var scores []float64
		for seed := range uint64(12) {
			scores = append(scores, later.nmse(fit(t, mlp.MLP{Neurons: p.neurons, Seed: seed}, training)))
		}
		flat, err := linear.Ridge{Lambda: 0.01}.Fit(t.Context(), training.x, training.y)
		if err != nil {
			t.Fatal(err)
		}
		if best, worst := slices.Min(scores), slices.Max(scores); best == worst || worst > later.nmse(flat) {
			t.Errorf("%s: NMSE from %.3g to %.3g, and %.3g for a plane", p.name, best, worst, later.nmse(flat))
		}
	}
}

func TestDoesNotLearnNoise(t *testing.T) {
	noise := func(random *rand.Rand, _ int) rowFunc {
		return func(x []float64) float64 {
			for j := range x {
				x[j] = random.NormFloat64()
			}
			return random.NormFloat64()
		}
	}
	for _, size := range [][2]int{{20, 10}, {80, 3}, {80, 40}, {500, 20}} {
		for seed := range uint64(4) {
			training, later := problem{rows: size[0], inputs: size[1], source: noise}.tables(seed)
			if nmse := later.nmse(fit(t, mlp.MLP{Seed: seed}, training)); nmse > 1.5 {
				t.Errorf("%d × %d, seed %d: NMSE %.2f, want about 1", size[0], size[1], seed, nmse)
			}
		}
	}
}

func TestUnitsOfTheInputsDoNotMatter(t *testing.T) {
	p := problem{rows: 300, inputs: 3, source: probes}
	training, later := p.tables(1)
	want := later.nmse(fit(t, mlp.MLP{}, training))
	for _, x := range []*mat.Dense{training.x, later.x} {
		x.Apply(func(_, j int, v float64) float64 { return (v + 40) * math.Pow(1e4, float64(j-1)) }, x)
	}
	if got := later.nmse(fit(t, mlp.MLP{}, training)); math.Abs(got-want) > 1e-4*want {
		t.Errorf("NMSE %v in other units, want %v", got, want)
	}
}

func TestZeroNeuronsMeansEight(t *testing.T) {
	training, _ := problems[0].tables(1)
	if !reflect.DeepEqual(fit(t, mlp.MLP{}, training), fit(t, mlp.MLP{Neurons: 8}, training)) {
		t.Error("the networks differ")
	}
}

func TestFewRowsGetAnAverageOfNetworks(t *testing.T) {
	for rows, networks := range map[int]int{30: 5, 400: 5, 600: 3, 1001: 1, 2500: 1} {
		training, _ := problem{rows: rows, inputs: 3, source: probes}.tables(1)
		if got := len(fit(t, mlp.MLP{Neurons: 2}, training).(*mlp.Model).HiddenBiases); got != 2*networks {
			t.Errorf("%d rows give %d neurons, want those of %d networks", rows, got, networks)
		}
	}
}

func TestRefusesImpossibleSizes(t *testing.T) {
	const rows = 10001
	for neurons, want := range map[int]string{-1: "use 1 to 1000", 1001: "use 1 to 1000", 1000: "use fewer neurons"} {
		_, err := mlp.MLP{Neurons: neurons}.Fit(t.Context(), mat.NewDense(rows, 10, nil), make([]float64, rows))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%d neurons: got %v, want an error with %q", neurons, err, want)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for _, p := range problems {
		b.Run(fmt.Sprintf("%s/neurons=%d", p.name, p.neurons), func(b *testing.B) {
			training, later := p.tables(0)
			var model models.Regressor
			for b.Loop() {
				model = fit(b, mlp.MLP{Neurons: p.neurons}, training)
			}
			b.ReportMetric(later.nmse(model), "NMSE")
		})
	}
}
