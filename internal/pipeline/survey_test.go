package pipeline_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/reports/results"
)

var survey = flag.Bool("survey", false, "compare the recommended model with the plain methods on many real cases, which takes minutes")

func TestSurveyAgainstThePlainMethods(t *testing.T) {
	if !*survey {
		t.Skip("run it with -survey")
	}
	spectrum, inflow := []string{"spectrum"}, []string{"Q-E", "PH-E", "COND-E", "SS-E"}
	var toBest, toValidated []float64
	for _, c := range []realCase{
		{"pileaute", "CODeq", []string{"TSSeq", "pH", "Temp."}, pileauteCut},
		{"pileaute", "CODeq", []string{"pH", "Temp."}, pileauteCut},
		{"pileaute", "CODeq", []string{"K", "NH4-N", "pH", "Temp."}, pileauteCut},
		{"pileaute", "CODfeq", []string{"TSSeq", "pH", "Temp."}, pileauteCut},
		{"pileaute", "TSSeq", []string{"K", "pH", "Temp."}, pileauteCut},
		{"pileaute", "K", []string{"CODfeq", "pH", "Temp."}, pileauteCut},
		{"stream", "DOC", spectrum, streamCut}, {"stream", "NNO3", spectrum, ""}, {"stream", "Ptot", spectrum, ""}, {"stream", "MES", spectrum, ""},
		{"uci", "DQO-E", inflow, ""}, {"uci", "DBO-E", inflow, ""},
		{"eawag", "lab_nh4_mg_l", []string{"lab_turbidity_ntu"}, ""}, {"eawag", "lab_doc_mg_l", []string{"lab_turbidity_ntu"}, ""},
	} {
		chosen := c.train(t, "").Chosen()
		plain := c.train(t, "features = 'plain'\nselect = false\nextras = false\nmethods = ['mlr', 'pls', 'svr', 'forest']")
		methods := slices.DeleteFunc(plain.Candidates, func(c results.Candidate) bool { return c.Kind == results.KindBaseline })
		best := slices.MinFunc(methods, func(a, b results.Candidate) int { return a.Test.Composite.RMSE.Compare(b.Test.Composite.RMSE) })
		validated := slices.MinFunc(methods, func(a, b results.Candidate) int { return a.Validation.RMSE.Median.Compare(b.Validation.RMSE.Median) })
		toBest = append(toBest, float64(chosen.Test.Composite.RMSE/best.Test.Composite.RMSE))
		toValidated = append(toValidated, float64(chosen.Test.Composite.RMSE/validated.Test.Composite.RMSE))
		t.Logf("%v: %s, NMSE %v; %.2f of %s, %.2f of %s", c, chosen.Name(), chosen.Test.Composite.NMSE, toValidated[len(toBest)-1], validated.Method, toBest[len(toBest)-1], best.Method)
	}
	t.Logf("geometric means: %.2f of the plain method that validates best, %.2f of the one that tests best", stat.GeometricMean(toValidated, nil), stat.GeometricMean(toBest, nil))
	if mean := stat.GeometricMean(toValidated, nil); math.IsNaN(mean) || mean > 1 {
		t.Error("the recommended model is no better than the plain methods")
	}
}
