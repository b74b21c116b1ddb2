package features_test

import (
	"encoding/csv"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/realdata"
)

// readScan reads the given fields of s::can files, from the rows that keep accepts.
func readScan(t *testing.T, pattern string, zone *time.Location, list []datasets.Channel, fields []int, keep func([]string) bool) *datasets.Readings {
	paths, err := filepath.Glob(realdata.Path(t, pattern))
	must(t, err)
	rows := map[time.Time][]float64{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(t, err)
		for line := range strings.Lines(string(text)) {
			cells := strings.Split(strings.TrimSpace(line), "\t")
			stamp, err := time.ParseInLocation("2006.01.02  15:04:05", cells[0], zone)
			if err != nil || len(cells) <= slices.Max(fields) || !keep(cells) {
				continue
			}
			rows[stamp] = make([]float64, len(fields))
			for j, field := range fields {
				if rows[stamp][j], err = strconv.ParseFloat(cells[field], 64); err != nil {
					rows[stamp][j] = nan
				}
			}
		}
	}
	r := &datasets.Readings{Channels: list, Times: slices.SortedFunc(maps.Keys(rows), time.Time.Compare)}
	for _, stamp := range r.Times {
		r.Rows = append(r.Rows, rows[stamp])
	}
	return r
}

func TestPileauteHasThreeJumpsOfAmmonium(t *testing.T) {
	r := readScan(t, "pileaute/*.par*", time.UTC, channels("TSSeq", "CODeq", "NH4-N", "pH", "Temp."), []int{2, 6, 10, 14, 16}, func([]string) bool { return true })
	for _, until := range []time.Time{{}, time.Date(2020, 2, 3, 0, 0, 0, 0, time.UTC), time.Date(2020, 2, 8, 14, 0, 0, 0, time.UTC)} {
		plan, _, err := features.FitPlan([]*datasets.Readings{r}, settingsFor(r), until)
		must(t, err)
		o := replay(t, plan, r)
		var days []int
		for _, e := range o.eventsOf("NH4-N", features.FaultJump) {
			days = append(days, e.Period.Start.Day())
		}
		if !slices.Equal(days, []int{3, 7, 10}) {
			t.Errorf("trained until %v, NH4-N jumps on %v February", until, days)
		}
		for _, c := range o.counts {
			if c.Stuck+c.Saturated+c.Zero > 0 || c.Spikes > c.Readings/50 || c.Jumps > 0 && c.Signal != "NH4-N" && c.Signal != "pH" {
				t.Errorf("trained until %v, the counts are %+v", until, c)
			}
		}
	}
}

func readCSV(t *testing.T, name string) [][]string {
	file, err := os.Open(realdata.Path(t, name))
	must(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	must(t, err)
	return rows[1:]
}

func TestReservoirGrabSamplesFindTheAuthorsSpectra(t *testing.T) {
	loggerZone := time.FixedZone("", -4*3600)
	labZone, err := datasets.LoadZone("America/New_York")
	must(t, err)
	r := readScan(t, "reservoir/fp/*", loggerZone, spectrum(250, 252.5), []int{22, 23}, func(cells []string) bool { return cells[len(cells)-2] == "7" })
	var samples []datasets.Period
	for _, row := range readCSV(t, "reservoir/Metals_2014_2021.csv") {
		if at, err := time.ParseInLocation(time.DateTime, row[2], labZone); err == nil && row[0] == "FCR" && row[1] == "50" && row[3] == "9" {
			samples = append(samples, datasets.Period{Start: at, End: at})
		}
	}
	var got, want []string
	for _, mean := range run(t, settingsFor(r), r).average(t, "", time.Hour, samples...) {
		if i := slices.IndexFunc(r.Times, mean.Nearest.Equal); i >= 0 {
			got = append(got, r.Times[i].Format(time.DateTime))
			wantValues(t, mean.Values, r.Rows[i]...)
		}
	}
	for _, row := range readCSV(t, "reservoir/MUX20_dataWQ_111522.csv") {
		if row[2] == "9" {
			want = append(want, row[1])
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if len(want) != 12 || !slices.Equal(got, want) {
		t.Errorf("the spectra are those of\n%v, want\n%v", got, want)
	}
}
