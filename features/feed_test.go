package features_test

import (
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// mixed has a flow in l/s, and the spectrum i + nm/10.
func mixed() *datasets.Readings {
	list := append([]datasets.Channel{{Name: "Durchfluss", Unit: "l/s"}}, spectrum(200, 210, 220)...)
	return logged(list, time.Minute, 20, func(i int) []float64 {
		v := float64(i)
		return []float64{10 + v, 20 + v, 21 + v, 22 + v}
	})
}

func mixedPlan(t *testing.T) *features.Plan {
	s := uncleaned(mixed())
	s.Signals[0] = features.SignalSettings{Name: "flow", Column: "Durchfluss", Role: features.RoleFlow}
	s.Bands = []features.Band{{Name: "SAC205", Spectrum: "spectrum", Wavelength: 205}}
	return fit(t, s, mixed())
}

func TestBindTakesAnyLayout(t *testing.T) {
	for name, c := range map[string]struct {
		channels []datasets.Channel
		row      []float64
	}{
		"as trained":   {mixed().Channels, []float64{10, 20, 21, 22}},
		"other order":  {slices.Concat(spectrum(220, 200), channels("other", "flow"), spectrum(210, 230)), []float64{22, 20, 7, 10, 21, nan}},
		"other unit":   {append(spectrum(200, 210, 220), datasets.Channel{Name: "Durchfluss", Unit: "m³/h"}), []float64{20, 21, 22, 36}},
		"another grid": {append(spectrum(190, 195, 215, 225, 230), channels("flow")...), []float64{nan, 19.5, 21.5, 22.5, nan, 10}},
	} {
		t.Run(name, func(t *testing.T) {
			stream := newStream(t, mixedPlan(t))
			feed, err := stream.Bind(c.channels)
			must(t, err)
			must(t, feed.Push(monday, c.row))
			f := drain(stream, monday)[0]
			wantValues(t, append(f.Values, f.Flow), 10, 20, 21, 22, 20.5, 10)
		})
	}
}

func TestBindRefuses(t *testing.T) {
	stream := newStream(t, mixedPlan(t))
	_, err := stream.Bind([]datasets.Channel{{Name: "flow", Unit: "mg/l"}})
	wantError(t, err, `channel "flow": cannot convert "mg/l" to "l/s"`)
	_, err = stream.Bind(spectrum(205, 210, 220))
	wantError(t, err, "the spectrum covers 205")
	feed, err := stream.Bind(channels("flow"))
	must(t, err)
	wantError(t, feed.Push(monday, []float64{1, 2}), "2 values for 1 channels")
	if !slices.Equal(feed.Signals(), []int{0}) {
		t.Errorf("the feed has the signals %v", feed.Signals())
	}
}

func TestPushByName(t *testing.T) {
	stream := newStream(t, mixedPlan(t))
	for name, value := range map[string]float64{"Durchfluss": 10, "200": 20, "210": 21, "220": 22} {
		must(t, stream.Push(monday, name, value))
	}
	must(t, stream.Push(minute(20), "210", 21))
	frames := drain(stream, minute(20))
	wantValues(t, frames[0].Values, 10, 20, 21, 22, 20.5)
	if got := frames[20].Signals; got[0].Reason() != "stale" || got[1].Reason() != "incomplete" {
		t.Errorf("the states are %v", got)
	}
}

func TestLoggersWithOneColumnNameStayApart(t *testing.T) {
	a, b := ramp(time.Minute, 10), set(ramp(time.Minute, 10), 0, 10, plus(100))
	s := uncleaned(a, b)
	s.Signals[1] = features.SignalSettings{Name: "x2", Column: "x", Logger: 1}
	plan := fit(t, s, a, b)
	wantValues(t, replay(t, plan, a, b).frames[3].Values, 3, 103)
	wantValues(t, replay(t, plan, a).frames[3].Values, 3, nan)
	wantValues(t, replay(t, plan, nil, b).frames[3].Values, nan, 103)

	feed, err := newStream(t, plan).BindLogger(1, b.Channels)
	must(t, err)
	if !slices.Equal(feed.Signals(), []int{1}) {
		t.Errorf("the feed has the signals %v", feed.Signals())
	}
}

func TestLoggersInAnotherOrder(t *testing.T) {
	a, b := ramp(time.Minute, 10), named("y", ramp(2*time.Minute, 5))
	plan := fit(t, uncleaned(a, b), a, b)
	wantSameFrames(t, replay(t, plan, b, a).frames, replay(t, plan, a, b).frames)
}
