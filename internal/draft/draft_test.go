package draft_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/draft"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/realdata"
	"github.com/softsensor/softsensor/internal/testjob"
)

func table(columns string, rows int, interval time.Duration) string {
	return testjob.CSV(columns, rows, interval, func(i int) []float64 {
		row := make([]float64, strings.Count(columns, ",")+1)
		for j := range row {
			row[j] = math.Round(1000+100*math.Sin(float64(i*(j+1))/50)) / 10
		}
		return row
	})
}

// drafted returns the gist of the job, and fails where it would not run.
func drafted(t *testing.T, format datasets.Format, paths ...string) string {
	t.Helper()
	d, err := draft.New(t.Context(), "job.toml", paths, format)
	if err != nil {
		t.Fatal(err)
	}
	j, err := job.Parse("job.toml", []byte(d.Text))
	if err != nil || slices.ContainsFunc(d.Warnings, func(w string) bool { return strings.Contains(w, "does not run") }) {
		t.Fatalf("%v %v in\n%s", err, d.Warnings, d.Text)
	}
	var targets []string
	for _, target := range j.Targets {
		targets = append(targets, target.Name)
	}
	return fmt.Sprintf("%d loggers, lab %v, logbook %v: %v from %v", len(j.Sensors), j.Lab.Files, j.Cleaning.Exclude, targets, j.Inputs["all"])
}

func TestTellsTheFilesApartInFourLanguages(t *testing.T) {
	for _, c := range []struct{ logger, lab, want string }{
		{"Flow,Turbidity,BattV", "TSS,COD,NH4-N", "[COD NH4-N] from [Flow Turbidity spectrum]"},
		{"Durchfluss,Trübung,NH4-N", "CSB gelöst,CSB,NH4-N", "[CSB NH4-N] from [Durchfluss Trübung NH4-N spectrum]"},
		{"Débit,Conductivité", "DCO,N-NH4,MES", "[DCO N-NH4] from [Débit Conductivité spectrum]"},
		{"Debiet,Troebelheid", "BZV,CZV", "[CZV] from [Debiet Troebelheid spectrum]"},
	} {
		t.Chdir(t.TempDir())
		scada := table(c.logger, 1000, 10*time.Minute)
		half := strings.Index(scada, "2024-03-07")
		testjob.Files{
			"a.csv": table(c.lab, 30, 5*time.Hour), "b1.csv": scada[:half], "b2.csv": "time," + c.logger + "\n" + scada[half:],
			"b3.csv": "time," + c.logger + "\n", "c.csv": table("250,260,270,280,290,300,310,320,330,340", 300, 30*time.Minute),
			"d.csv": "start,end,remark\n2024-03-05 10:00,2024-03-05 11:00,cleaned\n",
		}.Write(t, ".")
		want := "2 loggers, lab [a.csv], logbook [d.csv]: " + c.want
		if got := drafted(t, datasets.Format{}, "a.csv", "b1.csv", "b2.csv", "b3.csv", "c.csv", "d.csv"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAProbeAndALabSheetWithOneNameStayApart(t *testing.T) {
	t.Chdir(t.TempDir())
	testjob.Files{"ise.csv": table("NH4-N", 1000, 10*time.Minute), "lab.csv": table("NH4-N", 30, 5*time.Hour)}.Write(t, ".")
	if got, want := drafted(t, datasets.Format{}, "ise.csv", "lab.csv"), "1 loggers, lab [lab.csv], logbook []: [NH4-N] from [NH4-N]"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestOddAndRepeatedNamesSurvive(t *testing.T) {
	t.Chdir(t.TempDir())
	testjob.Files{"a.csv": table(`COD,Temp.,a\b`, 100, time.Minute), "b.csv": table("Temp.,<x>,y,z", 100, time.Minute)}.Write(t, ".")
	if got, want := drafted(t, datasets.Format{}, "a.csv", "b.csv"), `2 loggers, lab [], logbook []: [COD] from [Temp. a\b Temp.2 <x> y z]`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestRealFiles(t *testing.T) {
	for pattern, c := range map[string]struct {
		format datasets.Format
		want   string
	}{
		"pileaute/*": {want: "[CODeq NH4-N] from [TSSeq CODfeq K pH Temp.]"},
		"stream/*":   {want: "[DOC NNH4] from [spectrum]"},
		"uci/*":      {datasets.Format{TimeLayout: "D-%d/%m/%y"}, "[DQO-E] from [Q-E PH-E COND-E"},
	} {
		paths, _ := filepath.Glob(realdata.Path(t, pattern))
		if got := drafted(t, c.format, paths...); !strings.HasPrefix(got, "1 loggers, lab [], logbook []: "+c.want) {
			t.Errorf("%s: %s", pattern, got)
		}
	}
}

func TestAMultiplexerAndItsLabTable(t *testing.T) {
	paths, _ := filepath.Glob(realdata.Path(t, "reservoir/fp/*"))
	lab := realdata.Path(t, "reservoir/Metals_2014_2021.csv")
	if got := drafted(t, datasets.Format{}, append(paths, lab)...); !strings.HasPrefix(got, "1 loggers, lab ["+filepath.ToSlash(lab)+"]") || !strings.HasSuffix(got, "from [spectrum]") {
		t.Errorf("got %s", got)
	}
}

func TestTheInflowIsTheTargetWhereTheOutflowComesFirst(t *testing.T) {
	t.Chdir(t.TempDir())
	testjob.Files{"a.csv": table("Q,pH", 1000, 10*time.Minute), "lab.csv": table("Ablauf CSB,Zulauf CSB", 30, 5*time.Hour)}.Write(t, ".")
	if got := drafted(t, datasets.Format{}, "a.csv", "lab.csv"); !strings.HasSuffix(got, "[Zulauf CSB] from [Q pH]") {
		t.Errorf("got %s", got)
	}
}

func TestALoggerWithAStartAndAnEndInEachRowIsNoLogbook(t *testing.T) {
	t.Chdir(t.TempDir())
	_, rows, _ := strings.Cut(table("Q,pH", 1000, 10*time.Minute), "\n")
	logger, before := "from,to,Q,pH\n", ""
	for row := range strings.Lines(rows) {
		if before != "" {
			logger += before + "," + row
		}
		before, _, _ = strings.Cut(row, ",")
	}
	testjob.Files{"a.csv": logger, "lab.csv": table("COD", 30, 5*time.Hour)}.Write(t, ".")
	if got, want := drafted(t, datasets.Format{}, "a.csv", "lab.csv"), "1 loggers, lab [lab.csv], logbook []: [COD] from [Q pH]"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestWhatTheReaderGuessedIsPassedOn(t *testing.T) {
	t.Chdir(t.TempDir())
	testjob.Files{"a.csv": table("COD,pH", 100, time.Minute) + "2024-03-05 1,5,7\n"}.Write(t, ".")
	d, err := draft.New(t.Context(), "job.toml", []string{"a.csv"}, datasets.Format{})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.Join(d.Warnings, "\n"), "a.csv:102: skipped 1 broken row") {
		t.Error(d.Warnings)
	}
}
