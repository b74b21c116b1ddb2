package simulate_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
)

const day = 24 * time.Hour

func run(t testing.TB, c simulate.Campaign) *simulate.Result {
	t.Helper()
	result, err := simulate.Run(c)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// faultless returns two spring weeks with perfect instruments and coarse spectra.
func faultless() simulate.Campaign {
	c := simulate.Spring()
	c.Length, c.WavelengthStep = 14*day, 50
	c.Noise, c.Drift, c.Selectivity, c.Fouling, c.LabError = 0, 0, 0, 0, 0
	c.SpikesPerDay, c.OutagesPerWeek, c.FailuresPerWeek = 0, 0, 0
	return c
}

func column(r *datasets.Readings, name string) []float64 { return r.Column(r.Index(name)) }

func during(r *datasets.Readings, name string, period datasets.Period) []float64 {
	var values []float64
	for _, row := range r.Rows[len(r.Before(period.Start).Rows):len(r.Before(period.End).Rows)] {
		values = append(values, row[r.Index(name)])
	}
	return values
}

// at returns the first value from t on.
func at(r *datasets.Readings, name string, t time.Time) float64 {
	return r.Rows[len(r.Before(t).Rows)][r.Index(name)]
}

func within(t *testing.T, name string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s is %.4g, want %.4g to %.4g", name, got, low, high)
	}
}

func TestTheSeedDecidesTheResult(t *testing.T) {
	c := simulate.Spring()
	c.Length = 4 * day
	first := run(t, c)
	if !reflect.DeepEqual(first, run(t, c)) {
		t.Error("the same seed gave another result")
	}
	c.Seed++
	if slices.Equal(first.Truth.Rows[100], run(t, c).Truth.Rows[100]) {
		t.Error("another seed gave the same water")
	}
}

func TestInstrumentsDoNotChangeTheWater(t *testing.T) {
	c := simulate.Spring()
	c.Length, c.SpectraInterval, c.FailuresPerWeek = faultless().Length, 0, 3
	if !reflect.DeepEqual(run(t, c).Truth.Rows, run(t, faultless()).Truth.Rows) {
		t.Error("the truth differs")
	}
}

func TestWhatIsTurnedOffIsNil(t *testing.T) {
	got := run(t, simulate.Campaign{Start: simulate.Spring().Start, Length: day})
	if got.Spectra != nil || got.SCADA != nil || got.Electrodes != nil || got.Truth != nil || got.Lab != nil || len(got.Events) > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestExtremeSettingsGiveFiniteReadings(t *testing.T) {
	c := simulate.Summer()
	c.Length, c.WavelengthStep = 7*day, 100
	c.RainsPerWeek, c.RainDepth, c.PeaksPerWeek, c.LoadGrowth = 21, 200, 50, 10
	c.Noise, c.Drift, c.Fouling, c.SpikesPerDay, c.LabError = 100, -10, 100, 1440, 1
	c.OutagesPerWeek, c.FailuresPerWeek, c.SamplesPerWeek = 28, 28, 84
	result := run(t, c)
	for _, r := range []*datasets.Readings{result.Spectra, result.SCADA, result.Electrodes, result.Truth} {
		values := slices.Concat(r.Rows...)
		if len(values) == 0 || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Errorf("the logger of %s has no values, or some that are not finite", r.Channels[0].Name)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*simulate.Campaign){
		"Start must be":              func(c *simulate.Campaign) { c.Start = time.Time{} },
		"Length must be":             func(c *simulate.Campaign) { c.Length = 0 },
		"SCADAInterval is 30s":       func(c *simulate.Campaign) { c.SCADAInterval = 30 * time.Second },
		"Composite is -1h":           func(c *simulate.Campaign) { c.Composite = -time.Hour },
		"Drift is NaN":               func(c *simulate.Campaign) { c.Drift = math.NaN() },
		"WavelengthStep is 0":        func(c *simulate.Campaign) { c.WavelengthStep = 0 },
		"lower SamplesPerWeek or":    func(c *simulate.Campaign) { c.Composite = day },
		"lower OutagesPerWeek or":    func(c *simulate.Campaign) { c.OutageLength = 15 * day },
		"raise SpectraInterval or W": func(c *simulate.Campaign) { c.Length, c.SpectraInterval, c.WavelengthStep = 365*day, time.Minute, 1 },
	} {
		c := simulate.Spring()
		change(&c)
		if _, err := simulate.Run(c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	for name, c := range map[string]simulate.Campaign{"Spring": simulate.Spring(), "Study": simulate.Study(), "Year": simulate.Year()} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run(b, c)
			}
		})
	}
}
