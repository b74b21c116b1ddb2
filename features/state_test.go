package features_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func TestRestartChangesNothing(t *testing.T) {
	onAndOffGrid(t, func(t *testing.T, plan *features.Plan, loggers []*datasets.Readings) {
		want, got := replay(t, plan, loggers...), outcome{}
		text, err := json.Marshal(plan)
		must(t, err)
		stream, pushed := newStream(t, plan), make([]int, len(loggers))
		for until := want.frames[0].Time; len(got.frames) < len(want.frames); until = until.Add(97 * time.Minute) {
			for n, r := range loggers {
				feed, err := stream.Bind(r.Channels)
				must(t, err)
				for ; pushed[n] < len(r.Before(until.Add(20*time.Minute)).Times); pushed[n]++ {
					must(t, feed.Push(r.Times[pushed[n]], r.Rows[pushed[n]]))
				}
			}
			got.frames = append(got.frames, drain(stream, until)...)
			state, err := stream.State()
			must(t, err)
			var loaded features.Plan
			must(t, json.Unmarshal(text, &loaded))
			stream = newStream(t, &loaded)
			must(t, stream.Restore(state))
			stream.OnEvent(func(e features.Event) { got.events = append(got.events, e) })
		}
		wantSameFrames(t, got.frames[:len(want.frames)], want.frames)
		stream.FlushEvents()
		if len(got.events) != len(want.events) || stream.Counts()[0].Spikes != want.counts[0].Spikes || len(want.events) < 20 {
			t.Errorf("%d events, want %d", len(got.events), len(want.events))
		}
	})
}

// The files are never made again: a plan and a state of format 1 must open for ever.
func TestAKeptStateOpensAndLosesNothing(t *testing.T) {
	text, err := os.ReadFile("testdata/format1-plan.json")
	must(t, err)
	kept, err := os.ReadFile("testdata/format1-state.json")
	must(t, err)
	var plan features.Plan
	must(t, json.Unmarshal(text, &plan))
	stream := newStream(t, &plan)
	must(t, stream.Restore(kept))
	state, err := stream.State()
	must(t, err)
	if !bytes.Equal(state, bytes.TrimSpace(kept)) {
		t.Errorf("the state is now saved as\n%s", state)
	}
	due := time.Date(2025, time.March, 6, 12, 10, 0, 0, time.UTC)
	if f, ok := stream.Next(due); !ok || !f.Time.Equal(due) || f.Signals[0].Status != features.StatusFresh || f.Signals[0].ShortHistory {
		t.Errorf("the queued readings give the frame %v", f)
	}
}

func TestRestoreRefuses(t *testing.T) {
	stream := rampStream(t, 0)
	must(t, stream.Push(monday, "x", 7))
	state, err := stream.State()
	must(t, err)
	if err := rampStream(t, time.Hour).Restore(state); !errors.Is(err, features.ErrOtherPlan) {
		t.Errorf("the state of another plan gave %v", err)
	}
	wantError(t, stream.Restore(state[:len(state)/2]), "damaged")
	for key, value := range map[string]string{"format": "2", "tracks": "[{}]", "closed": "5", "newest": "9223372036854775807"} {
		var fields map[string]json.RawMessage
		must(t, json.Unmarshal(state, &fields))
		fields[key] = json.RawMessage(value)
		changed, err := json.Marshal(fields)
		must(t, err)
		wantError(t, stream.Restore(changed), "the state ")
	}
	wantValues(t, firstValues(drain(stream, monday)), 7)
}

// exercise pushes ordinary and absurd values, and checks that no frame holds an infinity.
func exercise(t *testing.T, plan *features.Plan, stream *features.Stream) {
	values, columns := []float64{1, 1, 1, 2, 0, 1e100, -1e100, math.Inf(1), nan, 3, 3, 1e-300}, plan.Columns()
	for i, value := range values {
		for _, column := range columns {
			if err := stream.Push(minute(i), column.Name, value); !errors.Is(err, features.ErrUnknownChannel) {
				must(t, err)
			}
		}
	}
	for range 2 * len(values) {
		if f, ok := stream.Next(minute(len(values))); ok && slices.ContainsFunc(f.Values, func(v float64) bool { return math.IsInf(v, 0) }) {
			t.Fatalf("a frame holds %v", f.Values)
		}
	}
	stream.FlushEvents()
}

func FuzzRestore(f *testing.F) {
	r := named("flow", daily(1)).Before(minute(40))
	s := settingsFor(r)
	s.Derived = true
	plan := fit(f, s, r)
	stream := newStream(f, plan)
	must(f, features.Replay(f.Context(), stream, []*datasets.Readings{r}, func(*features.Frame) error { return nil }))
	state, err := stream.State()
	must(f, err)
	f.Add([]byte(state))
	f.Fuzz(func(t *testing.T, state []byte) {
		if restored := newStream(t, plan); restored.Restore(state) == nil {
			exercise(t, plan, restored)
		}
	})
}
