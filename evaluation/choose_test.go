package evaluation

import (
	"slices"
	"testing"
)

func TestChoose(t *testing.T) {
	contender := func(level, noise Figure, blend, simple bool) Contender {
		runs := make([]Figure, 20)
		for i := range runs {
			runs[i] = level + noise*Figure(i%2*2-1)
		}
		return Contender{Validation: &Validation{Runs: runs, RMSE: SpreadOf(runs)}, Blend: blend, Simple: simple}
	}
	blend := contender(10, 0, true, false)
	splits := slices.Repeat([]*Split{{Train: make([]int, 7), Validate: make([]int, 3)}}, 20)
	for name, c := range map[string]struct {
		other  Contender
		want   int
		reason Reason
	}{
		"a model that leads within the noise":  {contender(9.7, 1, false, false), 0, SteadyBlend},
		"a model that leads clearly":           {contender(8, 1, false, false), 1, LowestError},
		"a linear model that is as good":       {contender(10.05, 1, false, true), 1, SimpleAsGood},
		"a linear model that is 5 % worse":     {contender(10.5, 2, false, true), 0, LowestError},
		"a linear model that is always behind": {contender(10.05, 0.01, false, true), 0, LowestError},
	} {
		if got, reason := Choose([]Contender{blend, c.other}, splits, 20); got != c.want || reason != c.reason {
			t.Errorf("%s: chose %d because %s", name, got, reason)
		}
	}
}

func TestJudge(t *testing.T) {
	good := Evidence{RMSE: 1, BaselineRMSE: 3, Relative: 0.1, NMSE: 0.1}
	rough, flat, idle := good, good, good
	rough.Relative, flat.NMSE, idle.RMSE = 0.21, 0.7, 2.8
	for i, c := range []struct {
		validation, test Evidence
		doubt            bool
		want             Verdict
	}{
		{good, good, false, FitForControl}, {good, good, true, TrendOnly}, {good, rough, false, TrendOnly}, {flat, good, false, TrendOnly},
		{idle, good, false, NoBetter}, {good, idle, false, NoBetter}, {good, Evidence{RMSE: Undefined()}, false, NoBetter},
	} {
		if got := Judge(c.validation, c.test, c.doubt); got != c.want {
			t.Errorf("case %d: %s, want %s", i, got, c.want)
		}
	}
}
