package onnx_test

import (
	"cmp"
	"flag"
	"path/filepath"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/sensor"
)

var (
	jobFile   = flag.String("job", "", "a job `file` whose readings to compare on, in place of a small one")
	runFolder = flag.String("trained", "", "the run `folder` of that job (default: the job's folder)")
)

type deaf struct{}

func (deaf) Note(string)              {}
func (deaf) Progress(float64, string) {}

func trainSmallJob(t *testing.T) (*job.Job, string) {
	t.Helper()
	const rows = 400
	readings, target := plantReadings(rows)
	j := testjob.Load(t, `
[[sensors]]
files = ["plant.csv"]
[[targets]]
name = "COD"
[train]
methods = ["blend"]
runs = 2
select = false
extras = false
`, testjob.Files{"plant.csv": testjob.CSV("200,220,240,260,280,300,turbidity,flow [l/s],COD [mg/l]", rows, interval, func(i int) []float64 {
		return slices.Concat(readings[i][:6], readings[i][wavelengths:][:2], target[i:i+1])
	})})
	out := filepath.Join(t.TempDir(), "run")
	if _, err := pipeline.Train(t.Context(), j, out, deaf{}); err != nil {
		t.Fatal(err)
	}
	return j, out
}

func trainedRun(t *testing.T) (*job.Job, string) {
	t.Helper()
	if *jobFile == "" {
		return trainSmallJob(t)
	}
	j, err := job.Load(*jobFile)
	if err != nil {
		t.Fatal(err)
	}
	return j, cmp.Or(*runFolder, filepath.Dir(*jobFile))
}

func TestTrainedModelsAgree(t *testing.T) {
	needRuntime(t)
	j, folder := trainedRun(t)
	data, err := campaign.Open(t.Context(), j)
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "models", "*.json"))
	if len(paths) == 0 {
		t.Fatalf("%s holds no models", folder)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			model, err := sensor.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%s on %s", model.Origin.Method, model.Origin.Inputs)
			steps := replay(t, model.Plan, data.Loggers)
			agree(t, model, steps)
			agreeWithSensor(t, model, data.Loggers, steps)
		})
	}
}

func replay(t *testing.T, plan *features.Plan, loggers []*datasets.Readings) []step {
	t.Helper()
	s, err := features.NewStream(plan)
	if err != nil {
		t.Fatal(err)
	}
	var steps []step
	if err := features.Replay(t.Context(), s, loggers, func(frame *features.Frame) error {
		values := slices.Clone(frame.Values)
		steps = append(steps, step{values, values, slices.Clone(frame.Signals)})
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return steps
}

// agreeWithSensor compares the graph with the whole runtime, wherever its main model answers.
func agreeWithSensor(t *testing.T, model *sensor.Model, loggers []*datasets.Readings, steps []step) {
	t.Helper()
	file := export(t, model)
	outputs := run(t, file, feeds(file, model.Plan.Columns(), steps))
	live, err := sensor.New(model)
	if err != nil {
		t.Fatal(err)
	}
	i, compared := -1, 0
	err = sensor.ReplayReadings(t.Context(), live, loggers, nil, func(e sensor.Estimate) error {
		if i++; e.Tier != 0 {
			return nil
		}
		compared++
		inside := 1.0
		if e.Status == sensor.OutOfDomain {
			inside = 0
		}
		for name, want := range map[string]float64{"estimate": e.Value, "lower": e.Lower, "upper": e.Upper, "class": float64(e.Class), "in_domain": inside} {
			if got, found := outputs[name]; found && difference(got.row(i), []float64{want}) > tolerance {
				t.Fatalf("%v: %s is %v in ONNX, and %v from the sensor", e.Time, name, got.row(i), want)
			}
		}
		return nil
	})
	if err != nil || compared == 0 {
		t.Fatalf("%d steps were compared: %v", compared, err)
	}
}
