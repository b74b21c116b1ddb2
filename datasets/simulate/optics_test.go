package simulate

import (
	"math"
	"testing"
)

func TestAmmoniumHasNoBand(t *testing.T) {
	w := newSewer(Spring()).step(Spring().Start)
	more := *w
	more.ammonium *= 10
	for _, nm := range wavelengths(2.5) {
		if a := absorptivityAt(nm); a.absorbance(w, 0) != a.absorbance(&more, 0) {
			t.Fatalf("ammonium absorbs at %g nm", nm)
		}
	}
}

func TestWhereEachSubstanceShows(t *testing.T) {
	for name, c := range map[string]struct {
		water          water
		strong, absent float64 // nm
	}{
		"nitrate":       {water{nitrate: 1}, 210, 260},
		"dissolved COD": {water{household: 50, urine: 10, humic: 5, factory: 20, colour: 1}, 254, 700},
	} {
		strong, absent := absorptivityAt(c.strong), absorptivityAt(c.absent)
		if high, low := strong.absorbance(&c.water, 0), absent.absorbance(&c.water, 0); high < 10 || low > 0.1 {
			t.Errorf("%s has %.2f at %g nm and %.2f at %g nm", name, high, c.strong, low, c.absent)
		}
	}
}

func TestAbsorbanceIsLinearUntilStrayLightBendsIt(t *testing.T) {
	a := absorptivityAt(254)
	of := func(humic float64) float64 { return a.absorbance(&water{humic: humic}, 0) }
	if ratio := of(80) / of(40); math.Abs(ratio-2) > 0.005 {
		t.Errorf("twice the concentration absorbs %.3f times as much", ratio)
	}
	if top := of(1e5); math.Abs(top-600) > 1 {
		t.Errorf("opaque water reads %.1f, want 3 absorbance units over 5 mm", top)
	}
}
