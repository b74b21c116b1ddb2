package job_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/softsensor/softsensor/internal/job"
)

const least = "[[sensors]]\nfiles = [\"a.csv\"]\n[[targets]]\nname = \"COD\"\n"

func TestDefaultsAndValues(t *testing.T) {
	j, err := job.Parse("job.toml", []byte(`timezone = "Europe/Berlin"
step = "3m"
holidays = [2024-12-25, "2024-12-26"]
[[sensors]]
files = ["a.csv"]
where = { Line = 2, Site = "in" }
missing = [-99, "n/a"]
[[sensors]]
files = ["b.csv"]
timezone = "+01:00"
[[targets]]
name = "COD"
[inputs]
z = ["flow"]
a = ["pH"]
[train]
test = 2024-06-01T14:00:00
refit = false
methods = ["svr"]
[methods.svr]
c = 4
gamma = [0.125, 1]
`))
	if err != nil {
		t.Fatal(err)
	}
	cut, err := j.Train.Test.Time(j.Zone())
	if err != nil || !cut.Equal(time.Date(2024, 6, 1, 12, 0, 0, 0, time.UTC)) {
		t.Errorf("the test period starts at %v, %v", cut, err)
	}
	if j.Sensors[0].Timezone != "Europe/Berlin" || j.Sensors[1].Timezone != "+01:00" || j.Sensors[0].Where["Line"] != "2" || j.Sensors[0].Missing[0] != "-99" {
		t.Errorf("sensors: %+v", j.Sensors)
	}
	if j.Train.Refit || !j.Train.Extras || j.Train.Runs != 50 || !slices.Equal(j.Train.Methods, []string{"svr"}) {
		t.Errorf("train: %+v", j.Train)
	}
	if grid := j.Methods["svr"]; !slices.Equal(grid["c"], job.Numbers{4}) || !slices.Equal(grid["gamma"], job.Numbers{0.125, 1}) {
		t.Errorf("grid: %v", grid)
	}
	if sets := j.InputSets(); !slices.Equal(sets, []string{"z", "a"}) {
		t.Errorf("sets: %v", sets)
	}
}

func TestMistakesNameLineAndWayOut(t *testing.T) {
	for document, want := range map[string]string{
		least + "[train]\nrun = 5":                             `job.toml:6: unknown key "run" under [train]; the nearest known key is "runs"`,
		least + "[trian]\nruns = 5":                            `job.toml:5: unknown key "trian"; the nearest known key is "train"`,
		least + `step = "3m"`:                                  `job.toml:5: unknown key "step" under [targets]; it belongs at the top of the file`,
		least + "[channels.pH]\nrnage = [0, 14]":               `job.toml:6: unknown key "rnage" under [channels.pH]; the nearest known key is "range"`,
		least + "[methods.svr]\ngama = 1":                      `job.toml:6: unknown key "gama" under [methods.svr]; the nearest known key is "gamma"`,
		least + "[methods.svr]\nc = \"big\"":                   `job.toml:6: c takes a number above 0`,
		least + "[methods.pls]\ncomponents = 2.5":              `job.toml:6: components takes a whole number`,
		least + "[methods.srv]\nc = 1":                         `job.toml:5: "srv" is no method with settings`,
		least + "[train]\nruns = \"many\"":                     `job.toml:6: runs takes a whole number`,
		least + "[train]\nmethods = [\"forrest\"]":             `job.toml:6: methods cannot be "forrest"; did you mean "forest"?`,
		least + "[train]\ntest = 30":                           `job.toml:6: test is a share between 0 and 1`,
		least + "[train]\ntest = \"soon\"":                     `job.toml:6: "soon" is not a time`,
		least + "classes = [200, 100]":                         `job.toml:5: classes lists the edges`,
		least + "choose = \"all/pl\"":                          `job.toml:5: choose cannot be "all/pl"; did you mean "all/pls"?`,
		least + "[[targets]]\nname = \"COD\"":                  `job.toml:6: target "COD" is listed twice`,
		least + "[lab]\ncomposite = \"2h\"":                    `job.toml:5: the lab sheet has no files`,
		least + "[channels.pH]\nrange = [0, inf]":              `job.toml:6: range takes two finite numbers`,
		least + "[train]\nsplit = \"campaign\"":                `job.toml:6: leaving one campaign out needs two or more`,
		least + "[channels.a]\nwavelength = 254\nunit = '1/m'": `job.toml:6: one wavelength of a spectrum takes no key but column`,
		"step = 3\n" + least:                                   `job.toml:1: step must be a second or more`,
		"step = \"3\"\n" + least:                               `job.toml:1: "3" is not a duration`,
		"timezone = \"Europe/Berlinn\"\n" + least:              `job.toml:1: unknown time zone "Europe/Berlinn"`,
		"[[sensors]]\nfiles = \"a.csv\"\n":                     `job.toml:2: files takes a list in brackets`,
		"[[sensors]]\nfiles = [\"a.csv\"]\n":                   `job.toml: there is nothing to estimate`,
		"[[sensors]]\nfiles = [\"a.csv\"\nname = = \n":         `job.toml:3: `,
	} {
		if _, err := job.Parse("job.toml", []byte(document)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", document, err, want)
		}
	}
}

func TestFilesAreRelativeToTheJob(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "plant [2024]")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	// As a redirection in Windows PowerShell writes it.
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(least)
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"job.toml": utf16, "a1.csv": "", "a2.csv": "", "q [l_s].csv": ""} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	j, err := job.Load(filepath.Join(folder, "job.toml"))
	if err != nil {
		t.Fatal(err)
	}
	key := job.Entry("sensors", 0, "files")
	if paths, err := j.Files(key, []string{"a*.csv", "a1.csv", "q [l_s].csv"}); err != nil || len(paths) != 3 {
		t.Errorf("got %v, %v", paths, err)
	}
	if _, err := j.Files(key, []string{"b*.csv"}); err == nil || !strings.Contains(err.Error(), `job.toml:2: no file matches "b*.csv"`) {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(least + "[train]\ntest = 2024-01-01\n[methods.svr]\nc = [1, 2]\n[channels.a.electrode]\npoints = 1\n")
	f.Fuzz(func(t *testing.T, document string) {
		if _, err := job.Parse("job.toml", []byte(document)); err != nil && !strings.HasPrefix(err.Error(), "job.toml") {
			t.Errorf("the message does not name the file: %v", err)
		}
	})
}
