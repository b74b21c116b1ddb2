package features_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func ramp(interval time.Duration, n int) *datasets.Readings {
	return scalar(interval, n, func(i int) float64 { return float64(i) })
}

// rampStream takes x at one minute, in steps of the given length.
func rampStream(t *testing.T, step time.Duration) *features.Stream {
	r := ramp(time.Minute, 60)
	s := uncleaned(r)
	s.Step = step
	return newStream(t, fit(t, s, r))
}

func firstValues(frames []features.Frame) []float64 {
	values := make([]float64, len(frames))
	for i, f := range frames {
		values[i] = f.Values[0]
	}
	return values
}

func TestFrameIsTheMeanOfItsStep(t *testing.T) {
	r := ramp(time.Minute, 9)
	s := uncleaned(r)
	s.Step = 3 * time.Minute
	o := run(t, s, r)
	wantValues(t, o.column(t, "x"), 0, 2, 5) // the step of 7 and 8 still waits for 9
	if !o.frames[2].Time.Equal(minute(6)) {
		t.Errorf("the last frame is at %v", o.frames[2].Time)
	}
}

func TestHoldEnds(t *testing.T) {
	for name, c := range map[string]struct {
		interval, maxGap time.Duration
		held             int
	}{
		"15 minutes":       {time.Minute, 0, 15},
		"one and a half":   {20 * time.Minute, 0, 1},
		"slow logger":      {time.Hour, 0, 0},
		"max_gap is set":   {time.Hour, 3 * time.Hour, 3},
		"max_gap is short": {time.Minute, 2 * time.Minute, 2},
	} {
		t.Run(name, func(t *testing.T) {
			r := without(ramp(c.interval, 100), 40, 70)
			s := uncleaned(r)
			s.Signals[0].MaxGap = c.maxGap
			o := run(t, s, r)
			for i := 40; i < 70; i++ {
				want, status := nan, features.StatusStale
				if i < 40+c.held {
					want, status = 39, features.StatusHeld
				}
				if f := o.frames[i]; !same(f.Values[0], want) || f.Signals[0].Status != status || !f.Signals[0].Last.Equal(r.Times[39]) {
					t.Fatalf("step %d is %v, want %g and %s", i, f, want, status)
				}
			}
			if got := o.counts[0]; got.HeldSteps != c.held || got.EmptySteps != 30-c.held {
				t.Errorf("counts are %+v", got)
			}
		})
	}
}

func TestLateRepeatedAndUnorderedReadings(t *testing.T) {
	stream := rampStream(t, 2*time.Minute)
	push := func(at int, value float64) { must(t, stream.Push(minute(at), "x", value)) }
	push(2, 30)
	push(1, 10)
	push(2, 99) // repeated
	push(0, nan)
	push(0, 5) // a missing value does not use up its stamp
	wantValues(t, firstValues(drain(stream, minute(4))), 5, 20, 30)

	push(1, 99) // too late
	push(3, 40) // late, but the newest
	frames := drain(stream, minute(6))
	wantValues(t, firstValues(frames), 40)
	if frames[0].Signals[0].Status != features.StatusHeld {
		t.Errorf("a late reading is %s", frames[0].Signals[0].Status)
	}

	push(5, 99) // late, and no part of the next mean
	push(8, 60)
	wantValues(t, firstValues(drain(stream, minute(9))), 60)
	want := features.Counts{Signal: "x", Readings: 6, Missing: 1, Repeated: 1, TooLate: 1, Late: 2, HeldSteps: 2}
	if got := stream.Counts()[0]; got != want {
		t.Errorf("counts are %+v, want %+v", got, want)
	}
}

func TestOrderOfArrivalChangesNothing(t *testing.T) {
	r := daily(1)
	plan := fit(t, settingsFor(r), r)
	stream := newStream(t, plan)
	for _, i := range rand.New(rand.NewPCG(3, 4)).Perm(len(r.Times)) {
		must(t, stream.Push(r.Times[i], "x", r.Rows[i][0]))
	}
	wantSameFrames(t, drain(stream, r.Times[len(r.Times)-1]), replay(t, plan, r).frames)
}

func TestNoStepBeforeAReading(t *testing.T) {
	stream := rampStream(t, 0)
	if _, ok := stream.Next(time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)); ok {
		t.Error("an empty stream gave a frame")
	}
	must(t, stream.Push(monday, "x", 1))
	if _, ok := stream.Next(time.Time{}); ok {
		t.Error("a step was closed before its time")
	}
}

func TestPushRefuses(t *testing.T) {
	stream := rampStream(t, 0)
	if err := stream.Push(monday, "y", 1); !errors.Is(err, features.ErrUnknownChannel) {
		t.Errorf("an unknown channel gave %v", err)
	}
	wantError(t, stream.Push(time.Time{}, "x", 1), "outside the years")
	var err error
	for n := 0; err == nil && n < 1<<22; n++ {
		err = stream.Push(monday, "x", 1)
	}
	if !errors.Is(err, features.ErrQueueFull) {
		t.Errorf("a stream that never steps gave %v", err)
	}
}

func TestStrayStampCostsFewSteps(t *testing.T) {
	for _, year := range []int{1970, 2204} {
		r := ramp(time.Minute, 100)
		stray := 0
		if year > monday.Year() {
			stray = 99
		}
		r.Times[stray] = time.Date(year, 1, 8, 0, 0, 0, 0, time.UTC)
		o := run(t, uncleaned(r), r)
		if len(o.frames) != 116 || o.counts[0].Readings != 100 || !o.frames[115].Time.Equal(r.Times[99]) {
			t.Errorf("%d: %d frames from %d readings", year, len(o.frames), o.counts[0].Readings)
		}
	}
}

func TestNextSkipsALongSilence(t *testing.T) {
	stream, later := rampStream(t, 0), monday.AddDate(100, 0, 0)
	must(t, stream.Push(monday, "x", 1))
	must(t, stream.Push(later, "x", 2))
	var values []float64
	for f, ok := stream.Next(later); ok && len(values) < 100; f, ok = stream.Next(later) {
		values = append(values, f.Values[0])
	}
	wantValues(t, values, append(slices.Repeat([]float64{1}, 16), nan, 2)...)
}

func TestSkippingChangesNoLaterFrame(t *testing.T) {
	r := without(daily(11), 720, 9*720)
	r.Channels = channels("flow")
	s := settingsFor(r)
	s.Derived = true
	o := run(t, s, r)
	stream := newStream(t, o.plan)
	for i, row := range r.Rows {
		must(t, stream.Push(r.Times[i], "flow", row[0]))
	}
	must(t, stream.Push(monday.Add(5*day), "flow", nan)) // halves the silence, so that nothing is skipped
	all := drain(stream, r.Times[len(r.Times)-1])
	if len(all) != 11*720 || len(o.frames) > 3*720+20 {
		t.Fatalf("%d frames in all, and %d with skipping", len(all), len(o.frames))
	}
	wantSameFrames(t, o.frames[len(o.frames)-2*720:], all[9*720:])
}

func TestIrregularReadingsKeepTheirStamps(t *testing.T) {
	r := ramp(time.Hour, 6)
	for i, at := range []int{0, 190, 700, 800, 2000, 2600} {
		r.Times[i] = minute(at)
	}
	r.Rows[3][0] = nan
	o := run(t, uncleaned(r), r)
	wantValues(t, o.column(t, "x"), 0, 1, 2, nan, 4, 5)
	for i, f := range o.frames {
		if !f.Time.Equal(r.Times[i]) {
			t.Errorf("frame %d is at %v", i, f.Time)
		}
	}
}
