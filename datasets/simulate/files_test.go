package simulate_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
)

// table returns the header and the rows of a file that is marked as simulated.
func table(t *testing.T, path string, separator rune) (header string, rows [][]string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	title, rest, _ := strings.Cut(string(data), "\n")
	if !strings.HasPrefix(title, "Simulated ") {
		t.Errorf("%s has the title %q", path, title)
	}
	reader := csv.NewReader(strings.NewReader(rest))
	reader.Comma = separator
	if rows, err = reader.ReadAll(); err != nil {
		t.Fatal(err)
	}
	return strings.Join(rows[0], "|"), rows[1:]
}

func sameRow(t *testing.T, cells []string, layout string, times []time.Time, values []float64) {
	t.Helper()
	zone, err := datasets.LoadZone("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	for j, want := range times {
		if got, err := time.ParseInLocation(layout, cells[j], zone); err != nil || !got.Equal(want) {
			t.Fatalf("%v was written as %q", want, cells[j])
		}
	}
	for j, cell := range cells[len(cells)-len(values):] {
		if got, err := strconv.ParseFloat(cell, 64); err != nil || got != values[j] {
			t.Fatalf("%v was written as %q", values[j], cell)
		}
	}
}

func TestFilesHoldTheResultInWallClockTime(t *testing.T) {
	c := simulate.Spring()
	c.Start, c.Length = c.Start.Add(26*day), 2*day // across the change to summer time
	c.WavelengthStep, c.Turnaround = 92.5, 2*day
	r, dir := run(t, c), filepath.Join(t.TempDir(), "new")
	if err := r.WriteFiles(dir); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]struct {
		separator      rune
		layout, header string
	}{
		"spectra.fp":     {'\t', "2006.01.02  15:04:05", "Date/Time|Status_0|200.00|292.50|385.00|477.50|570.00|662.50"},
		"scada.csv":      {',', time.DateTime, "time|flow [l/s]|pH|conductivity [µS/cm]|temperature [°C]|turbidity [FNU]"},
		"electrodes.csv": {',', time.DateTime, "time|ammonium [mg/l]|potassium [mg/l]"},
	} {
		readings := loggers(r)[name]
		header, rows := table(t, filepath.Join(dir, name), want.separator)
		if header != want.header || len(rows) != len(readings.Rows) {
			t.Fatalf("%s has %d rows under %q", name, len(rows), header)
		}
		for i, cells := range rows {
			sameRow(t, cells, want.layout, readings.Times[i:i+1], readings.Rows[i])
		}
	}

	header, rows := table(t, filepath.Join(dir, "lab.csv"), ',')
	if header != "start|end|reported|COD [mg/l]|NH4-N [mg/l]" || len(rows) != len(r.Lab.Samples) {
		t.Fatalf("lab.csv has %d rows under %q", len(rows), header)
	}
	for _, s := range r.Lab.Samples {
		sameRow(t, rows[s.Place.Line-3], "2006-01-02 15:04", []time.Time{s.Start, s.End, s.End.Add(2 * day)}, []float64{s.Results[0].Value, s.Results[1].Value})
	}
}

func TestOnlyThePartsPresentAreWritten(t *testing.T) {
	r, dir := run(t, simulate.Study()), t.TempDir()
	if err := r.WriteFiles(dir); err != nil {
		t.Fatal(err)
	}
	scada := filepath.Join(dir, "scada.csv")
	if files, err := filepath.Glob(filepath.Join(dir, "*")); err != nil || !slices.Equal(files, []string{scada}) {
		t.Errorf("got files %v, error %v", files, err)
	}
	if r.WriteFiles(scada) == nil {
		t.Error("a file was taken for a folder")
	}
}
