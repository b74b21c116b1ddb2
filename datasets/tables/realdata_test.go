package tables_test

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/realdata"
)

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(realdata.Path(t, pattern))
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestPublicFiles(t *testing.T) {
	for _, c := range []struct {
		pattern string
		format  format
		want    [4]int // rows, broken rows, readings, channels
	}{
		{"pileaute/*", format{}, [4]int{13958, 0, 13956, 8}},
		{"reservoir/fp/*", format{}, [4]int{3629, 15, 3614, 222}},
		{"reservoir/MUX*", format{}, [4]int{72, 0, 72, 5}},
		{"reservoir/Metals*", format{}, [4]int{2939, 0, 1011, 6}},
		{"stream/*", format{}, [4]int{614, 0, 614, 238}},
		{"loggers/*NIVUS*", format{}, [4]int{904, 0, 904, 29}},
		{"loggers/*Ori*", format{}, [4]int{1570, 0, 1570, 10}},
		{"loggers/CR6*", format{}, [4]int{853, 0, 853, 43}},
		{"loggers/*.fp", format{}, [4]int{39, 0, 39, 221}},
		{"loggers/*.xlsx", format{}, [4]int{92, 0, 92, 6}},
		{"eawag/lab*", format{}, [4]int{529, 0, 525, 10}},
		{"eawag/flume*", format{}, [4]int{48, 0, 48, 1}},
		{"uci/*", format{TimeLayout: "D-%d/%m/%y"}, [4]int{527, 0, 527, 38}},
		{"gasoline/*", format{TimeLayout: "none"}, [4]int{60, 0, 60, 402}},
		{"bsm1/dry*", format{TimeLayout: "days"}, [4]int{1344, 0, 1344, 9}},
		{"bsm1/rain*", format{TimeLayout: "days"}, [4]int{1344, 0, 1344, 9}},
	} {
		readings, summary, err := tables.Read(t.Context(), glob(t, c.pattern), c.format)
		if err != nil {
			t.Errorf("%s: %v", c.pattern, err)
			continue
		}
		got := [4]int{0, 0, len(readings.Times), len(readings.Channels)}
		for _, file := range summary.Files {
			got[0], got[1] = got[0]+file.Rows, got[1]+file.Broken
		}
		if got != c.want {
			t.Errorf("%s: %v, want %v", c.pattern, got, c.want)
		}
	}
}

func TestTheReservoirsSpectraAreThoseThatItsAuthorsChose(t *testing.T) {
	spectra, _ := read(t, glob(t, "reservoir/fp/*"), format{Timezone: "-04:00", Where: map[string]datasets.Cell{"column_224": "7"}})
	chosen, _, err := tables.ReadLab(t.Context(), glob(t, "reservoir/MUX*"), format{Timezone: "-04:00", Where: map[string]datasets.Cell{"Depth_m": "9"}}, sampling{})
	if err != nil || len(chosen.Samples) != 12 {
		t.Fatal(chosen, err)
	}
	for _, sample := range chosen.Samples {
		if len(spectra.Before(sample.Start.Add(time.Second)).Times) != len(spectra.Before(sample.Start).Times)+1 {
			t.Errorf("valve 7 has no spectrum at %s", sample.Start)
		}
	}
}

func TestAPairedTableIsALabSheetToo(t *testing.T) {
	lab, _, err := tables.ReadLab(t.Context(), glob(t, "stream/*"), format{}, sampling{})
	if err != nil || len(lab.Samples) != 614 || lab.Columns[lab.Index("UV254")].Spectrum != "" || lab.Index("DOC") < 0 {
		t.Error(err)
	}
}
