package pipeline_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const referenceJob = "[[sensors]]\nfiles = ['logger.csv']\n[[targets]]\nname = 'turbidity'\n"

// withoutTest returns all that a run chose and validated.
func withoutTest(t *testing.T, run *results.Run, folder string) string {
	t.Helper()
	target := run.Targets[0]
	for i := range target.Candidates {
		target.Candidates[i].Test = evaluation.Score{}
	}
	model, err := sensor.Load(filepath.Join(folder, target.Model.File))
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(struct {
		Target results.Target
		Model  sensor.Model
	}{
		results.Target{Classes: target.Classes, Model: target.Model, Scheme: target.Scheme, Sets: target.Sets, Candidates: target.Candidates, Selection: target.Selection},
		sensor.Model{Plan: model.Plan, Tiers: model.Tiers, Profile: model.Profile, Forecast: model.Forecast},
	})
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestNothingFromTheTestPeriodReachesAChoice(t *testing.T) {
	const settings = quick + "refit = false\n[cleaning]\nglobal = true\n"
	for name, text := range map[string]string{"lab": labJob + settings, "reference": referenceJob + settings} {
		p := newPlant(60, 1)
		run, folder := train(t, testjob.Load(t, text, p.files()))
		first := int(run.Targets[0].Samples.Cut.Sub(testjob.Start) / interval)
		for i := first; i < len(p.readings); i++ {
			p.readings[i] = []float64{3 * p.readings[i][0], float64(i % 7), 4.123}
			p.cod[i/rowsPerSample] = float64(i)
		}
		changed, changedFolder := train(t, testjob.Load(t, text, p.files()))
		if changed.Targets[0].Chosen().Test.RMSE == run.Targets[0].Chosen().Test.RMSE {
			t.Errorf("%s: the test period did not change", name)
		}
		if withoutTest(t, changed, changedFolder) != withoutTest(t, run, folder) {
			t.Errorf("%s: the test period changed a choice or a validation figure", name)
		}
	}
}

func TestTheTestPeriodIsScoredAsTheLibraryEstimates(t *testing.T) {
	p := newPlant(40, 1)
	for _, method := range []string{"mlr", "pls", "mlp", "svr", "forest", "lda", "svm", "forest-class", "blend"} {
		text := referenceJob + "choose = 'all/" + method + "'\n[train]\nruns = 2\nthin = 200\nrefit = false\nselect = false\nmethods = ['" + method + "']\n"
		run, folder := train(t, testjob.Load(t, text, p.files()))
		model, err := sensor.Load(filepath.Join(folder, "models/turbidity.json"))
		if err != nil {
			t.Fatal(err)
		}
		live, err := sensor.New(model)
		if err != nil {
			t.Fatal(err)
		}
		estimates := map[time.Time]float64{}
		for i, row := range p.readings {
			at := testjob.Start.Add(time.Duration(i) * interval)
			// The target's own channel is among them, and is passed over.
			for j, name := range []string{"turbidity", "flow", "pH"} {
				if err := live.Push(at, name, row[j]); err != nil {
					t.Fatal(err)
				}
			}
			estimates[at] = live.Estimate(at).Value
		}
		series := run.Targets[0].Trust.Series
		if model.Origin.Method != method || len(series) < 180 {
			t.Fatalf("%s: exported %s, with %d test samples", method, model.Origin.Method, len(series))
		}
		for _, scored := range series {
			if got := estimates[scored.Start.UTC()]; got != float64(scored.Estimate) {
				t.Fatalf("%s at %v: the library gives %v and the test %v", method, scored.Start, got, float64(scored.Estimate))
			}
		}
	}
}

func TestChoosingACandidateDoesNotChangeItsTestFigures(t *testing.T) {
	files := newPlant(60, 1).files()
	var rmse []float64
	for _, choice := range []string{"all/svr", "all/mlr"} {
		run, _ := train(t, testjob.Load(t, labJob+"choose = '"+choice+"'\n"+quick, files))
		rmse = append(rmse, float64(candidate(t, &run.Targets[0], "all/svr").Test.RMSE))
	}
	if math.Abs(rmse[0]-rmse[1]) > 1e-9 {
		t.Errorf("through the runtime %v, beside it %v", rmse[0], rmse[1])
	}
}
