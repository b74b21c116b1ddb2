package spectra_test

import (
	"math"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/features/spectra"
)

func TestResampling(t *testing.T) {
	nan := math.NaN()
	from := []float64{200, 210, 220, 260}
	for name, c := range map[string]struct{ src, to, want []float64 }{
		"the same grid":    {[]float64{0.1, 0.7, 1e-300, 3}, from, []float64{0.1, 0.7, 1e-300, 3}},
		"between":          {[]float64{8, 4, 2, 10}, []float64{202.5, 215, 250}, []float64{7, 3, 8}},
		"a missing value":  {[]float64{8, nan, 2, 10}, []float64{200, 205, 210, 215, 220, 240}, []float64{8, nan, nan, nan, 2, 6}},
		"rounded headings": {[]float64{8, nan, nan, 10}, []float64{200 - 1e-9, 260 + 1e-9}, []float64{8, 10}},
	} {
		t.Run(name, func(t *testing.T) {
			resampler, err := spectra.NewResampler(from, c.to)
			if err != nil {
				t.Fatal(err)
			}
			got := make([]float64, len(c.to))
			resampler.Apply(got, c.src)
			near(t, got, c.want, 0)
		})
	}
}

func TestResamplingNeverExtrapolates(t *testing.T) {
	for want, from := range map[string][]float64{
		"covers 200.5–750 nm, but 200–750 nm are needed": {200.5, 750},
		"covers 190–700 nm, but 200–750 nm are needed":   {190, 700},
		"must rise":      {750, 200},
		"no wavelengths": nil,
	} {
		if _, err := spectra.NewResampler(from, uvVis); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
