package features_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/realdata"
)

func readReal(t *testing.T, pattern string, format datasets.Format) *datasets.Readings {
	t.Helper()
	paths, err := filepath.Glob(realdata.Path(t, pattern))
	must(t, err)
	r, _, err := tables.Read(t.Context(), paths, format)
	must(t, err)
	return r
}

func TestPileauteHasThreeJumpsOfAmmonium(t *testing.T) {
	r := readReal(t, "pileaute/*.par*", datasets.Format{})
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
			onElectrodes := slices.Contains([]string{"NH4-N", "K", "pH"}, c.Signal)
			if c.Stuck+c.Saturated+c.OutOfRange > 0 || c.Spikes > c.Readings/50 || c.Jumps > 0 && !onElectrodes {
				t.Errorf("trained until %v, the counts are %+v", until, c)
			}
		}
		// The electrodes read nearly nothing while they are out of the water.
		for _, e := range o.events {
			if e.Kind == features.FaultZero && (e.Period.Duration() > time.Hour || e.Signal != "CODfeq" && !slices.Contains(days, e.Period.Start.Day())) {
				t.Errorf("trained until %v, there is an outage apart from the visits: %+v", until, e)
			}
		}
	}
}

func TestLaterRealSpectraAreRarelyUnusual(t *testing.T) {
	for _, pattern := range []string{"stream/*.csv", "reservoir/fp/*"} {
		r := readReal(t, pattern, datasets.Format{})
		s := features.Settings{Signals: []features.SignalSettings{{Name: datasets.DefaultSpectrum}}}
		plan, _, err := features.FitPlan([]*datasets.Readings{r}, s, r.Times[len(r.Times)/4])
		must(t, err)
		o, unusual := replay(t, plan, r), 0
		for _, f := range o.frames {
			if f.Signals[0].Unusual {
				unusual++
			}
		}
		if c := o.counts[0]; plan.Signals[0].Checks.Shape == nil || unusual > len(o.frames)/100 || c.Stuck+c.Zero+c.OutOfRange > 0 {
			t.Errorf("%s: %d of %d steps are unusual, and the counts are %+v", pattern, unusual, len(o.frames), c)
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
	r := readReal(t, "reservoir/fp/*", datasets.Format{Timezone: "-04:00", Where: map[string]datasets.Cell{"column_224": "7"}})
	sheet := datasets.Format{Timezone: "America/New_York", Where: map[string]datasets.Cell{"Reservoir": "FCR", "Site": "50", "Depth_m": "9"}}
	lab, _, err := tables.ReadLab(t.Context(), []string{realdata.Path(t, "reservoir/Metals_2014_2021.csv")}, sheet, datasets.Sampling{})
	must(t, err)
	var samples []datasets.Period
	for _, sample := range lab.Samples {
		samples = append(samples, sample.Period)
	}
	s := features.Settings{Signals: []features.SignalSettings{{Name: datasets.DefaultSpectrum, Wavelengths: []float64{250, 252.5}}}}
	var got, want []string
	for _, mean := range run(t, s, r).average(t, "", time.Hour, samples...) {
		if i := slices.IndexFunc(r.Times, mean.Nearest.Equal); i >= 0 {
			got = append(got, r.Times[i].Format(time.DateTime))
			wantValues(t, mean.Values, r.Rows[i][r.Index("250")], r.Rows[i][r.Index("252.5")])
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
