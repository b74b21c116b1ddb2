package compare_test

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/softsensor/softsensor/internal/compare"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/testjob"
)

var keep = flag.String("keep", "", "the `name` of a new folder under testdata in which to keep two runs of this version")

// TestKeptRuns opens the run folders of every release.
func TestKeptRuns(t *testing.T) {
	if *keep != "" {
		keepRuns(t, filepath.Join("testdata", *keep))
	}
	releases, err := filepath.Glob("testdata/*/comparison.json")
	if must(t, err); len(releases) == 0 {
		t.Fatal("there are no kept runs")
	}
	for _, path := range releases {
		file, err := os.Open(path)
		must(t, err)
		defer file.Close()
		then, err := comparison.Read(file)
		must(t, err)
		first, second := filepath.Join(filepath.Dir(path), "spring"), filepath.Join(filepath.Dir(path), "summer")
		now, err := compare.Into(t.Context(), t.TempDir(), []string{first, second})
		must(t, err)
		for i, transfer := range now.Targets[0].Transfers {
			if transfer.Scores == nil {
				t.Fatalf("%s: %s", path, transfer.Reason)
			}
			want := then.Targets[0].Transfers[i].Scores.Test
			near(t, "the error", transfer.Scores.Test.AsIs, want.AsIs, 1e-6)
			near(t, "the own error", transfer.Scores.Test.Own, want.Own, 1e-6)
			near(t, "the load", now.Targets[0].Campaigns[i].Loads.Mean, then.Targets[0].Campaigns[i].Loads.Mean, 1e-6)
		}
		// A run of today compares with one of then.
		scores(t, compared(t, tiny(spring).train(t), second))
	}
}

// tiny has a bit of everything that a run folder stores: a spectrum, a named channel, a weight, a logbook and a zone.
func tiny(p plant) plant {
	p.to = p.from + 5
	job := "simulated = true\ntimezone = 'Europe/Berlin'\n" + twoLoggers + labSheet + "weight = 'flow'\n" + codTarget +
		"[channels.flow]\ncolumn = 'Q'\n[cleaning]\nexclude = ['logbook.csv']\n[train]\nruns = 3\nmethods = ['pls']\nselect = false\nextras = false\n"
	return p.with(job, func(p plant) testjob.Files {
		return testjob.Files{
			"optics.csv":  p.spectra(220, 310, 10, 4),
			"scada.csv":   p.logger("Q [l/s]", 4, func(w water) []float64 { return []float64{w.flow} }),
			"logbook.csv": "start,end\n2024-03-05 02:45,2024-03-05 03:15\n",
		}
	})
}

func keepRuns(t *testing.T, folder string) {
	must(t, os.MkdirAll(filepath.Dir(folder), 0o777))
	must(t, os.Mkdir(folder, 0o777)) // kept runs are never replaced
	changed := summer
	changed.cod = func(w water) float64 { return 1.3*usualCOD(w) + 20 }
	var runs []string
	for _, p := range []plant{spring, changed} {
		trained := tiny(p).train(t)
		for _, unread := range []string{"cache", "report.html"} {
			must(t, os.RemoveAll(filepath.Join(trained, unread)))
		}
		runs = append(runs, filepath.Join(folder, p.name))
		must(t, os.CopyFS(runs[len(runs)-1], os.DirFS(trained)))
	}
	file, err := os.Create(filepath.Join(folder, "comparison.json"))
	must(t, err)
	must(t, compared(t, runs...).WriteJSON(file))
	must(t, file.Close())
}
