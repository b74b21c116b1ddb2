package evaluation

// Margins, as shares of the error.
const (
	leadMargin   = 0.05 // by which a single model must beat the blend; a smaller lead seldom lasts into later data
	simpleMargin = 0.01 // by which a single linear model may be worse and still be chosen
)

// Contender is a candidate as the choice sees it: by its validation, and by nothing else.
type Contender struct {
	Validation *Validation
	Blend      bool
	Simple     bool // a single linear regression
}

// Reason says why a contender was chosen.
type Reason string

// The reasons for a choice.
const (
	LowestError  Reason = "it has the lowest validation error"
	SteadyBlend  Reason = "no single model is better than this blend by a margin that would last"
	SimpleAsGood Reason = "this single linear model is as good as the best within the noise of the validation"
)

// Choose returns the position of the recommended contender. That is the best
// blend, unless another is better by more than 5 % and a standard error of their
// paired difference. A simple model takes its place where it is as good.
func Choose(contenders []Contender, splits []*Split, blocks int) (int, Reason) {
	best := func(eligible func(Contender) bool) int {
		found := -1
		for i, c := range contenders {
			if eligible(c) && (found < 0 || c.Validation.RMSE.Median.Less(contenders[found].Validation.RMSE.Median)) {
				found = i
			}
		}
		return found
	}
	behind := func(i, j int) Difference {
		return Paired(contenders[i].Validation.Runs, contenders[j].Validation.Runs, splits, blocks)
	}
	leader := best(func(Contender) bool { return true })
	chosen, reason := leader, LowestError
	if blend := best(func(c Contender) bool { return c.Blend }); blend >= 0 && blend != leader {
		if d := behind(blend, leader); d.Mean <= d.StandardError || d.Mean <= leadMargin*contenders[blend].Validation.RMSE.Mean {
			chosen, reason = blend, SteadyBlend
		}
	}
	if simple := best(func(c Contender) bool { return c.Simple }); simple >= 0 && simple != chosen {
		d := behind(simple, chosen)
		if d.Mean <= min(d.StandardError, simpleMargin*contenders[chosen].Validation.RMSE.Mean) {
			chosen, reason = simple, SimpleAsGood
		}
	}
	if chosen == leader {
		reason = LowestError
	}
	return chosen, reason
}
