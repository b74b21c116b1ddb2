package kalman

import (
	"math"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g ± %.2g", what, got, want, tolerance)
	}
}

func TestKalmanCheckValues(t *testing.T) {
	d := Deviation{Phi: 0.68, Process: 1.8, Noise: 1.6}
	belief := d.Stationary()
	for range 50 {
		belief = d.Ahead(belief.Update(0, d.Noise), 1)
	}
	_, variance := belief.Innovation(0, d.Noise)
	near(t, "gain", belief.Update(1, d.Noise).Mean, 0.607, 5e-4)
	near(t, "95 % band", 1.96*math.Sqrt(variance), 5.0, 0.05)

	belief.Mean = 3
	skipped, twice := d.Ahead(belief, 2), d.Ahead(d.Ahead(belief, 1), 1)
	near(t, "mean after a missing value", skipped.Mean, twice.Mean, 1e-12)
	near(t, "variance after a missing value", skipped.Variance, twice.Variance, 1e-12)
}
