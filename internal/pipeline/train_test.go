package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

func TestAFullJob(t *testing.T) {
	p := newPlant(100, 1)
	p.cod[20] *= 10 // a typing error
	run, _ := train(t, testjob.Load(t, labJob+quick, p.files()))
	if suspect := run.Targets[0].Samples.Suspect; !slices.ContainsFunc(suspect, func(s results.Suspect) bool { return s.Place.String() == "lab.csv:22" }) {
		t.Errorf("suspect values: %v", suspect)
	}

	if !warned(run.Targets[0].Warnings, results.WarnSuspectValue, "lab.csv:22") {
		t.Errorf("warnings: %v", run.Targets[0].Warnings)
	}

	p.cod[20] /= 10
	run, folder := train(t, testjob.Load(t, labJob+"[train]\nruns = 10\n[prices]\nturbidity = 3000\nflow = 0\npH = 900\n", p.files()))
	target := &run.Targets[0]
	if len(target.Candidates) != 2*9+3 || target.Verdict.Verdict != evaluation.FitForControl || !(target.Chosen().Test.RMSE < 9) {
		t.Errorf("%d candidates; %s with RMSE %v", len(target.Candidates), target.Verdict.Verdict, target.Chosen().Test.RMSE)
	}
	if got := target.Selection.Set.Names(); !slices.Equal(got, []string{"turbidity", "flow"}) || len(target.Selection.Offers) != 7 {
		t.Errorf("selected %v, with %d offers", got, len(target.Selection.Offers))
	}
	if mean := candidate(t, target, "baseline/mean"); !(mean.Behind.Lower > 0) || !(mean.Test.NMSE >= 1) {
		t.Errorf("the mean is behind by %v, with NMSE %v", mean.Behind, mean.Test.NMSE)
	}
	if target.Samples.Training.Values.N != 70 || target.Samples.Test.Values.N != 30 || target.Model.Nested == nil || target.Trust.Feedback == nil || len(target.Trust.Forecast) != 6 {
		t.Errorf("samples %v and %v; nested %v, feedback %v, forecast %v", target.Samples.Training, target.Samples.Test, target.Model.Nested, target.Trust.Feedback, target.Trust.Forecast)
	}
	model, err := sensor.Load(filepath.Join(folder, "models/COD.json"))
	if err != nil {
		t.Fatal(err)
	}
	for _, probe := range target.Model.Probes {
		if !slices.ContainsFunc(model.Tiers, func(tier sensor.Tier) bool { return slices.Contains(tier.Without, probe) }) {
			t.Errorf("there is no fallback without %s", probe)
		}
	}
	if model.Origin.Samples != 100 || model.Profile == nil {
		t.Errorf("the model has %d samples and the profile %v", model.Origin.Samples, model.Profile)
	}
}

func TestAnotherUnitGivesTheSameEstimatesScaled(t *testing.T) {
	p := newPlant(60, 2)
	const text = labJob + "[train]\nruns = 3\nselect = false\n"
	milligrams, _ := train(t, testjob.Load(t, text, p.files()))
	for i := range p.cod {
		p.cod[i] /= 1000
	}
	files := p.files()
	files["lab.csv"] = strings.Replace(files["lab.csv"], "mg/l", "g/l", 1)
	grams, _ := train(t, testjob.Load(t, text, files))
	for i, c := range milligrams.Targets[0].Candidates {
		if other := grams.Targets[0].Candidates[i]; math.Abs(float64(1000*other.Test.RMSE/c.Test.RMSE)-1) > 1e-3 || other.Chosen != c.Chosen {
			t.Errorf("%s: RMSE %v mg/l, but %v g/l", c.Name(), float64(c.Test.RMSE), float64(other.Test.RMSE))
		}
	}
}

func TestPureNoiseShowsNoSkill(t *testing.T) {
	for seed := range uint64(3) {
		random, columns := rand.New(rand.NewPCG(seed, 0)), []string{"COD"}
		for j := range 100 {
			columns = append(columns, fmt.Sprintf("probe_%c%c", 'a'+j/26, 'a'+j%26))
		}
		table := testjob.CSV(strings.Join(columns, ","), 60, 24*time.Hour, func(int) []float64 {
			row := make([]float64, len(columns))
			for j := range row {
				row[j] = 300 + 30*random.NormFloat64()
			}
			return row
		})
		run, _ := train(t, testjob.Load(t, "[[sensors]]\nfiles = ['noise.csv']\n[[targets]]\nname = 'COD'\n[train]\nruns = 10\nextras = false\nmethods = ['pls', 'svr']\n", testjob.Files{"noise.csv": table}))
		target := &run.Targets[0]
		if selected := candidate(t, target, "selected/pls"); target.Verdict.Verdict != evaluation.NoBetter || selected.Validation.NMSE.Median < 1 {
			t.Errorf("seed %d: %s; the selected inputs validate at NMSE %v", seed, target.Verdict.Verdict, selected.Validation.NMSE.Median)
		}
	}
}

func TestUselessAndLeakingColumnsAreNamed(t *testing.T) {
	p := newPlant(30, 1)
	table := testjob.CSV("=1+1,../x,twin,flat,void,NO3", len(p.readings), interval, func(i int) []float64 {
		return []float64{p.readings[i][1], p.readings[i][0], p.readings[i][1], 7, math.NaN(), 4.43 * p.readings[i][0]}
	})
	run, folder := train(t, testjob.Load(t, "[[sensors]]\nfiles = ['a.csv']\n[[targets]]\nname = '../x'\n[train]\nruns = 2\nthin = 100\n", testjob.Files{"a.csv": table}))
	target := &run.Targets[0]
	for _, name := range []string{"twin", "flat", "void"} {
		if !strings.Contains(fmt.Sprint(run.Warnings, target.Warnings), name) {
			t.Errorf("no warning names %s", name)
		}
	}
	if !warned(target.Warnings, results.WarnLeakage, "NO3") || !warned(target.Warnings, results.WarnThinned, "100 of the") {
		t.Errorf("warnings: %v", target.Warnings)
	}
	for _, method := range []string{"mlr", "pls", "mlp", "svr", "forest", "lda", "svm", "forest-class", "blend"} {
		if c := candidate(t, target, "all/"+method); !c.Test.RMSE.Defined() {
			t.Errorf("%s has no test error", method)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "models", "_._x.json")); err != nil {
		t.Error(err)
	}
}

func TestRefusals(t *testing.T) {
	constant := newPlant(30, 1)
	constant.cod = slices.Repeat([]float64{200}, 30)
	for want, c := range map[string]struct {
		text  string
		plant *plant
	}{
		"8 of its 12 lie before the test period, which starts at 2024-03-05T08:00:00Z, and at least 10 are needed": {labJob, newPlant(12, 1)},
		`"COD" is constant`:                  {labJob, constant},
		"has no sample in the test period":   {labJob + "[train]\ntest = 2025-01-01\n", newPlant(30, 1)},
		`there is no probe "tubidity"; did`:  {labJob + "[prices]\ntubidity = 1\n", newPlant(30, 1)},
		"blocks of 2400h leave nothing":      {labJob + "[train]\nblock = '100d'\n", newPlant(30, 1)},
		`there is no scalar channel "CODeq"`: {labJob + "reading = 'CODeq'\n", newPlant(30, 1)},
	} {
		out := filepath.Join(t.TempDir(), "run")
		_, err := pipeline.Train(t.Context(), testjob.Load(t, c.text, c.plant.files()), out, &listener{})
		if _, statErr := os.Stat(out); err == nil || !strings.Contains(err.Error(), want) || statErr == nil {
			t.Errorf("got %v, want %s and no folder", err, want)
		}
	}
}

func TestOneTestSampleLeavesFiguresUndefined(t *testing.T) {
	run, folder := train(t, testjob.Load(t, labJob+quick+"test = 0.01\n", newPlant(30, 1).files()))
	if test := run.Targets[0].Chosen().Test; test.N != 1 || test.R2.Defined() || !strings.Contains(contents(t, folder)["results.json"], `"r2": null`) {
		t.Errorf("test figures %+v", test.Errors)
	}
}

func TestAProbeThatDiesInTheTestPeriodIsBridgedByAFallback(t *testing.T) {
	p := newPlant(60, 1)
	for _, row := range p.readings[45*rowsPerSample:] {
		row[1] = math.NaN()
	}
	run, _ := train(t, testjob.Load(t, labJob+quick, p.files()))
	target := &run.Targets[0]
	if last := target.Trust.Series[17]; last.Status != "degraded" || !last.Estimate.Defined() || !warned(target.Warnings, results.WarnChannel, "Only 3 of the 18") {
		t.Errorf("the last sample is %+v; warnings: %v", last, target.Warnings)
	}
	run, _ = train(t, testjob.Load(t, labJob+quick+"extras = false\n", p.files()))
	if v := run.Targets[0].Verdict; v.Verdict == evaluation.FitForControl || !strings.Contains(v.Reason, "only 3 of the 18") {
		t.Errorf("on three answers: %s. %s", v.Verdict, v.Reason)
	}
}

func TestShuffledSplitsAndPooledCampaigns(t *testing.T) {
	files := newPlant(90, 1).files()
	run, _ := train(t, testjob.Load(t, labJob+quick+"split = 'random'\n", files))
	if scheme := run.Targets[0].Scheme; scheme.Blocks != 63 || scheme.Contrast != "blocked" || !warned(run.Targets[0].Warnings, results.WarnShuffled, "") {
		t.Errorf("scheme %+v", scheme)
	}
	var campaigns strings.Builder
	for i, name := range []string{"a", "b", "c"} {
		fmt.Fprintf(&campaigns, "[[campaigns]]\nname = '%s'\nstart = 2024-03-%02d\nend = 2024-03-%02d\n", name, 4+5*i, 8+5*i)
	}
	run, _ = train(t, testjob.Load(t, labJob+quick+"test = 0.2\n"+campaigns.String(), files))
	if target := run.Targets[0]; !slices.Equal(target.Scheme.Campaigns, []string{"a", "b", "c"}) || len(target.Samples.LeftOut) != 18 {
		t.Errorf("scheme %+v, with %d samples left out", target.Scheme, len(target.Samples.LeftOut))
	}
	if run.Data.Steps != 12*96+1 {
		t.Errorf("%d steps, want those of the 12 days within the campaigns", run.Data.Steps)
	}
}
