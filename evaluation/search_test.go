package evaluation_test

import (
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/testtable"
	"github.com/softsensor/softsensor/models/methods"
)

func searchOn(table evaluation.Table) *evaluation.Search {
	bench := &evaluation.Bench{Table: table, Classes: evaluation.Quintiles(table.Values(table.Rows()))}
	return &evaluation.Search{Bench: bench, Folds: evaluation.Splitter{Table: table}.Folds(table.Rows(), 5)}
}

func tune(t *testing.T, s *evaluation.Search, set evaluation.Set, method string) evaluation.Tuning {
	t.Helper()
	tuning, err := s.Tune(t.Context(), set, method)
	if err != nil {
		t.Fatal(err)
	}
	return tuning
}

// mixture has one absorbing band, and a path length that varies where gain is set.
func mixture(gain float64) evaluation.Table {
	return testtable.New(120, append(testtable.Spectrum(30), testtable.Scalars("pH")...), 1, func(x []float64, noise func() float64) float64 {
		c, other, path := 5+noise(), 5+noise()/20, math.Exp(gain*noise())
		for j := range 30 {
			x[j] = path * (c*math.Exp(-math.Pow(float64(j-8)/3, 2)) + other*float64(30-j)/3 + 0.01*x[j])
		}
		return c + 0.02*noise()
	})
}

func TestValidationAgreesWithTheRuntimeForEveryMethod(t *testing.T) {
	s, set := searchOn(mixture(0.1)), evaluation.SetOf("spectrum", "pH")
	for _, method := range methods.All() {
		for _, recipe := range []evaluation.Recipe{{}, {Spectral: spectra.MSC, Scores: true, Log: true}} {
			lineup, fold := evaluation.Lineup{{Method: method.Name, Recipe: recipe, Settings: methods.Settings{Trees: 10}}}, s.Folds[2]
			estimates, err := s.Validate(t.Context(), set, lineup, fold)
			if err != nil {
				t.Fatal(err)
			}
			blend, err := s.Fit(t.Context(), set, lineup, fold.Train)
			if err != nil {
				t.Fatal(err)
			}
			predictor, err := blend.Bind(s.Table.Columns)
			if err != nil {
				t.Fatal(err)
			}
			for i, row := range fold.Validate {
				if got := predictor.Estimate(s.Table.Samples[row].Inputs); got != estimates[i] {
					t.Fatalf("%v: validation gives %v and the runtime %v", lineup, estimates[i], got)
				}
			}
		}
	}
}

func TestAFitLearnsNothingFromOtherRows(t *testing.T) {
	set, lineup := evaluation.SetOf("spectrum", "pH"), evaluation.Lineup{{Method: "svr", Recipe: evaluation.Recipe{Spectral: spectra.MSC, Scores: true, Log: true}}}
	s, changed := searchOn(mixture(0.1)), searchOn(mixture(0.1))
	fold := s.Folds[0]
	for _, row := range fold.Validate {
		changed.Table.Samples[row].Value, changed.Table.Samples[row].Inputs[3] = -1000, 1000
	}
	want, err := s.Fit(t.Context(), set, lineup, fold.Train)
	if got, changedErr := changed.Fit(t.Context(), set, lineup, fold.Train); err != nil || changedErr != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("held-out rows changed the model (%v, %v)", err, changedErr)
	}
}

func TestAFlatSpectrumCostsOnlyItsRow(t *testing.T) {
	s := searchOn(mixture(0.1))
	clear(s.Table.Samples[60].Inputs)
	lineup := evaluation.Lineup{{Method: "pls", Recipe: evaluation.Recipe{Spectral: spectra.SNV}}}
	estimates, err := s.Validate(t.Context(), evaluation.SetOf("spectrum"), lineup, s.Folds[0])
	if e := evaluation.ErrorsOf(s.Table.Values(s.Folds[0].Validate), estimates); err != nil || !(e.NMSE < 0.05) {
		t.Errorf("NMSE %v (%v)", e.NMSE, err)
	}
}

func TestPLSTakesTheComponentsThatThereAre(t *testing.T) {
	s := searchOn(mixture(0))
	s.Plain = true
	if got := tune(t, s, evaluation.SetOf("spectrum"), "pls").Lineup[0]; got.Settings.Components != 2 || got.Recipe != (evaluation.Recipe{}) {
		t.Errorf("got %v, want 2 components of the plain spectrum", got)
	}
}

func TestScreeningFindsTheRecipeThatHelps(t *testing.T) {
	if got := tune(t, searchOn(mixture(0.4)), evaluation.SetOf("spectrum"), "pls").Lineup[0]; got.Recipe.Spectral != spectra.SNV {
		t.Errorf("a varying path length gave %v, want SNV", got)
	}
	columns := append(testtable.Scalars("a"), features.Column{Name: "clock:sin1", Kind: features.ColumnClock})
	for want, rule := range map[string]func([]float64, func() float64) float64{
		"plain":      func(x []float64, noise func() float64) float64 { return 10 + x[0] + noise()/5 },
		"clock":      func(x []float64, noise func() float64) float64 { return 10 + x[0] + x[1] + noise()/5 },
		"log target": func(x []float64, noise func() float64) float64 { return math.Exp(x[0]/2 + noise()/20) },
	} {
		if got := tune(t, searchOn(testtable.New(200, columns, 1, rule)), evaluation.SetOf("a"), "mlr").Lineup[0].Recipe; got.String() != want {
			t.Errorf("chose %v, want %s", got, want)
		}
	}
}

func curved() evaluation.Table {
	return testtable.New(200, testtable.Scalars("a", "b", "idle"), 1, func(x []float64, noise func() float64) float64 {
		return 3*math.Sin(2*x[0]) + x[1] + noise()/10
	})
}

func TestTuningRefinesTheCoarseGridButKeepsTheUsersValues(t *testing.T) {
	s, set := searchOn(curved()), evaluation.SetOf("a", "b", "idle")
	s.Plain = true
	tuning := tune(t, s, set, "svr")
	best := tuning.Lineup[0].Settings
	for _, neighbour := range []methods.Settings{best.With(methods.C, 2*best.C), best.With(methods.Gamma, best.Gamma/2)} {
		if !slices.ContainsFunc(tuning.Points, func(p evaluation.Point) bool { return p.Settings == neighbour }) {
			t.Errorf("%v was not tried beside %v", neighbour, best)
		}
	}
	s.Grids = map[string]evaluation.Grid{"svr": {methods.C: {3}, methods.Gamma: {0.001, 0.3}}}
	trial := tune(t, s, set, "svr").Lineup[0]
	if want := (methods.Settings{C: 3, Gamma: 0.3, Epsilon: 0.1}); trial.Settings != want || s.ForMoreRows(set, trial, 4).Settings != want {
		t.Errorf("got %v", trial)
	}
	s.Grids = nil
	if got := s.ForMoreRows(set, trial, 4).Settings.C; got != 0.75 {
		t.Errorf("C for four times the rows is %v", got)
	}
}

func TestABlendHasALinearMemberEvenWhereThatIsPoor(t *testing.T) {
	lineup := tune(t, searchOn(curved()), evaluation.SetOf("a", "b", "idle"), evaluation.Blend).Lineup
	if len(lineup) < 2 || lineup[0].Method != "ridge" || lineup[1].Method != "svr" {
		t.Errorf("got %v", lineup)
	}
}

func TestImportanceAndVIPRankTheInputs(t *testing.T) {
	s := searchOn(testtable.New(200, testtable.Scalars("idle", "weak", "strong"), 1, func(x []float64, noise func() float64) float64 {
		y := x[1] + 3*x[2] + noise()/100
		x[2] *= 100
		return y
	}))
	set, trial := evaluation.SetOf("idle", "weak", "strong"), evaluation.Trial{Method: "pls", Settings: methods.Settings{Components: 3}}
	importances, err := s.Importances(t.Context(), set, evaluation.Lineup{trial}, s.Folds)
	if err != nil || importances[0].Input != "strong" || importances[1].Input != "weak" || importances[2].Rise.Mean > 0.01 {
		t.Errorf("importances %v (%v)", importances, err)
	}
	weights, err := s.PLSWeights(t.Context(), set, trial, s.Table.Rows())
	if err != nil || weights[2].VIP < 1.5 || weights[0].VIP > 0.3 || math.Abs(float64(weights[2].Coefficient)-0.03) > 1e-4 {
		t.Errorf("weights %v (%v)", weights, err)
	}
}

func TestLearningCurveFalls(t *testing.T) {
	s := searchOn(curved())
	splits, _ := testtable.DailySplits(s.Table, 10)
	curve, err := s.LearningCurve(t.Context(), evaluation.SetOf("a", "b"), evaluation.Lineup{{Method: "svr", Settings: methods.Settings{C: 8, Gamma: 0.5}}}, splits)
	if err != nil || len(curve) != 4 || curve[0].RMSE.Mean < 1.5*curve[3].RMSE.Mean {
		t.Errorf("curve %v (%v)", curve, err)
	}
}

func TestNextSamplesGoWhereNoneHasBeen(t *testing.T) {
	s := searchOn(curved())
	moments := curved().Samples
	moments[50].Inputs[0], moments[150].Inputs[0], moments[100].Inputs[1] = 40, 39, 20
	moments[10].Inputs[0] = math.NaN()
	picks, err := s.NextSamples(t.Context(), evaluation.SetOf("a", "b"), s.Table.Rows(), moments, 2, time.Hour)
	if err != nil || !slices.Equal([]int{picks[0].Moment, picks[1].Moment}, []int{50, 100}) {
		t.Errorf("picked %v (%v); the first pick should make its twin dull", picks, err)
	}
}
