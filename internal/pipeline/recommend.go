package pipeline

import (
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
)

// Margins, as shares of the error.
const (
	leadMargin   = 0.05 // by which a single model must beat the blend; a smaller lead seldom lasts into later data
	simpleMargin = 0.01 // by which a single linear model may be worse and still be chosen
)

// The reasons for a recommendation.
const (
	lowestError  = "it has the lowest validation error"
	steadyBlend  = "no single model is better than this blend by a margin that would last"
	simpleAsGood = "this single linear model is as good as the best within the noise of the validation"
)

// recommend returns the position of the best blend, unless another candidate is better
// by more than 5 % and a standard error of their paired difference. A single linear
// model takes its place where it is as good. Only the validation counts.
func (c scheme) recommend(candidates []results.Candidate) (chosen int, reason string) {
	behind := func(i, j int) evaluation.Difference { return c.behind(candidates[i], candidates[j]) }
	leader := best(candidates, func(results.Candidate) bool { return true })
	chosen, reason = leader, lowestError
	if blend := best(candidates, isBlend); blend >= 0 && blend != leader {
		if d := behind(blend, leader); d.Mean <= d.StandardError || d.Mean <= leadMargin*candidates[blend].Validation.RMSE.Mean {
			chosen, reason = blend, steadyBlend
		}
	}
	if simple := best(candidates, isLinearRegressor); simple >= 0 && simple != chosen {
		if d := behind(simple, chosen); d.Mean <= min(d.StandardError, simpleMargin*candidates[chosen].Validation.RMSE.Mean) {
			chosen, reason = simple, simpleAsGood
		}
	}
	if chosen == leader {
		reason = lowestError
	}
	return chosen, reason
}

// behind returns by how much the RMSE of a is above that of b, over the runs.
func (c scheme) behind(a, b results.Candidate) evaluation.Difference {
	return evaluation.Paired(a.Validation.Runs, b.Validation.Runs, c.runs, c.Blocks)
}

// best returns the position of the eligible candidate with the lowest median RMSE, or -1.
func best(candidates []results.Candidate, eligible func(results.Candidate) bool) int {
	found := -1
	for i, c := range candidates {
		if eligible(c) && (found < 0 || c.Validation.RMSE.Median.Less(candidates[found].Validation.RMSE.Median)) {
			found = i
		}
	}
	return found
}

func isBlend(c results.Candidate) bool { return c.Method == evaluation.Blend }

func isLinearRegressor(c results.Candidate) bool {
	method, known := methods.Find(c.Method)
	return known && !method.Classifies && method.Family == methods.Linear
}
