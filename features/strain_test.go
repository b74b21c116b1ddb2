package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func TestFaultsInTrainingDoNotWidenTheUsualRange(t *testing.T) {
	for name, spoil := range map[string]func(*datasets.Readings){
		"saturated": func(r *datasets.Readings) { set(r, 2000, 2060, to(9999)) },
		"stuck":     func(r *datasets.Readings) { set(r, 2000, 2060, to(-999)) },
		"out":       func(r *datasets.Readings) { set(r, 2000, 2060, flickering(0.02)) },
		"spikes": func(r *datasets.Readings) {
			for i := 100; i < len(r.Rows); i += 300 {
				set(r, i, i+1, plus(900))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			training := daily(7)
			spoil(training)
			plan := fit(t, settingsFor(training), training)
			for factor, want := range map[float64]bool{0.2: true, 1: false, 3: true} {
				o := replay(t, plan, set(daily(1), 0, 720, times(factor)))
				if got := o.frames[360].Signals[0].Unusual; got != want {
					t.Errorf("%g times the usual level is unusual: %t, want %t", factor, got, want)
				}
			}
		})
	}
}

func TestAnErrorCodeInTrainingReachesNoFrame(t *testing.T) {
	r := set(daily(7), 2000, 2060, to(32767))
	for i, v := range run(t, settingsFor(r), r).column(t, "x") {
		if v > 200 {
			t.Fatalf("step %d is %g", i, v)
		}
	}
}

func TestAnOverflowOfASignalAroundZeroIsOutOfRange(t *testing.T) {
	signed := func(days int) *datasets.Readings { return set(daily(days), 0, 720*days, plus(-100)) }
	s := settingsFor(signed(7))
	s.Derived = true
	o := replay(t, fit(t, s, signed(7)), set(set(signed(2), 500, 504, to(-math.MaxFloat32)), 900, 920, times(100)))
	if got := slices.Min(o.column(t, "x:mean_8h")); got < -30 || o.counts[0].OutOfRange != 4 {
		t.Errorf("the history falls to %g, and the counts are %+v", got, o.counts[0])
	}
}

// A logger that averages over its interval writes one reading between the water's level and nothing.
func TestAnOutageThatStartsWithinAReading(t *testing.T) {
	r := set(set(daily(2), 500, 501, times(0.3)), 501, 800, flickering(0.02))
	wantReason(t, replay(t, fit(t, settingsFor(daily(7)), daily(7)), r), features.FaultZero, 501, 800)
}

// Powers of two change no digit, so every decision must come out the same.
func TestTheScaleOfAUnitChangesNothing(t *testing.T) {
	outcomeAt := func(scale float64) outcome {
		loggers, s := plant(t)
		s.Electrodes = nil
		for _, r := range loggers {
			set(r, 0, len(r.Rows), times(scale))
		}
		return run(t, s, loggers...)
	}
	want := outcomeAt(1)
	for _, scale := range []float64{0x1p-200, 0x1p200} {
		got := outcomeAt(scale)
		columns := got.plan.Columns()
		for i, f := range got.frames {
			got.frames[i].Flow /= scale
			for j, column := range columns {
				if column.Kind != features.ColumnClock && column.Kind != features.ColumnDilution {
					f.Values[j] /= scale
				}
			}
		}
		wantSameFrames(t, got.frames, want.frames)
		if !slices.Equal(got.counts, want.counts) {
			t.Errorf("at the scale %g the counts are %+v, want %+v", scale, got.counts, want.counts)
		}
	}
}

func TestALoggerThatChangesItsInterval(t *testing.T) {
	plan, usual := fit(t, settingsFor(daily(7)), daily(7)), daily(2)
	faster := scalar(10*time.Second, 12*len(usual.Rows), func(i int) float64 { return usual.Rows[i/12][0] })
	slower := scalar(10*time.Minute, len(usual.Rows)/5, func(i int) float64 { return usual.Rows[5*i][0] })
	for name, r := range map[string]*datasets.Readings{"polled every 10 s": faster, "logged every 10 min": slower} {
		o := replay(t, plan, r)
		if c := o.counts[0]; c.EmptySteps+c.Jumps > 0 || c.Spikes > c.Readings/1000 {
			t.Errorf("%s: the counts are %+v", name, c)
		}
		for i, v := range o.column(t, "x")[:1400] {
			wantNear(t, name, v, usual.Rows[i][0], 8)
		}
	}
}

func TestLoggersOutOfPhaseAcrossAClockChange(t *testing.T) {
	start := time.Date(2024, 10, 26, 0, 0, 0, 0, time.UTC)
	clock := func(name string, interval, phase time.Duration) *datasets.Readings {
		r := &datasets.Readings{Channels: channels(name)}
		for elapsed := phase; elapsed < 2*day; elapsed += interval {
			r.Times, r.Rows = append(r.Times, start.Add(elapsed)), append(r.Rows, []float64{elapsed.Minutes()})
		}
		return r
	}
	loggers := []*datasets.Readings{clock("slow", 10*time.Minute, 7*time.Minute), clock("fast", 5*time.Minute, 3*time.Minute)}
	s := uncleaned(loggers...)
	s.Timezone = "Europe/Berlin"
	o := run(t, s, loggers...)
	if len(o.frames) != 288 {
		t.Fatalf("two days have %d steps of 10 min", len(o.frames))
	}
	for _, f := range o.frames[1:] {
		for j, signal := range o.plan.Signals {
			wantNear(t, signal.Name+" with its lag", f.Values[j]+signal.Lag.Std().Minutes(), f.Time.Sub(start).Minutes(), 0.01)
		}
	}
}
