package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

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
	doubt := cmp.Or(s.doubt(o.predictions), o.unsteady)
	v := results.Judgement{Verdict: evaluation.Judge(validation, test, doubt != ""), Validation: validation, Test: test, Gain: 1 - test.RMSE/test.BaselineRMSE}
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
		return p.Status == sensor.Invalid || p.Status == sensor.Degraded
	}))
	switch {
	case len(s.Jumps) > 0:
		return "the reference probe jumps"
	case 2*own < len(predictions):
		return fmt.Sprintf("it had its inputs for only %d of the %d test samples", own, len(predictions))
	case own < leastTested:
		return fmt.Sprintf("it was tested on fewer than %d samples", leastTested)
	case s.longComposite() > 0:
		return fmt.Sprintf("it was tested on composites of %v, which hide how far off single steps are", s.longComposite())
	case s.unsampledHours() != "":
		return "almost no training sample is from " + s.unsampledHours()
	}
	return ""
}

func bestBaseline(candidates []results.Candidate, rmse func(results.Candidate) evaluation.Figure) (string, evaluation.Figure) {
	baselines := slices.DeleteFunc(slices.Clone(candidates), func(c results.Candidate) bool { return c.Kind != results.KindBaseline })
	best := slices.MinFunc(baselines, func(a, b results.Candidate) int { return rmse(a).Compare(rmse(b)) })
	return best.Method, rmse(best)
}
