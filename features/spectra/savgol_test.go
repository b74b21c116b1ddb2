package spectra_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/softsensor/softsensor/features/spectra"
)

var byDerivative = []spectra.Recipe{spectra.Smooth, spectra.Derivative1, spectra.Derivative2}

// The answers come from internal/peers/savgol.py.
func TestSavitzkyGolayAgreesWithSciPy(t *testing.T) {
	var peer struct {
		Even, Uneven, Values []float64
		Answers              []struct {
			Even                      bool
			Window, Order, Derivative int
			Want                      []float64
		}
	}
	data, err := os.ReadFile("testdata/savgol.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &peer); err != nil || len(peer.Answers) == 0 {
		t.Fatalf("%d answers, error %v", len(peer.Answers), err)
	}
	for _, a := range peer.Answers {
		t.Run(fmt.Sprintf("even=%v window=%d order=%d derivative=%d", a.Even, a.Window, a.Order, a.Derivative), func(t *testing.T) {
			wavelengths := peer.Uneven
			if a.Even {
				wavelengths = peer.Even
			}
			transform := fit(t, byDerivative[a.Derivative], spectra.Options{Window: a.Window, Order: a.Order}, wavelengths)
			near(t, apply(transform, peer.Values), a.Want, 1e-9)
		})
	}
}

func TestDerivativesOfAParabolaAreExactAndPerNanometre(t *testing.T) {
	for name, wavelengths := range grids {
		t.Run(name, func(t *testing.T) {
			exact := []func(float64) float64{
				func(nm float64) float64 { return 1e-4*nm*nm - 0.2*nm + 7 },
				func(nm float64) float64 { return 2e-4*nm - 0.2 },
				func(float64) float64 { return 2e-4 },
			}
			for derivative, recipe := range byDerivative {
				got := apply(fit(t, recipe, spectra.Options{}, wavelengths), curve(wavelengths, exact[0]))
				near(t, got, curve(wavelengths, exact[derivative]), 1e-10)
			}
		})
	}
}

func TestDefaultWindowFollowsTheGrid(t *testing.T) {
	for step, want := range map[float64]int{50: 5, 5: 5, 2.5: 11, 0.5: 55} {
		if got := len(fit(t, spectra.Smooth, spectra.Options{}, grid(200, 750, step)).Filter[0].Weights); got != want {
			t.Errorf("a step of %g nm has a window of %d, want %d", step, got, want)
		}
	}
}
