package features_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

const day = 24 * time.Hour

var (
	monday = time.Date(2024, 1, 8, 0, 0, 0, 0, time.UTC)
	nan    = math.NaN()
)

func minute(n int) time.Time { return monday.Add(time.Duration(n) * time.Minute) }

func channels(names ...string) []datasets.Channel {
	list := make([]datasets.Channel, len(names))
	for i, name := range names {
		list[i].Name = name
	}
	return list
}

func spectrum(wavelengths ...float64) []datasets.Channel {
	list := make([]datasets.Channel, len(wavelengths))
	for i, nm := range wavelengths {
		list[i] = datasets.WavelengthChannel(datasets.DefaultSpectrum, nm)
	}
	return list
}

// logged returns n rows from monday on.
func logged(list []datasets.Channel, interval time.Duration, n int, row func(i int) []float64) *datasets.Readings {
	r := &datasets.Readings{Channels: list}
	for i := range n {
		r.Times, r.Rows = append(r.Times, monday.Add(time.Duration(i)*interval)), append(r.Rows, row(i))
	}
	return r
}

// scalar returns one channel named x.
func scalar(interval time.Duration, n int, value func(i int) float64) *datasets.Readings {
	return logged(channels("x"), interval, n, func(i int) []float64 { return []float64{value(i)} })
}

// daily returns days of x = 100 ± 30, with noise of 1, at 2 min.
func daily(days int) *datasets.Readings {
	random := rand.New(rand.NewPCG(1, 2))
	return scalar(2*time.Minute, 720*days, func(i int) float64 {
		return 100 + 30*math.Sin(2*math.Pi*float64(i)/720) + random.NormFloat64()
	})
}

func without(r *datasets.Readings, from, to int) *datasets.Readings {
	return &datasets.Readings{Channels: r.Channels, Times: slices.Concat(r.Times[:from], r.Times[to:]), Rows: slices.Concat(r.Rows[:from], r.Rows[to:])}
}

// settingsFor lists every channel and spectrum, with the role that its name says.
func settingsFor(loggers ...*datasets.Readings) features.Settings {
	var s features.Settings
	for n, logger := range loggers {
		for j, c := range logger.Channels {
			signal := features.SignalSettings{Name: c.Name, Logger: n}
			if c.Spectrum != "" {
				if j > 0 && logger.Channels[j-1].Spectrum == c.Spectrum {
					continue
				}
				signal.Name = c.Spectrum
			}
			if role := features.Role(c.Name); role == features.RoleFlow || role == features.RoleTemperature || role == features.RolePotassium {
				signal.Role = role
			}
			s.Signals = append(s.Signals, signal)
		}
	}
	return s
}

func uncleaned(loggers ...*datasets.Readings) features.Settings {
	s := settingsFor(loggers...)
	s.Cleaning.Disabled = true
	return s
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantError(tb testing.TB, err error, part string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		tb.Errorf("got error %v, want one with %q", err, part)
	}
}

func fit(tb testing.TB, s features.Settings, loggers ...*datasets.Readings) *features.Plan {
	tb.Helper()
	plan, _, err := features.FitPlan(loggers, s, time.Time{})
	must(tb, err)
	return plan
}

func newStream(tb testing.TB, plan *features.Plan) *features.Stream {
	tb.Helper()
	stream, err := features.NewStream(plan)
	must(tb, err)
	return stream
}

// outcome is all that a replay gave.
type outcome struct {
	plan   *features.Plan
	frames []features.Frame
	events []features.Event
	counts []features.Counts
}

func replay(tb testing.TB, plan *features.Plan, loggers ...*datasets.Readings) outcome {
	tb.Helper()
	o, stream := outcome{plan: plan}, newStream(tb, plan)
	stream.OnEvent(func(e features.Event) { o.events = append(o.events, e) })
	must(tb, features.Replay(tb.Context(), stream, loggers, func(f *features.Frame) error {
		o.frames = append(o.frames, clone(f))
		return nil
	}))
	o.counts = stream.Counts()
	return o
}

func run(tb testing.TB, s features.Settings, loggers ...*datasets.Readings) outcome {
	tb.Helper()
	return replay(tb, fit(tb, s, loggers...), loggers...)
}

func clone(f *features.Frame) features.Frame {
	c := *f
	c.Values, c.Signals = slices.Clone(f.Values), slices.Clone(f.Signals)
	return c
}

// drain closes all steps up to until.
func drain(stream *features.Stream, until time.Time) []features.Frame {
	var frames []features.Frame
	for f, ok := stream.Next(until); ok; f, ok = stream.Next(until) {
		frames = append(frames, clone(f))
	}
	return frames
}

func columnIndex(tb testing.TB, plan *features.Plan, name string) int {
	tb.Helper()
	j := slices.IndexFunc(plan.Columns(), func(c features.Column) bool { return c.Name == name })
	if j < 0 {
		tb.Fatalf("there is no column %q", name)
	}
	return j
}

func (o outcome) column(tb testing.TB, name string) []float64 {
	tb.Helper()
	j, values := columnIndex(tb, o.plan, name), make([]float64, len(o.frames))
	for i, f := range o.frames {
		values[i] = f.Values[j]
	}
	return values
}

func (o outcome) eventsOf(signal string, kind features.Fault) []features.Event {
	return slices.DeleteFunc(slices.Clone(o.events), func(e features.Event) bool { return e.Signal != signal || e.Kind != kind })
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func wantValues(tb testing.TB, got []float64, want ...float64) {
	tb.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return same(a, b) || math.Abs(a-b) < 1e-9 }) {
		tb.Errorf("got %v, want %v", got, want)
	}
}

func wantNear(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

func wantSameFrames(tb testing.TB, got, want []features.Frame) {
	tb.Helper()
	if len(got) != len(want) || len(want) == 0 {
		tb.Fatalf("got %d frames, want %d", len(got), len(want))
	}
	sameState := func(a, b features.SignalState) bool {
		return a.Status == b.Status && a.Fault == b.Fault && a.Last.Equal(b.Last) && a.Unusual == b.Unusual && a.ShortHistory == b.ShortHistory
	}
	for i, g := range got {
		w := want[i]
		if !g.Time.Equal(w.Time) || !slices.EqualFunc(g.Values, w.Values, same) || !slices.EqualFunc(g.Signals, w.Signals, sameState) || !same(g.Flow, w.Flow) || g.Wet != w.Wet {
			tb.Fatalf("frame %d is\n%v, want\n%v", i, g, w)
		}
	}
}
