package pipeline_test

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

func TestATypingErrorThatSpoilsTheRefitWidensItsInterval(t *testing.T) {
	const pls = "[train]\nruns = 3\nmethods = ['pls']\nselect = false\n"
	halfWidth := func(p *plant) (float64, *results.Target) {
		run, out := train(t, testjob.Load(t, labJob+pls, p.files()))
		model, err := sensor.Load(filepath.Join(out, "models", "COD.json"))
		if err != nil {
			t.Fatal(err)
		}
		return model.Tiers[0].Interval.HalfWidth(250), &run.Targets[0]
	}
	p := newPlant(100, 1)
	sound, target := halfWidth(p)
	if warned(target.Warnings, results.WarnUnsteady, "") || target.Verdict.Verdict != evaluation.FitForControl {
		t.Errorf("without the error: %s, %v", target.Verdict.Reason, target.Warnings)
	}
	p.cod[90] *= 10
	if spoilt, target := halfWidth(p); spoilt < 3*sound || !warned(target.Warnings, results.WarnUnsteady, "refit = false") {
		t.Errorf("± %.0f, and ± %.0f without the error; warnings %v", spoilt, sound, target.Warnings)
	}
}

func TestNoiseThatCompositesHideIsNotFitForControl(t *testing.T) {
	p, random := newPlant(100, 1), rand.New(rand.NewPCG(2, 0))
	for i := 0; i < len(p.readings); i += 2 { // it cancels in each pair of readings, so no composite shows it
		noise := 25 * random.NormFloat64()
		p.readings[i][0] += noise
		p.readings[i+1][0] -= noise
	}
	run, _ := train(t, testjob.Load(t, labJob+"[cleaning]\nenabled = false\n[train]\nruns = 3\nmethods = ['mlr']\nfeatures = 'plain'\n", p.files()))
	if target := run.Targets[0]; !target.Verdict.Test.Accurate() || target.Verdict.Verdict != evaluation.TrendOnly || !warned(target.Warnings, results.WarnUnsteady, "from step to step") {
		t.Errorf("%s; warnings %v", target.Verdict.Reason, target.Warnings)
	}
}
