package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/realdata"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

// realCase is a target of a public data set.
type realCase struct {
	set, target string
	inputs      []string
	test        string // the job's cut; empty for the default
}

const (
	pileauteCut = "'2020-02-08 14:00'"
	streamCut   = "'2011-12-01'"
)

func (c realCase) String() string {
	return fmt.Sprintf("%s %s from %s", c.set, c.target, strings.Join(c.inputs, ", "))
}

// train runs the case with default settings, but for further lines under [train].
func (c realCase) train(t *testing.T, settings string) *results.Target {
	t.Helper()
	if testing.Short() {
		t.Skip("a job on real data takes up to half a minute")
	}
	source := map[string]struct{ files, more string }{
		"pileaute": {"pileaute/*.par*", ""},
		"stream":   {"stream/*.csv", "[channels.spectrum]\nwavelengths = [220, 730]"},
		"uci":      {"uci/*.csv", "time_layout = 'D-%d/%m/%y'"},
		"eawag":    {"eawag/laboratory_measurements.csv", ""},
	}[c.set]
	if c.test != "" {
		settings += "\ntest = " + c.test
	}
	text := fmt.Sprintf("[[sensors]]\nfiles = ['%s']\n%s\n[[targets]]\nname = '%s'\n[inputs]\ngiven = ['%s']\n[train]\n%s\n",
		realdata.Path(t, source.files), source.more, c.target, strings.Join(c.inputs, "', '"), settings)
	run, _ := train(t, testjob.Load(t, text, nil))
	return &run.Targets[0]
}

func TestAccuracyOnRealData(t *testing.T) {
	nmse := func(c *results.Candidate) evaluation.Figure { return c.Test.Composite.NMSE }
	rmse := func(c *results.Candidate) evaluation.Figure { return c.Test.RMSE }
	for _, c := range []struct {
		realCase
		figure func(*results.Candidate) evaluation.Figure
		limit  evaluation.Figure
	}{
		{realCase{"pileaute", "CODeq", []string{"TSSeq", "pH", "Temp."}, pileauteCut}, nmse, 0.06},
		{realCase{"pileaute", "CODeq", []string{"pH", "Temp."}, pileauteCut}, nmse, 0.62},
		{realCase{"stream", "DOC", []string{"spectrum"}, streamCut}, rmse, 1.25},
	} {
		target := c.train(t, "")
		chosen := target.Chosen()
		t.Logf("%v: %s gives %v (RMSE %v, coverage %v); %s", c.realCase, chosen.Name(), c.figure(chosen), chosen.Test.RMSE, target.Trust.Coverage, target.Verdict.Verdict)
		if !(c.figure(chosen) <= c.limit) {
			t.Errorf("%v: %v, want at most %v", c.realCase, c.figure(chosen), c.limit)
		}
	}
}

func TestAccuracyIsNotClaimedForAReferenceThatJumps(t *testing.T) {
	target := realCase{"pileaute", "NH4-N", []string{"TSSeq", "CODeq", "CODfeq", "K", "pH", "Temp."}, pileauteCut}.train(t, "methods = ['pls', 'forest']\nruns = 10")
	forest := candidate(t, target, "given/forest")
	t.Logf("%s; a forest has NMSE %v shuffled, %v on blocks and %v in the test period", target.Verdict.Verdict, forest.Contrast.NMSE.Median, forest.Validation.NMSE.Median, forest.Test.NMSE)
	if target.Verdict.Verdict == evaluation.FitForControl || !warned(target.Warnings, results.WarnReferenceJumps, "2020-02-07") || !(forest.Contrast.RMSE.Median < forest.Validation.RMSE.Median/2) {
		t.Errorf("%s, with the warnings %v", target.Verdict.Verdict, target.Warnings)
	}
}
