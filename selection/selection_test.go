package selection_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testtable"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/selection"
)

var channels = []string{"noise1", "weak", "noise2", "strong", "noise3", "middle"}

func linear(x []float64, noise func() float64) float64 {
	return 1000 + x[1] + 4*x[3] + 2*x[5] + noise()
}

func byChannel(table evaluation.Table, names ...string) selection.Problem {
	return selection.Problem{Bench: &evaluation.Bench{Table: table}, Groups: selection.ByChannel(evaluation.SetOf(names...))}
}

func rank(t testing.TB, p selection.Problem, runs int) *selection.Ranking {
	t.Helper()
	splits, days := testtable.DailySplits(p.Bench.Table, runs)
	ranking, err := p.Rank(t.Context(), splits, days)
	if err != nil {
		t.Fatal(err)
	}
	return ranking
}

func TestKeepsInformativeInputsAndDropsNoise(t *testing.T) {
	const campaigns = 30
	exact := 0
	for seed := range uint64(campaigns) {
		selected := rank(t, byChannel(testtable.New(240, testtable.Scalars(channels...), seed, linear), channels...), 50).Set.Names()
		for _, name := range []string{"weak", "middle", "strong"} {
			if !slices.Contains(selected, name) {
				t.Errorf("seed %d: %s was dropped", seed, name)
			}
		}
		if len(selected) == 3 {
			exact++
		}
	}
	if exact < campaigns*9/10 {
		t.Errorf("all noise was dropped in only %d of %d campaigns", exact, campaigns)
	}
}

func TestDowndatingAgreesWithFittingAnew(t *testing.T) {
	table := testtable.New(240, testtable.Scalars(channels...), 1, func(x []float64, noise func() float64) float64 {
		x[0], x[2] = x[0]+2*x[3], 1e6+x[2]-x[5] // correlated, and far from zero
		return linear(x, noise)
	})
	probes := selection.ByProbe(evaluation.SetOf(channels...), func(input string) string { return input[:1] })
	for _, fast := range []selection.Problem{byChannel(table, channels...), {Bench: &evaluation.Bench{Table: table}, Groups: probes}} {
		slow := fast
		slow.Trial = &evaluation.Trial{Method: "mlr"}
		got, want := rank(t, fast, 10), rank(t, slow, 10)
		if !slices.Equal(got.Ranks, want.Ranks) {
			t.Errorf("ranks %v, want %v", got.Ranks, want.Ranks)
		}
		for k, size := range got.Sizes {
			if math.Abs(float64(size.RMSE.Mean/want.Sizes[k].RMSE.Mean)-1) > 1e-5 {
				t.Errorf("RMSE with %d groups: %v, want %v", size.Groups, float64(size.RMSE.Mean), float64(want.Sizes[k].RMSE.Mean))
			}
		}
	}
}

func TestAnyRegressorCanJudge(t *testing.T) {
	p := byChannel(testtable.New(240, testtable.Scalars("line", "noise", "bowl"), 1, func(x []float64, noise func() float64) float64 {
		return x[0]/2 + 2*x[2]*x[2] + noise()/10
	}), "line", "noise", "bowl")
	p.Trial = &evaluation.Trial{Method: "svr", Settings: methods.Settings{C: 16, Gamma: 0.1}}
	if got := rank(t, p, 10).Ranks; got[0].Name != "bowl" || got[2].Name != "noise" {
		t.Errorf("ranks %v", got)
	}
}

func TestAnInputThatMustStayStays(t *testing.T) {
	p := byChannel(testtable.New(240, testtable.Scalars(channels...), 1, linear), channels...)
	p.Groups[2].Keep = true
	if got := rank(t, p, 20).Set.Names(); !slices.Equal(got, []string{"weak", "noise2", "strong", "middle"}) {
		t.Errorf("selected %v", got)
	}
}

func TestSelectLeavesAsManyGroupsAsAskedFor(t *testing.T) {
	p := byChannel(testtable.New(240, testtable.Scalars(channels...), 1, linear), channels...)
	splits, _ := testtable.DailySplits(p.Bench.Table, 5)
	for n, want := range map[int][]string{0: {"strong"}, 2: {"strong", "middle"}, 99: channels} {
		if set, err := p.Select(t.Context(), splits, n); err != nil || !slices.Equal(set.Names(), want) {
			t.Errorf("%d groups: %v (%v), want %v", n, set.Names(), err, want)
		}
	}
	if _, err := byChannel(p.Bench.Table, "strong", "storng").Select(t.Context(), splits, 1); err == nil {
		t.Error("an input that the table lacks is accepted")
	}
}

func TestSurvivesConstantsCopiesAndMoreInputsThanRows(t *testing.T) {
	var names []string
	for j := range 120 {
		names = append(names, "x"+strconv.Itoa(j))
	}
	for _, inputs := range []int{4, 120} {
		ranking := rank(t, byChannel(testtable.New(96, testtable.Scalars(names[:inputs]...), 1, func(x []float64, noise func() float64) float64 {
			x[0], x[1] = 0.1, x[2]
			return 10*x[2] + noise()
		}), names[:inputs]...), 5)
		if top := ranking.Ranks[0].Name; top != "x1" && top != "x2" || !(ranking.Sizes[0].RMSE.Mean < 3) {
			t.Errorf("%d inputs: %s leads with RMSE %v", inputs, top, ranking.Sizes[0].RMSE.Mean)
		}
	}
}

func TestSurvivesValidationRowsThatSitAtTheTrainingMean(t *testing.T) {
	// A coarse probe and a few rows: the validation rows differ from the mean by rounding alone.
	for seed := range uint64(200) {
		table := testtable.New(12, testtable.Scalars("turbidity", "pH", "temperature"), seed, func(x []float64, noise func() float64) float64 {
			x[1], x[2] = 7.4+math.Round(x[1])/10, 12+math.Round(x[2])/10
			return 200 + 40*x[0] + noise()
		})
		folds := evaluation.Splitter{Table: table}.Folds(table.Rows(), 10)
		if _, err := byChannel(table, "turbidity", "pH", "temperature").Select(t.Context(), folds, 1); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestFindsTheBandThatAbsorbs(t *testing.T) {
	table := testtable.New(240, testtable.Spectrum(40), 1, func(x []float64, noise func() float64) float64 {
		c := noise()
		for j := 10; j < 15; j++ {
			x[j] += 5 * c
		}
		return c
	})
	ranking := rank(t, selection.Problem{Bench: &evaluation.Bench{Table: table}, Groups: selection.ByBand(evaluation.SetOf("spectrum"), table.Columns, 8)}, 20)
	if ranking.Ranks[0].Name != "spectrum 300–340 nm" || !slices.Equal(ranking.Set[0].Keep, []int{10, 11, 12, 13, 14}) {
		t.Errorf("%s leads, and %v is kept", ranking.Ranks[0].Name, ranking.Set)
	}
}

func TestTheFrontHasNoSetThatACheaperOneMatches(t *testing.T) {
	p := byChannel(testtable.New(240, testtable.Scalars(channels...), 1, linear), "weak", "middle", "strong")
	splits, _ := testtable.DailySplits(p.Bench.Table, 10)
	p.Groups[0].Price, p.Groups[1].Price, p.Groups[2].Price = 5, 1, 10
	offers, err := p.Offers(t.Context(), splits)
	var front []string
	for _, offer := range offers {
		if offer.Front {
			front = append(front, fmt.Sprint(offer.Price, offer.Groups))
		}
	}
	// Without "strong", "weak" gains less than 2 % here.
	want := []string{"1 [middle]", "10 [strong]", "11 [middle strong]", "16 [weak middle strong]"}
	if err != nil || len(offers) != 7 || !slices.Equal(front, want) {
		t.Errorf("%d offers with the front %v (%v)", len(offers), front, err)
	}
}

func BenchmarkRank(b *testing.B) {
	names := append([]string{"a", "b", "c"}, channels...)
	p := byChannel(testtable.New(6890, testtable.Scalars(names...), 1, linear), names...)
	for b.Loop() {
		rank(b, p, 50)
	}
}
