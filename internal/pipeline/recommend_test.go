package pipeline

import (
	"slices"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/results"
)

func TestRecommend(t *testing.T) {
	validated := func(method string, level, noise evaluation.Figure) results.Candidate {
		runs := make([]evaluation.Figure, 20)
		for i := range runs {
			runs[i] = level + noise*evaluation.Figure(i%2*2-1)
		}
		return results.Candidate{Method: method, Validation: evaluation.Validation{Runs: runs, RMSE: evaluation.SpreadOf(runs)}}
	}
	blend := validated("blend", 10, 0)
	splits := scheme{Scheme: results.Scheme{Blocks: 20}, runs: slices.Repeat([]*evaluation.Split{{Train: make([]int, 7), Validate: make([]int, 3)}}, 20)}
	for name, c := range map[string]struct {
		other  results.Candidate
		want   int
		reason string
	}{
		"a model that leads within the noise":  {validated("svr", 9.7, 1), 0, steadyBlend},
		"a model that leads clearly":           {validated("svr", 8, 1), 1, lowestError},
		"a linear model that is as good":       {validated("pls", 10.05, 1), 1, simpleAsGood},
		"a linear classifier that is as good":  {validated("lda", 10.05, 1), 0, lowestError},
		"a linear model that is 5 % worse":     {validated("pls", 10.5, 2), 0, lowestError},
		"a linear model that is always behind": {validated("pls", 10.05, 0.01), 0, lowestError},
	} {
		if got, reason := splits.recommend([]results.Candidate{blend, c.other}); got != c.want || reason != c.reason {
			t.Errorf("%s: chose %d because %s", name, got, reason)
		}
	}
}
