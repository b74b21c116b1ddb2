package predict_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/predict"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/sensor"
)

const step = 5 * time.Minute

// sum returns a tier that adds its inputs.
func sum(inputs ...string) sensor.Tier {
	ones := slices.Repeat([]float64{1}, len(inputs))
	member := sensor.Member{Method: "mlr", Inputs: sensor.Inputs{Scalars: inputs, Centre: make([]float64, len(inputs)), Scale: ones}, Model: &linear.Model{Coefficients: ones}}
	return sensor.Tier{
		Blend:    sensor.Blend{Members: []sensor.Member{member}, NonNegative: true},
		Interval: sensor.Interval{Level: 0.9, Base: 20, Degrees: 6},
		Feedback: sensor.Feedback{Noise: 10, Start: 10},
	}
}

func signal(name, column, unit string, logger int) features.Signal {
	return features.Signal{Name: name, Column: column, Probe: name, Unit: unit, Logger: logger, Interval: datasets.Duration(step), MaxGap: datasets.Duration(step)}
}

// twoLoggers estimates COD as turbidity + Temp + NH4, or else as NH4. Both loggers
// have a column Temp, and their clocks are an hour apart.
func twoLoggers() *sensor.Model {
	fallback := sum("NH4")
	fallback.Without = []string{"scada"}
	return &sensor.Model{
		Format: sensor.Format,
		Target: sensor.Target{Name: "COD", Unit: "mg/l", Classes: sensor.Classes{100, 200}},
		Sources: []sensor.Source{
			{Format: datasets.Format{Timezone: "+01:00"}, Channels: []string{"Trueb", "Temp", "Q", "pH"}},
			{Format: datasets.Format{Timezone: "UTC"}, Channels: []string{"NH4", "K", "Temp"}},
		},
		Plan: &features.Plan{
			Step: datasets.Duration(step), Timezone: "Europe/Berlin",
			Signals: []features.Signal{signal("turbidity", "Trueb", "", 0), signal("Temp", "Temp", "", 0), signal("Q", "Q", "l/s", 0), signal("NH4", "NH4", "mg/l", 1)},
			Weather: &features.Weather{Signal: "Q", DryMean: 100, DryMax: 200},
		},
		Tiers: []sensor.Tier{sum("turbidity", "Temp", "NH4"), fallback},
		Lab:   &sensor.Lab{Column: "CSB", Turnaround: datasets.Duration(time.Hour)},
	}
}

// file writes rows of the same cells, one a step from an hour of 4 March 2024, into the test's folder.
func file(t *testing.T, name, header string, hour, rows int, cells ...string) string {
	t.Helper()
	text := "time," + header + "\n"
	for i := range rows {
		for _, row := range cells {
			text += time.Date(2024, 3, 4, hour, 0, 0, 0, time.UTC).Add(time.Duration(i)*step).Format(time.DateTime) + "," + row + "\n"
		}
	}
	return write(t, name, text)
}

func write(t *testing.T, name, text string) string {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

// usualFiles moves to a new folder, and writes four hours of both loggers. They give 180 mg/l.
func usualFiles(t *testing.T) (scada, probe string) {
	t.Chdir(t.TempDir())
	return file(t, "scada.csv", "Trueb,Temp,Q,pH", 1, 48, "150,10,100,7"), file(t, "probe.csv", "NH4,K,Temp", 0, 48, "20,5,99")
}

type result struct {
	rows [][]string
	said string
	err  error
}

func listening(in predict.Input, said *string) predict.Input {
	in.Warn = func(text string) { *said += text + "\n" }
	in.Note = in.Warn
	return in
}

func run(model *sensor.Model, in predict.Input) (r result) {
	var out strings.Builder
	if r.err = predict.CSV(context.Background(), &out, model, listening(in, &r.said), new(200.0)); r.err == nil {
		r.rows, r.err = csv.NewReader(strings.NewReader(out.String())).ReadAll()
	}
	return r
}

func files(paths ...string) (in predict.Input) {
	for _, path := range paths {
		in.Files = append(in.Files, loggers.File{Path: path})
	}
	return in
}

// column returns the runs of equal cells, as in "180×12 175×36".
func (r result) column(name string) string {
	if r.err != nil {
		return r.err.Error()
	}
	var runs []string
	j, count := slices.Index(r.rows[0], name), 0
	for i, row := range r.rows[1:] {
		if count++; i+2 == len(r.rows) || r.rows[i+2][j] != row[j] {
			cell := row[j]
			if value, err := strconv.ParseFloat(cell, 64); err == nil {
				cell = fmt.Sprint(math.Round(value*1e4) / 1e4)
			}
			runs, count = append(runs, fmt.Sprintf("%s×%d", cell, count)), 0
		}
	}
	return strings.Join(runs, " ")
}

func (r result) expect(t *testing.T, column, want string, said ...string) {
	t.Helper()
	if got := r.column(column); got != want {
		t.Errorf("%s = %s, want %s", column, got, want)
	}
	contains(t, r.said, said...)
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %q", part, text)
		}
	}
}
