package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/replay"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

func (s *study) judge(_ context.Context, o *outcome) error {
	chosen := o.target.Chosen()
	validation := evaluation.Evidence{RMSE: chosen.Validation.RMSE.Median, Relative: chosen.Validation.Relative.Median, NMSE: chosen.Validation.CompositeNMSE.Median}
	if nested := o.target.Model.Nested; nested != nil && nested.Optimism > 0 {
		factor := 1 + nested.Optimism
		validation.RMSE, validation.Relative, validation.NMSE = validation.RMSE*factor, validation.Relative*factor, validation.NMSE*factor*factor
	}
	test := evaluation.Evidence{RMSE: chosen.Test.RMSE, Relative: chosen.Test.Relative, NMSE: chosen.Test.Composite.NMSE}
	if !test.NMSE.Defined() {
		test.NMSE = chosen.Test.NMSE
	}
	validation.Baseline, validation.BaselineRMSE = bestBaseline(o.target.Candidates, func(c results.Candidate) evaluation.Figure { return c.Validation.RMSE.Median })
	test.Baseline, test.BaselineRMSE = bestBaseline(o.target.Candidates, func(c results.Candidate) evaluation.Figure { return o.errorWhereAnswered(c.Method) })
	doubt := s.doubt(o.predictions)
	v := results.Verdict{Verdict: evaluation.Judge(validation, test, doubt != ""), Validation: validation, Test: test, Gain: 1 - test.RMSE/test.BaselineRMSE}
	v.Reason = s.reasonFor(v, doubt)
	o.target.Verdict = v
	s.warnAboutTest(o)
	return nil
}

// errorWhereAnswered scores a baseline on the test samples that the chosen model has an estimate for.
func (o *outcome) errorWhereAnswered(baseline string) evaluation.Figure {
	predictions := slices.Clone(o.predictions)
	for i, p := range predictions {
		if p.Estimate.Defined() {
			predictions[i].Estimate = evaluation.Figure(o.baselines[baseline][i])
		}
	}
	return replay.Errors(predictions).RMSE
}

// doubt says why the figures cannot vouch for control, however good they are, or is empty.
func (s *study) doubt(predictions []results.Prediction) string {
	const leastTested = 5
	own := len(slices.DeleteFunc(slices.Clone(predictions), func(p results.Prediction) bool {
		return p.Status == string(sensor.Invalid) || p.Status == string(sensor.Degraded)
	}))
	switch {
	case len(s.Jumps) > 0:
		return "the reference probe jumps"
	case 2*own < len(predictions):
		return fmt.Sprintf("it had its inputs for only %d of the %d test samples", own, len(predictions))
	case own < leastTested:
		return fmt.Sprintf("it was tested on fewer than %d samples", leastTested)
	}
	return ""
}

func bestBaseline(candidates []results.Candidate, rmse func(results.Candidate) evaluation.Figure) (string, evaluation.Figure) {
	baselines := slices.DeleteFunc(slices.Clone(candidates), func(c results.Candidate) bool { return c.Kind != results.Baseline })
	best := slices.MinFunc(baselines, func(a, b results.Candidate) int { return rmse(a).Compare(rmse(b)) })
	return best.Method, rmse(best)
}

var baselineWords = map[string]string{
	results.MeanBaseline:      "the mean",
	results.ProfileBaseline:   "the daily profile",
	results.LastValueBaseline: "the last known value",
	results.ReadingBaseline:   "the probe's own reading",
}

func (s *study) reasonFor(v results.Verdict, doubt string) string {
	where, e := "in the test period", v.Test
	if v.Verdict == evaluation.NoBetter && v.Test.BeatsBaseline() || v.Verdict == evaluation.TrendOnly && v.Test.Accurate() {
		where, e = "in validation", v.Validation
	}
	switch {
	case !e.RMSE.Defined():
		return "The model gave no estimate for any sample of the test period."
	case v.Verdict == evaluation.NoBetter && v.Validation.BeatsBaseline() && doubt != "":
		return fmt.Sprintf("The model beats every baseline in validation, but the test period does not confirm it: its error there is %s, against %s for %s. Note that %s.",
			s.amount(e.RMSE), s.amount(e.BaselineRMSE), baselineWords[e.Baseline], doubt)
	case v.Verdict == evaluation.NoBetter:
		return fmt.Sprintf("The model shows no skill beyond a baseline: its error %s is %s, against %s for %s. To count as better it must be at least %s lower.",
			where, s.amount(e.RMSE), s.amount(e.BaselineRMSE), baselineWords[e.Baseline], percent(1-evaluation.BaselineShare))
	case v.Verdict == evaluation.FitForControl:
		return fmt.Sprintf("The error is %s of the mean in the test period and %s in validation, within the %s that control needs, and at least %s below every baseline's.",
			percent(v.Test.Relative), percent(v.Validation.Relative), percent(evaluation.ControlError), percent(1-evaluation.BaselineShare))
	case e.Accurate():
		return "The model beats every baseline, but " + doubt + ", so its errors cannot be trusted for control."
	case e.Relative > evaluation.ControlError:
		return fmt.Sprintf("The model beats every baseline, but its error %s is %s of the mean, and control needs %s or less.", where, percent(e.Relative), percent(evaluation.ControlError))
	case !e.NMSE.Defined() || !e.Relative.Defined():
		return "The model beats every baseline, but there are too few samples " + where + " to show that it follows the variation."
	}
	return fmt.Sprintf("The model beats every baseline, but follows too little of the variation: its NMSE %s is %v, and control needs %v or less.", where, e.NMSE, evaluation.ControlNMSE)
}

func (s *study) amount(value evaluation.Figure) string {
	return strings.TrimSpace(value.String() + " " + s.Unit)
}

func percent(share evaluation.Figure) string {
	if share < 0.1 || share > evaluation.ControlError-0.005 && share < evaluation.ControlError+0.005 {
		return strings.Replace(fmt.Sprintf("%.1f %%", float64(100*share)), ".0 ", " ", 1)
	}
	return fmt.Sprintf("%.0f %%", float64(100*share))
}
