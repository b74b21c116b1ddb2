package contract

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/recorded"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	storedModels = "testdata/models"
	daytime      = "daytime" // a model of the clock and cheap probes, whose samples leave out the night
)

func TestStoredModelsGiveTheirEstimates(t *testing.T) {
	names := []string{evaluation.Blend, daytime}
	for _, method := range methods.All() {
		names = append(names, method.Name)
	}
	for _, name := range names {
		path := filepath.Join(storedModels, "format1-"+name)
		if _, err := os.Stat(path + ".json"); err != nil && recorded.Recording() {
			store(t, name, path)
		}
		stored, err := os.ReadFile(path + ".txt")
		if err != nil {
			t.Fatalf("%v; for a new method, run this test with -record", err)
		}
		got, want := strings.Fields(estimates(t, path+".json")), strings.Fields(string(stored))
		if len(got) != len(want) {
			t.Fatalf("%s: %d values, want %d", name, len(got), len(want))
		}
		for i := range want {
			a, _ := strconv.ParseFloat(got[i], 64)
			if b, err := strconv.ParseFloat(want[i], 64); got[i] != want[i] && (err != nil || !(math.Abs(a-b) <= 1e-6*math.Abs(b))) {
				t.Fatalf("%s, line %d: %s, want %s", name, i/4+1, got[i], want[i])
			}
		}
	}
}

// estimates replays readings with a spike, a dead probe and an outage, and one lab result.
func estimates(t *testing.T, path string) string {
	t.Helper()
	model, err := sensor.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	live, err := sensor.New(model)
	if err != nil {
		t.Fatal(err)
	}
	readings, _, err := tables.Read(t.Context(), []string{filepath.Join(storedModels, "readings.csv")}, model.Sources[0].Format)
	if err != nil {
		t.Fatal(err)
	}
	lab := []sensor.LabResult{{Period: datasets.Period{Start: readings.Times[4], End: readings.Times[12]}, Value: 260}}
	var text bytes.Buffer
	err = sensor.ReplayReadings(t.Context(), live, []*datasets.Readings{readings}, lab, func(e sensor.Estimate) error {
		_, err := fmt.Fprintf(&text, "%.9g %.9g %.9g %s\n", e.Value, e.Lower, e.Upper, e.Status)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

const loggerColumns = "flow [l/s],pH,250,260,270,280,290,300,310,320,330,340"

func cod(i int) float64 {
	return 250 + 70*math.Sin(2*math.Pi*float64(i)/96) + 40*math.Sin(float64(i)/7)
}

func loggerRow(i int) []float64 {
	row := []float64{100 + 20*math.Sin(float64(i)/11), 7.5 + 0.2*math.Sin(float64(i)/5)}
	for j := range 10 {
		row = append(row, cod(i)/float64(4+j)+(5+3*math.Sin(float64(i)/13))*row[0]/100)
	}
	for j := range row {
		row[j] = math.Round(100*row[j]) / 100
	}
	return row
}

type silent struct{}

func (silent) Note(string)              {}
func (silent) Progress(float64, string) {}

func store(t *testing.T, name, path string) {
	t.Helper()
	const interval = 15 * time.Minute
	method, inputs := name, ""
	if name == daytime {
		method, inputs = "ridge", "[inputs]\ncheap = ['flow', 'pH']\n"
	}
	if _, err := os.Stat(filepath.Join(storedModels, "readings.csv")); err != nil {
		testjob.Files{"readings.csv": testjob.CSV(loggerColumns, 48, interval, func(i int) []float64 {
			row := loggerRow(1000 + i)
			switch {
			case i == 20:
				row[0] *= 5
			case i >= 26 && i < 31:
				row[1] = math.NaN()
			case i >= 38 && i < 42:
				return nil
			}
			return row
		})}.Write(t, storedModels)
	}
	j := testjob.Load(t, `simulated = true
timezone = "Europe/Berlin"
[[sensors]]
files = ["logger.csv"]
[lab]
files = ["lab.csv"]
[[targets]]
name = "COD"
[spectra]
recipes = ["derivative1", "snv"]
[train]
select = false
runs = 5
methods = ["`+method+`"]
[methods.forest]
trees = 5
[methods.forest-class]
trees = 5
`+inputs, testjob.Files{
		"logger.csv": testjob.CSV(loggerColumns, 600, interval, loggerRow),
		"lab.csv": testjob.CSV("COD [mg/l]", 40, 15*interval, func(i int) []float64 {
			if name == daytime && 15*i%96 < 32 {
				return nil
			}
			return []float64{math.Round(cod(15*i) + 9*math.Sin(float64(i*i)))}
		}),
	})
	out := t.TempDir()
	if _, err := pipeline.Train(t.Context(), j, out, silent{}); err != nil {
		t.Fatal(err)
	}
	model, err := os.ReadFile(filepath.Join(out, "models", "COD.json"))
	if err != nil {
		t.Fatal(err)
	}
	testjob.Files{path + ".json": string(model)}.Write(t, ".")
	testjob.Files{path + ".txt": estimates(t, path+".json")}.Write(t, ".")
}
