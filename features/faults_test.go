package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func set(r *datasets.Readings, from, to int, value func(old float64) float64) *datasets.Readings {
	for _, row := range r.Rows[from:to] {
		for j := range row {
			row[j] = value(row[j])
		}
	}
	return r
}

func to(value float64) func(float64) float64 { return func(float64) float64 { return value } }

func plus(shift float64) func(float64) float64 {
	return func(old float64) float64 { return old + shift }
}

func TestCleanSignalPassesUntouched(t *testing.T) {
	r := daily(7)
	o := run(t, settingsFor(r), r)
	if len(o.events) > 0 || !slices.Equal(o.column(t, "x"), r.Column(0)) {
		t.Errorf("events: %v", o.events)
	}
}

func TestSpikeIsReplacedByTheMedian(t *testing.T) {
	r := set(daily(2), 500, 502, plus(40))
	o := run(t, settingsFor(r), r)
	for _, i := range []int{500, 501} {
		window := r.Column(0)[i-4 : i+1]
		slices.Sort(window)
		wantValues(t, o.frames[i].Values, window[2])
	}
	want := features.Event{Signal: "x", Kind: features.FaultSpike, Period: datasets.Period{Start: r.Times[500], End: r.Times[501]}, Readings: 2}
	if len(o.events) != 1 || o.events[0] != want || o.counts[0].Spikes != 2 {
		t.Errorf("events: %v", o.events)
	}
}

func TestSpikeOnAFlatSignal(t *testing.T) {
	r := set(scalar(time.Minute, 300, func(int) float64 { return 100 }), 150, 151, to(900))
	wantValues(t, run(t, settingsFor(r), r).frames[150].Values, 100)
}

func TestCoarseProbeKeepsItsChangesAndIsNotStuck(t *testing.T) {
	r := scalar(time.Minute, 5*1440, func(i int) float64 { return math.Round(180+3*math.Sin(2*math.Pi*float64(i)/1440)) / 10 })
	o := run(t, settingsFor(r), r)
	if len(o.events) > 0 || !slices.Equal(o.column(t, "x"), r.Column(0)) {
		t.Errorf("events: %v", o.events)
	}
}

func TestReadingsHoursApartPassUntouched(t *testing.T) {
	r := set(scalar(2*time.Hour, 100, func(i int) float64 { return float64(10 + i%3) }), 50, 51, to(500))
	wantValues(t, run(t, settingsFor(r), r).frames[50].Values, 500)
}

// Each fault lies in the training period, which must not teach the plan that it is normal.
func TestLastingFaults(t *testing.T) {
	const from, until = 2000, 2300
	for _, c := range []struct {
		kind  features.Fault
		value float64
		delay int
	}{
		{features.FaultZero, 0, 0},
		{features.FaultStuck, 91.5, 9},
		{features.FaultSaturated, 150, 4},
	} {
		t.Run(string(c.kind), func(t *testing.T) {
			r := set(daily(7), from, until, to(c.value))
			s := settingsFor(r)
			o := run(t, s, r)
			for i, f := range o.frames {
				faulty := i >= from+c.delay && i < until
				if state := f.Signals[0]; faulty != math.IsNaN(f.Values[0]) || faulty != (state.Reason() == string(c.kind)) {
					t.Fatalf("step %d is %v", i, f)
				}
			}
			want := features.Event{Signal: "x", Kind: c.kind, Period: datasets.Period{Start: r.Times[from], End: r.Times[until-1]}, Readings: until - from - c.delay}
			if got := o.eventsOf("x", c.kind); len(got) != 1 || got[0] != want {
				t.Errorf("events are %v, want %v", got, want)
			}
			s.Cleaning.Skip = []string{string(c.kind)}
			if got := run(t, s, r).eventsOf("x", c.kind); len(got) > 0 {
				t.Errorf("a skipped check found %v", got)
			}
		})
	}
}

func TestOrdinaryZerosAndPlateausAreNoFault(t *testing.T) {
	noisy := daily(10).Column(0)
	for name, value := range map[string]func(i int) float64{
		"pump at rest each night": func(i int) float64 { return noisy[i] * min(1, float64(i%720/150)) },
		"rain gauge":              func(i int) float64 { return noisy[i] * float64(i%2400/2300) },
		"signal that nears zero":  func(i int) float64 { return max(0, noisy[i]-73) },
		"floor each night":        func(i int) float64 { return max(80, noisy[i]) },
	} {
		t.Run(name, func(t *testing.T) {
			r := scalar(2*time.Minute, len(noisy), value)
			if c := run(t, settingsFor(r), r).counts[0]; c.EmptySteps > 0 {
				t.Errorf("counts are %+v", c)
			}
		})
	}
}

func TestShortPumpCyclesSurvive(t *testing.T) {
	r := named("flow", daily(2))
	for i, row := range r.Rows {
		row[0] = row[0]/20 + 80*float64(i%15/13)
	}
	if o := run(t, settingsFor(r), r); !slices.Equal(o.column(t, "flow"), r.Column(0)) {
		t.Errorf("counts are %+v", o.counts[0])
	}
}

func TestJumpIsReportedAndKept(t *testing.T) {
	r := set(daily(4), 900, 4*720, plus(-25))
	set(r, 1600, 1610, to(3)) // taken out, and put back unchanged
	o := run(t, settingsFor(r), r)
	jumps := o.eventsOf("x", features.FaultJump)
	if len(jumps) != 1 || !jumps[0].Period.Start.Equal(r.Times[900]) || o.counts[0].Jumps != 1 {
		t.Fatalf("jumps: %v", jumps)
	}
	wantNear(t, "the size", jumps[0].Size, -25, 3)
	wantValues(t, o.column(t, "x")[902:1500], r.Column(0)[902:1500]...)
}

func TestFrontIsNoJumpAndLosesOneReadingAtMost(t *testing.T) {
	r := daily(4)
	for i := range 6 {
		set(r, 900+i, len(r.Rows), plus(15))
	}
	if c := run(t, settingsFor(r), r).counts[0]; c.Jumps > 0 || c.Spikes > 1 {
		t.Errorf("counts are %+v", c)
	}
}

func TestReferenceIsNeverReplacedOrHeld(t *testing.T) {
	r := without(set(set(daily(2), 500, 501, plus(80)), 600, 601, plus(8)), 700, 702)
	s := settingsFor(r)
	s.Signals[0].Reference, s.Derived = true, true
	o := run(t, s, r)
	want := slices.Insert(r.Column(0), 700, nan, nan)
	want[500] = nan
	if !slices.EqualFunc(o.column(t, "x"), want, same) || o.counts[0].Spikes != 1 || len(o.plan.Signals[0].History) > 0 {
		t.Errorf("counts are %+v", o.counts[0])
	}
}

func TestDisabledCleaningLeavesOnlyRanges(t *testing.T) {
	r := set(set(set(daily(2), 100, 300, to(0)), 500, 501, to(900)), 600, 620, to(5000))
	s := uncleaned(r)
	s.Signals[0].Range = []float64{math.Inf(-1), 1000}
	o := run(t, s, r)
	want := r.Column(0)
	for i := 600; i < 620; i++ {
		want[i] = nan
		if i < 607 { // as for any missing reading
			want[i] = want[599]
		}
	}
	if !slices.EqualFunc(o.column(t, "x"), want, same) || o.counts[0].OutOfRange != 20 || o.frames[610].Signals[0].Fault != features.FaultOutOfRange {
		t.Errorf("counts are %+v", o.counts[0])
	}
}

func TestExcludedPeriodsAreNeitherUsedNorBridged(t *testing.T) {
	r := without(ramp(time.Minute, 30), 20, 23)
	s := uncleaned(r)
	s.Exclude = []datasets.Period{{Start: minute(20), End: minute(22)}, {Start: minute(4), End: minute(6)}, {Start: minute(3), End: minute(5)}}
	o := run(t, s, r)
	wantValues(t, o.column(t, "x")[2:7], 2, nan, nan, nan, 6)
	wantValues(t, o.column(t, "x")[19:22], 19, nan, nan)
	if o.counts[0].Excluded != 3 || o.frames[21].Signals[0].Fault != features.FaultExcluded {
		t.Errorf("counts are %+v", o.counts[0])
	}
}

func TestGlobalFilter(t *testing.T) {
	r := set(set(daily(6), 1000, 1100, plus(400)), 4000, 4001, plus(400))
	original := r.Column(0)
	s := settingsFor(r)
	filtered, counts, err := features.GlobalFilter([]*datasets.Readings{r}, fit(t, s, r), 0, r.Times[3000])
	must(t, err)
	want := slices.Clone(original)
	neighbours := 0.0
	for _, v := range slices.Concat(original[995:1000], original[1100:1105]) {
		neighbours += v / 10
	}
	copy(want[1000:], slices.Repeat([]float64{neighbours}, 100))
	wantValues(t, filtered[0].Column(0), want...)
	if counts[0] != 100 || !slices.Equal(r.Column(0), original) {
		t.Errorf("%d were replaced, or the input was changed", counts[0])
	}

	s.Signals[0].Reference = true
	if _, counts, err = features.GlobalFilter([]*datasets.Readings{r}, fit(t, s, r), 0, time.Time{}); err != nil || counts[0] != 0 {
		t.Errorf("%v readings of a reference were replaced (%v)", counts, err)
	}
}

func TestASwitchThatIsMostlyOnIsNotSaturated(t *testing.T) {
	r := scalar(2*time.Minute, 7*720, func(i int) float64 { return min(1, float64(i%90/2)) })
	if c := run(t, settingsFor(r), r).counts[0]; c.Saturated+c.Stuck > 0 {
		t.Errorf("counts are %+v", c)
	}
}
