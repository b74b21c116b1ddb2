package features_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func times(factor float64) func(float64) float64 {
	return func(old float64) float64 { return old * factor }
}

func flickering(value float64) func(float64) float64 {
	digit := 0.0
	return func(float64) float64 {
		digit = 0.001 - digit
		return value + digit
	}
}

// wantReason checks that exactly the steps from one up to another lack a value for that reason.
func wantReason(t *testing.T, o outcome, reason features.Fault, from, until int) {
	t.Helper()
	for i, f := range o.frames {
		want := ""
		if i >= from && i < until {
			want = string(reason)
		}
		if got := f.Signals[0].Reason(); got != want {
			t.Fatalf("step %d has the reason %q, want %q", i, got, want)
		}
	}
}

func TestProbesThatFailInService(t *testing.T) {
	plan := fit(t, settingsFor(daily(7)), daily(7))
	for name, c := range map[string]struct {
		spoil       func(float64) float64
		fault       features.Fault
		from, delay int
	}{
		"noise around zero":          {flickering(0.02), features.FaultZero, 500, 0},
		"below zero":                 {flickering(-3), features.FaultZero, 500, 0},
		"a unit ten times larger":    {times(0.1), features.FaultZero, 500, 0},
		"a larger unit at the start": {times(0.001), features.FaultZero, 0, 0},
		"a far smaller unit":         {times(1000), features.FaultOutOfRange, 500, 7}, // after the hold
		"frozen":                     {to(91.5), features.FaultStuck, 500, 8},
		"frozen but for a digit":     {flickering(91.5), features.FaultStuck, 500, 31},
	} {
		t.Run(name, func(t *testing.T) {
			wantReason(t, replay(t, plan, set(daily(2), c.from, 800, c.spoil)), c.fault, c.from+c.delay, 800)
		})
	}
}

func TestDeepDilutionIsUnusualButNoOutage(t *testing.T) {
	r := daily(2)
	for i := range 4 {
		set(r, 500+i, len(r.Rows), times(0.5))
	}
	o := replay(t, fit(t, settingsFor(daily(7)), daily(7)), r)
	wantReason(t, o, "", 0, 0)
	wantValues(t, o.column(t, "x")[505:], r.Column(0)[505:]...)
	if o.frames[499].Signals[0].Unusual || !o.frames[505].Signals[0].Unusual {
		t.Error("a sixteenth of the usual level is not unusual, or the usual level is")
	}
}

func TestAProbeThatComesBackLowIsNoLongerOut(t *testing.T) {
	r := set(set(daily(2), 500, 510, flickering(0.02)), 510, 1440, times(0.25))
	wantReason(t, replay(t, fit(t, settingsFor(daily(7)), daily(7)), r), features.FaultZero, 500, 510)
}

func TestAStatedMaximumReplacesTheLearntOne(t *testing.T) {
	s := settingsFor(daily(7))
	s.Signals[0].Range = []float64{0, 1e6}
	wantReason(t, replay(t, fit(t, s, daily(7)), set(daily(2), 500, 800, times(1000))), "", 0, 0)
}

func TestUnusualReadingsTaintTheHistoryUntilTheyFade(t *testing.T) {
	s := settingsFor(daily(7))
	s.Derived = true
	plan := fit(t, s, daily(7))
	sound, spoilt := replay(t, plan, daily(4)), replay(t, plan, set(daily(4), 500, 560, times(10)))
	want, got := sound.column(t, "x:mean_8h"), spoilt.column(t, "x:mean_8h")
	for i := 565; i < len(got); i++ {
		if math.Abs(got[i]-want[i]) > 5 && !spoilt.frames[i].Signals[0].ShortHistory {
			t.Fatalf("step %d trusts a mean of %g, which should be %g", i, got[i], want[i])
		}
	}
	if spoilt.frames[len(got)-1].Signals[0].ShortHistory {
		t.Error("the history is still distrusted after three days")
	}
}

// sewage returns days of spectra at 10 min: an edge, a band and scattering, each with its own daily course.
func sewage(days int) *datasets.Readings {
	random := rand.New(rand.NewPCG(3, 4))
	wavelengths := make([]float64, 60)
	for j := range wavelengths {
		wavelengths[j] = float64(200 + 5*j)
	}
	return logged(spectrum(wavelengths...), 10*time.Minute, 144*days, func(i int) (row []float64) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 144)
		for _, nm := range wavelengths {
			edge, band := 200/(1+math.Exp((nm-225)/5)), 50*math.Exp(-(nm-265)*(nm-265)/625)
			row = append(row, edge*(1+0.2*cos)+band*(1+0.3*sin)+8000/nm*(1+0.2*sin)+0.1*random.NormFloat64())
		}
		return row
	})
}

func TestFrozenSpectrumIsStuckFromItsSecondRepeat(t *testing.T) {
	r := sewage(2)
	for _, row := range r.Rows[100:200] {
		copy(row, r.Rows[99])
	}
	wantReason(t, replay(t, fit(t, settingsFor(r), sewage(7)), r), features.FaultStuck, 101, 200)
}

func TestSpectraOfAnotherShapeAreUnusual(t *testing.T) {
	plan := fit(t, settingsFor(sewage(7)), sewage(7))
	for name, c := range map[string]struct {
		spoil   func(row []float64)
		unusual bool
	}{
		"sound":            {func([]float64) {}, false},
		"flat":             {func(row []float64) { copy(row, slices.Repeat(row[15:16], len(row))) }, true},
		"10 nm to the red": {func(row []float64) { copy(row[2:], row) }, true},
		"10 nm to the UV":  {func(row []float64) { copy(row, row[2:]) }, true},
	} {
		r := sewage(1)
		for _, row := range r.Rows {
			c.spoil(row)
		}
		for i, f := range replay(t, plan, r).frames {
			if state := f.Signals[0]; state.Usable() && state.Unusual != c.unusual {
				t.Fatalf("%s: step %d is %+v", name, i, state)
			}
		}
	}
}

func TestTheFirstDilutedSpectrumIsNoSpike(t *testing.T) {
	r := set(set(sewage(2), 100, 288, times(0.6)), 50, 51, plus(30))
	o := replay(t, fit(t, settingsFor(r), sewage(7)), r)
	wantValues(t, o.frames[100].Values, r.Rows[100]...)
	if spikes := o.eventsOf(datasets.DefaultSpectrum, features.FaultSpike); len(spikes) != 1 || !spikes[0].Period.Start.Equal(r.Times[50]) {
		t.Errorf("the spikes are %v, want only the bubble", spikes)
	}
}
