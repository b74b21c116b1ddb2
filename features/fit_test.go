package features_test

import (
	"encoding/json"
	"maps"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

func TestNotes(t *testing.T) {
	x := daily(1).Column(0)
	r := logged(channels("x", "empty", "constant", "copy", "related"), time.Minute, len(x), func(i int) []float64 {
		return []float64{x[i], nan, 4, 3 - 4.43*x[i], x[i] + float64(i%3)}
	})
	plan, notes, err := features.FitPlan([]*datasets.Readings{r}, settingsFor(r), time.Time{})
	must(t, err)
	got := map[string]features.NoteKind{}
	for _, note := range notes {
		got[note.Signal] = note.Kind
	}
	if want := (map[string]features.NoteKind{"empty": features.NoteEmpty, "constant": features.NoteConstant, "copy": features.NoteCopy}); !maps.Equal(got, want) {
		t.Errorf("the notes are %v", notes)
	}
	f := replay(t, plan, r).frames[700]
	wantValues(t, f.Values[1:3], nan, 4)
	if f.Signals[1].Reason() != "missing" {
		t.Errorf("an empty channel is %q", f.Signals[1].Reason())
	}
}

func TestPlanLearnsNothingFromLaterReadings(t *testing.T) {
	loggers, s := plant(t)
	cut := loggers[0].Times[len(loggers[0].Times)/2]
	before, _, err := features.FitPlan(loggers, s, cut)
	must(t, err)
	for _, r := range loggers {
		first := len(r.Before(cut).Times)
		set(r, first, len(r.Rows), to(0))
		shifted(r, func(i int) time.Duration { return time.Duration(max(0, i-first)) * time.Hour })
	}
	after, _, err := features.FitPlan(loggers, s, cut)
	must(t, err)
	if !reflect.DeepEqual(before, after) {
		t.Errorf("the plan went from\n%+v to\n%+v", before, after)
	}
}

func TestFitPlanRefuses(t *testing.T) {
	type settings = features.Settings
	for want, change := range map[string]func(*settings, *datasets.Readings){
		"there is no channel to use": func(s *settings, _ *datasets.Readings) { s.Signals = nil },
		`has no column "y"`:          func(s *settings, _ *datasets.Readings) { s.Signals[0].Column = "y" },
		"there is no logger 3":       func(s *settings, _ *datasets.Readings) { s.Signals[0].Logger = 2 },
		"two rising numbers":         func(s *settings, _ *datasets.Readings) { s.Signals[0].Range = []float64{2, 1} },
		"cannot convert":             func(s *settings, _ *datasets.Readings) { s.Signals[0].Unit = "mg/l" },
		"unknown role":               func(s *settings, _ *datasets.Readings) { s.Signals[0].Role = "level" },
		"it is not a spectrum":       func(s *settings, _ *datasets.Readings) { s.Signals[0].Resample = 2 },
		"has no wavelength in 300":   func(s *settings, _ *datasets.Readings) { s.Signals[1].Wavelengths = []float64{300, 400} },
		"resample is 1e-09":          func(s *settings, _ *datasets.Readings) { s.Signals[1].Resample = 1e-9 },
		"used twice":                 func(s *settings, _ *datasets.Readings) { s.Signals = append(s.Signals, s.Signals[0]) },
		"outside the usable 200–220": func(s *settings, _ *datasets.Readings) {
			s.Bands = []features.Band{{Name: "SAC", Spectrum: "spectrum", Wavelength: 254}}
		},
		`there is no channel "U"`:     func(s *settings, _ *datasets.Readings) { s.Electrodes = []features.Electrode{{Name: "N", Signal: "U"}} },
		`no check "spikes"`:           func(s *settings, _ *datasets.Readings) { s.Cleaning.Skip = []string{"spikes"} },
		"the step is 1ms":             func(s *settings, _ *datasets.Readings) { s.Step = time.Millisecond },
		"unknown time zone":           func(s *settings, _ *datasets.Readings) { s.Timezone = "Mars" },
		"is not a date":               func(s *settings, _ *datasets.Readings) { s.Holidays = []string{"25.12."} },
		"the times do not rise":       func(_ *settings, r *datasets.Readings) { r.Times[5] = r.Times[4] },
		"has 1 values for 4 channels": func(_ *settings, r *datasets.Readings) { r.Rows[5] = r.Rows[5][:1] },
		"outside the years":           func(_ *settings, r *datasets.Readings) { r.Times[0] = time.Time{} },
	} {
		r := mixed()
		s := settingsFor(r)
		change(&s, r)
		_, _, err := features.FitPlan([]*datasets.Readings{r}, s, time.Time{})
		wantError(t, err, want)
	}
}

func TestTooManyStepsAreRefusedAtOnce(t *testing.T) {
	r := ramp(day, 300)
	s := settingsFor(r)
	s.Step = time.Second
	_, _, err := features.FitPlan([]*datasets.Readings{r}, s, time.Time{})
	wantError(t, err, "more than 20000000 steps of 1s")
}

func TestValidateRefuses(t *testing.T) {
	loggers, s := plant(t)
	text, err := json.Marshal(fit(t, s, loggers...))
	must(t, err)
	const spectrum = 7
	for want, change := range map[string]func(*features.Plan){
		"there is no signal":       func(p *features.Plan) { p.Signals = nil },
		"the step is -1s":          func(p *features.Plan) { p.Step = datasets.Duration(-time.Second) },
		"the phase":                func(p *features.Plan) { p.Phase = p.Step },
		"period 2 is out of order": func(p *features.Plan) { p.Exclude = append(p.Exclude, p.Exclude[0]) },
		"needs a name":             func(p *features.Plan) { p.Signals[0].Name = "" },
		"there is no logger 0":     func(p *features.Plan) { p.Signals[0].Logger = -1 },
		"its interval":             func(p *features.Plan) { p.Signals[0].Interval = 0 },
		"max_gap is":               func(p *features.Plan) { p.Signals[0].MaxGap = math.MaxInt64 },
		"its lag":                  func(p *features.Plan) { p.Signals[0].Lag = -1 },
		"spans of its history":     func(p *features.Plan) { p.Signals[0].History[0] = 0 },
		"a check lasts":            func(p *features.Plan) { p.Signals[0].Checks.Window = math.MaxInt64 },
		"negative or no number":    func(p *features.Plan) { p.Signals[0].Checks.MinJump = nan },
		"lacks the noise":          func(p *features.Plan) { p.Signals[spectrum].Checks.Noise = []float64{1} },
		"with none twice":          func(p *features.Plan) { p.Signals[spectrum].Wavelengths[1] = 200 },
		`no spectrum "pH"`:         func(p *features.Plan) { p.Bands[0].Spectrum = "pH" },
		`needs "flow" in mg/l`:     func(p *features.Plan) { p.Electrodes[0].Potassium = "flow" },
		"the dry weather":          func(p *features.Plan) { p.Weather.DryMax = 0 },
	} {
		var plan features.Plan
		must(t, json.Unmarshal(text, &plan))
		change(&plan)
		_, err := features.NewStream(&plan)
		wantError(t, err, want)
	}
}

func FuzzPlan(f *testing.F) {
	loggers, s := plant(f)
	for _, step := range []time.Duration{0, time.Hour} {
		s.Step = step
		text, err := json.Marshal(fit(f, s, loggers...))
		must(f, err)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var plan features.Plan
		if json.Unmarshal(text, &plan) != nil || plan.Validate() != nil {
			return
		}
		plan.Averaging()
		must(t, plan.Keep([]string{plan.Signals[0].Name}).Validate())
		stream := newStream(t, &plan)
		exercise(t, &plan, stream)
		state, err := stream.State()
		must(t, err)
		must(t, stream.Restore(state))
	})
}
