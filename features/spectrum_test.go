package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// scans returns two days of spectra at 200, 205, ... 395 nm.
func scans() *datasets.Readings {
	level, wavelengths := daily(2).Column(0), make([]float64, 40)
	for j := range wavelengths {
		wavelengths[j] = float64(200 + 5*j)
	}
	return logged(spectrum(wavelengths...), 2*time.Minute, len(level), func(i int) []float64 {
		row := make([]float64, len(wavelengths))
		for j := range row {
			row[j] = level[i] * math.Exp(-float64(j)/20)
		}
		return row
	})
}

func TestSpikedSpectrumIsReplacedWhole(t *testing.T) {
	r := scans()
	for j := 30; j < 40; j++ {
		r.Rows[500][j] += 20
	}
	o := run(t, settingsFor(r), r)
	measured := slices.ContainsFunc(r.Rows[496:500], func(row []float64) bool { return slices.Equal(row, o.frames[500].Values) })
	if !measured || o.counts[0].Spikes != 1 {
		t.Errorf("%d spikes, and the step holds %v", o.counts[0].Spikes, o.frames[500].Values)
	}
}

func TestHolesInASpectrum(t *testing.T) {
	r := scans()
	r.Rows[100][7] = nan
	copy(r.Rows[200][10:], []float64{nan, nan, nan})
	o := run(t, settingsFor(r), r)
	wantNear(t, "the patch", o.frames[100].Values[7], (r.Rows[100][6]+r.Rows[100][8])/2, 1e-9)
	wantValues(t, o.frames[200].Values, r.Rows[199]...)
	if c := o.counts[0]; c.Patched != 1 || c.Incomplete != 1 {
		t.Errorf("counts are %+v", c)
	}
	if c := run(t, uncleaned(r), r).counts[0]; c.Patched != 0 || c.Incomplete != 2 {
		t.Errorf("without cleaning, counts are %+v", c)
	}
}

func TestWavelengthsOfAPlan(t *testing.T) {
	r := scans()
	for i, row := range r.Rows {
		row[0], row[39] = 500, nan
		if i%10 == 0 {
			row[38] = nan
		}
	}
	for name, c := range map[string]struct {
		change      func(*features.Settings)
		first, last float64
		count       int
	}{
		"dead edges":  {func(*features.Settings) {}, 205, 385, 37},
		"no cleaning": {func(s *features.Settings) { s.Cleaning.Disabled = true }, 200, 385, 38},
		"range":       {func(s *features.Settings) { s.Signals[0].Wavelengths = []float64{218, 300} }, 220, 300, 17},
		"resampled":   {func(s *features.Settings) { s.Signals[0].Resample = 2 }, 206, 384, 90},
	} {
		t.Run(name, func(t *testing.T) {
			s := settingsFor(r)
			c.change(&s)
			o := run(t, s, r)
			if nm := o.plan.Signals[0].Wavelengths; len(nm) != c.count || nm[0] != c.first || nm[len(nm)-1] != c.last {
				t.Errorf("the wavelengths are %v", nm)
			}
			if o.counts[0].Incomplete > 0 {
				t.Errorf("counts are %+v", o.counts[0])
			}
			wantNear(t, "250 nm", o.column(t, "250")[10], r.Rows[10][10], 0)
		})
	}
}
