package compare_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/compare"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
)

const (
	tick           = 15 * time.Minute
	ticksInDay     = 96
	ticksPerSample = 16 // a 2 h composite every 4 h
	labNoise       = 4

	twoLoggers = "[[sensors]]\nfiles = ['optics.csv']\n[[sensors]]\nfiles = ['scada.csv']\n"
	labSheet   = "[lab]\nfiles = ['lab.csv']\ncomposite = '2h'\nstamp = 'start'\n"
	codTarget  = "[[targets]]\nname = 'COD'\n"
	bothInputs = "[inputs]\nboth = ['turbidity', 'flow']\n"
	quick      = "[train]\nruns = 3\nmethods = ['mlr']\nselect = false\nfeatures = 'plain'\nextras = false\n"
	usualJob   = twoLoggers + labSheet + codTarget + bothInputs + quick
)

// water is the state of the inflow in one tick.
type water struct {
	turbidity, flow, pH float64
	hour                float64
	noise               float64 // of a sample that starts in it
}

func usualCOD(w water) float64 { return 200 + 2*w.turbidity - 1.5*w.flow }

// plant is a campaign of made-up water. Campaigns with one seed see the same water on the same day.
type plant struct {
	name      string
	seed      uint64
	from, to  int // days after testjob.Start
	cod       func(water) float64
	job       string
	overrides func(p plant) testjob.Files
}

var (
	spring = plant{name: "spring", seed: 1, from: 0, to: 10}
	summer = plant{name: "summer", seed: 1, from: 21, to: 31}
)

func (p plant) water() []water {
	random := rand.New(rand.NewPCG(p.seed, 0))
	all := make([]water, p.to*ticksInDay)
	var a, b float64
	for i := range all {
		a, b = 0.95*a+0.3*random.NormFloat64(), 0.9*b+0.4*random.NormFloat64()
		hour := float64(i%ticksInDay) / 4
		all[i] = water{
			turbidity: math.Round(1000+150*a+200*math.Sin(2*math.Pi*hour/24)) / 10, flow: math.Round(1000+80*b) / 10,
			pH: math.Round(750+10*random.NormFloat64()) / 100, hour: hour, noise: labNoise * random.NormFloat64(),
		}
	}
	return all
}

// logger returns a file with a row for every so many ticks.
func (p plant) logger(columns string, every int, row func(water) []float64) string {
	all := p.water()
	return testjob.CSV(columns, len(all), tick, func(i int) []float64 {
		if i < p.from*ticksInDay || i%every != 0 {
			return nil
		}
		return row(all[i])
	})
}

// lab returns a sheet of composites, whose values are scaled to the column's unit.
func (p plant) lab(column string, scale float64) string {
	all, cod := p.water(), p.cod
	if cod == nil {
		cod = usualCOD
	}
	return testjob.CSV(column, len(all), tick, func(i int) []float64 {
		if i < p.from*ticksInDay || i%ticksPerSample != 0 {
			return nil
		}
		mean := (cod(all[i+8]) - cod(all[i])) / 16 // by the trapezoid rule
		for _, w := range all[i : i+8] {
			mean += cod(w) / 8
		}
		return []float64{scale * math.Round(mean+all[i].noise)}
	})
}

// spectra returns a logger whose absorbance is linear in the wavelength, so that interpolation is exact.
func (p plant) spectra(from, to, by, every int) string {
	var columns []string
	for nm := from; nm <= to; nm += by {
		columns = append(columns, fmt.Sprint(nm))
	}
	return p.logger(strings.Join(columns, ","), every, func(w water) (row []float64) {
		for nm := from; nm <= to; nm += by {
			row = append(row, math.Round(10*w.turbidity*float64(400-nm)+10*w.flow*float64(nm-100))/10000)
		}
		return row
	})
}

func (p plant) files() testjob.Files {
	files := testjob.Files{
		"optics.csv": p.logger("turbidity [FNU]", 1, func(w water) []float64 { return []float64{w.turbidity} }),
		"scada.csv":  p.logger("flow [l/s],pH", 1, func(w water) []float64 { return []float64{w.flow, w.pH} }),
		"lab.csv":    p.lab("COD [mg/l]", 1),
	}
	if p.overrides != nil {
		maps.Copy(files, p.overrides(p))
	}
	return files
}

// with returns the plant with another job, and other files in place of its usual ones.
func (p plant) with(job string, overrides func(plant) testjob.Files) plant {
	p.job, p.overrides = job, overrides
	return p
}

type silence struct{}

func (silence) Note(string)              {}
func (silence) Progress(float64, string) {}

// train returns a run folder that has moved, and whose job and files are gone.
func (p plant) train(t *testing.T) string {
	t.Helper()
	work, moved := t.TempDir(), filepath.Join(t.TempDir(), "run")
	p.files().Write(t, work)
	j := testjob.LoadIn(t, work, fmt.Sprintf("name = %q\n", p.name)+cmp.Or(p.job, usualJob))
	_, err := pipeline.Train(t.Context(), j, filepath.Join(work, "out"), silence{})
	must(t, err)
	must(t, os.Rename(filepath.Join(work, "out"), moved))
	must(t, os.RemoveAll(work))
	return moved
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func compared(t *testing.T, folders ...string) *comparison.Result {
	t.Helper()
	c, err := compare.Compare(t.Context(), folders)
	must(t, err)
	return c
}

// forward returns the first campaign's first model in the second campaign.
func forward(t *testing.T, c *comparison.Result) *comparison.Transfer {
	t.Helper()
	transfer := c.Targets[0].Transfer(c.Campaigns[0].Name, c.Campaigns[1].Name)
	if transfer == nil {
		t.Fatalf("there is no transfer; warnings: %v", c.Warnings)
	}
	return transfer
}

func scores(t *testing.T, c *comparison.Result) *comparison.Scores {
	t.Helper()
	transfer := forward(t, c)
	if transfer.Scores == nil {
		t.Fatalf("the transfer has no figures: %s", transfer.Reason)
	}
	return transfer.Scores
}

func near(t *testing.T, name string, got, want evaluation.Figure, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", name, float64(got), float64(want), tolerance)
	}
}

func contains(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
}

func warningsOf(c *comparison.Result) string { return fmt.Sprint(c.Warnings) }
