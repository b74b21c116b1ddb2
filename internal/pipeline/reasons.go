package pipeline

import (
	"fmt"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/results"
)

var baselineWords = map[string]string{
	results.MeanBaseline:      "the mean",
	results.ProfileBaseline:   "the daily profile",
	results.LastValueBaseline: "the last known value",
	results.ReadingBaseline:   "the probe's own reading",
}

func (s *study) reasonFor(v results.Judgement, doubt string) string {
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
