package course

import (
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g ± %.2g", what, got, want, tolerance)
	}
}

func TestRainCheckValue(t *testing.T) {
	rain := &Rain{Lag: datasets.Duration(69 * time.Minute)}
	var stepwise Soaking
	for range 46 {
		stepwise = rain.After(stepwise, 3*time.Minute, true)
	}
	near(t, "ρ(2.3 h) in steps", stepwise.Rho, 0.594, 5e-4)
	near(t, "ρ(2.3 h) at once", rain.After(Soaking{}, 138*time.Minute, true).Rho, stepwise.Rho, 1e-12)
	near(t, "ρ 2.3 h after a long rain", rain.After(Soaking{First: 1, Rho: 1}, 138*time.Minute, false).Rho, 1-0.594, 5e-4)
}
