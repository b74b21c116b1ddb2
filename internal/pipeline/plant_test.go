package pipeline_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	interval      = 15 * time.Minute
	rowsPerSample = 16 // a 2 h composite every 4 h

	labJob = `
[[sensors]]
files = ['logger.csv']
[lab]
files = ['lab.csv']
composite = '2h'
stamp = 'start'
[[targets]]
name = 'COD'
`
	quick = "[train]\nruns = 5\nmethods = ['mlr', 'svr', 'lda', 'blend']\n"
)

// plant is a small campaign in which COD follows turbidity and flow, and not pH.
type plant struct {
	readings [][]float64 // turbidity, flow, pH
	cod      []float64   // by sample
}

func newPlant(samples int, seed uint64) *plant {
	random, p := rand.New(rand.NewPCG(seed, 0)), &plant{}
	var a, b, sum float64
	for i := range samples * rowsPerSample {
		a, b = 0.95*a+0.3*random.NormFloat64(), 0.9*b+0.4*random.NormFloat64()
		turbidity, flow := 100+15*a+20*math.Sin(2*math.Pi*float64(i)/96), 100+8*b
		p.readings = append(p.readings, []float64{turbidity, flow, 7.5 + 0.1*random.NormFloat64()})
		if i%rowsPerSample < 8 {
			sum += (200 + 2*turbidity - 1.5*flow) / 8
		}
		if i%rowsPerSample == 8 {
			p.cod, sum = append(p.cod, sum+6*random.NormFloat64()), 0
		}
	}
	return p
}

func (p *plant) files() testjob.Files {
	return testjob.Files{
		"logger.csv": testjob.CSV("turbidity,flow [l/s],pH", len(p.readings), interval, func(i int) []float64 { return p.readings[i] }),
		"lab.csv":    testjob.CSV("COD [mg/l]", len(p.cod), rowsPerSample*interval, func(i int) []float64 { return p.cod[i : i+1] }),
	}
}

// listener records notes, and calls a function at each step of progress.
type listener struct {
	notes    []string
	progress func(share float64)
}

func (l *listener) Note(message string) { l.notes = append(l.notes, message) }

func (l *listener) Progress(share float64, _ string) {
	if l.progress != nil {
		l.progress(share)
	}
}

// train returns the results and the run folder.
func train(t *testing.T, j *job.Job) (*results.Run, string) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "run")
	run, err := pipeline.Train(t.Context(), j, out, &listener{})
	if err != nil {
		t.Fatal(err)
	}
	return run, out
}

// contents returns the files of a run, without its cache.
func contents(t *testing.T, folder string) testjob.Files {
	t.Helper()
	files := testjob.Files{}
	for _, name := range []string{"report.html", "results.json", "summary.csv", "predictions.csv", "models/COD.json"} {
		content, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		files[name] = string(content)
	}
	return files
}

func sameFiles(t *testing.T, got, want testjob.Files) {
	t.Helper()
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func warned(warnings []results.Warning, kind results.WarningKind, text string) bool {
	return slices.ContainsFunc(warnings, func(w results.Warning) bool { return w.Kind == kind && strings.Contains(w.Message, text) })
}

func candidate(t *testing.T, target *results.Target, name string) results.Candidate {
	t.Helper()
	i := slices.IndexFunc(target.Candidates, func(c results.Candidate) bool { return c.Name() == name })
	if i < 0 {
		t.Fatalf("there is no candidate %s; warnings: %v", name, target.Warnings)
	}
	return target.Candidates[i]
}
