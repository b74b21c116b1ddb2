package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/comparison"
)

// connectAll points each signal at the campaign's own, or concludes that the model cannot run.
func (t *trial) connectAll(plan *features.Plan, matched map[string]*features.Signal) bool {
	var needs []string
	for i := range plan.Signals {
		signal := &plan.Signals[i]
		if slices.Contains(t.borrowed, signal.Name) {
			continue
		}
		if obstacle, need := t.obstacle(signal, matched[signal.Name]); obstacle != nil {
			t.Obstacles, needs = append(t.Obstacles, *obstacle), append(needs, need)
		} else {
			t.connect(signal, matched[signal.Name])
		}
	}
	if len(needs) == 0 {
		return true
	}
	wayOut := "It has to be trained again on the channels that are there."
	if !slices.ContainsFunc(t.Obstacles, func(o comparison.Obstacle) bool { return o.Cause != comparison.OtherUnit }) {
		wayOut = "Those units do not convert. If only the label differs, correct it in the files and train that campaign again; otherwise it needs a model of its own."
	}
	t.Notes = nil
	t.conclude(comparison.CannotRun, "The model needs %s. %s", strings.Join(needs, "; and "), wayOut)
	return false
}

// obstacle returns why the host's signal cannot stand for the model's, and what the model needs in words; or nil.
func (t *trial) obstacle(signal, host *features.Signal) (*comparison.Obstacle, string) {
	name := signal.Name
	because := func(cause comparison.Cause, brief string) *comparison.Obstacle {
		return &comparison.Obstacle{Channel: name, Cause: cause, Brief: name + " " + brief}
	}
	switch {
	case host == nil:
		return because(comparison.Absent, "is absent"), fmt.Sprintf("%s, which %s lacks", name, t.Data)
	case !t.data.mayRead(host):
		return because(comparison.IsTarget, "is the target"), fmt.Sprintf("%s, which in %s is the measured value itself", name, t.Data)
	case !t.data.run.hasReadings(host):
		return because(comparison.NoReadings, "has no valid reading"), fmt.Sprintf("%s, which has no valid reading in %s", name, t.Data)
	case !converts(host.Unit, signal.Unit):
		return because(comparison.OtherUnit, fmt.Sprintf("is in %s, not %s", host.Unit, signal.Unit)),
			fmt.Sprintf("%s in %s, which %s has in %s", name, signal.Unit, t.Data, host.Unit)
	case !signal.IsSpectrum():
		return nil, ""
	}
	if _, err := spectra.NewResampler(t.data.run.wavelengths(host), signal.Wavelengths); err != nil {
		span := fmt.Sprintf("%g–%g nm", signal.Wavelengths[0], signal.Wavelengths[len(signal.Wavelengths)-1])
		return because(comparison.OtherWavelengths, "does not cover "+span), fmt.Sprintf("%s (%s), which the spectra of %s do not cover", name, span, t.Data)
	}
	return nil, ""
}

// connect has the model's signal read the host's, against which there is no obstacle.
func (t *trial) connect(signal, host *features.Signal) {
	if host.Name != signal.Name {
		t.note("The channel %q of %s stands for the model's %q.", host.Name, t.Data, signal.Name)
	}
	if (host.Unit == "") != (signal.Unit == "") {
		t.note("Only one of the campaigns gives %s a unit, so both are taken to have it in %s.", signal.Name, cmp.Or(host.Unit, signal.Unit))
	}
	measured := t.data.run.wavelengths(host)
	if slices.ContainsFunc(signal.Wavelengths, func(nm float64) bool { return !slices.Contains(measured, nm) }) {
		t.note("The spectra of %s are interpolated to the model's wavelengths.", t.Data)
	}
	toModel, _ := convert(host.Unit, signal.Unit)
	signal.Unit = cmp.Or(signal.Unit, host.Unit)
	signal.Logger, signal.Column = host.Logger, host.Column
	// The range says which readings are valid, which only the campaign's own job knows.
	signal.Min, signal.Max = toModel.bound(host.Min), toModel.bound(host.Max)
	adoptTiming(signal, host)
}

// wavelengths returns those that the files have of a spectrum, rising.
func (r *run) wavelengths(signal *features.Signal) []float64 {
	var measured []float64
	for _, channel := range r.campaign.Loggers[signal.Logger].Channels {
		if channel.Spectrum == signal.Column {
			measured = append(measured, channel.Wavelength)
		}
	}
	slices.Sort(measured)
	return measured
}

// adoptTiming keeps a slower logger from looking stale or stuck.
func adoptTiming(signal, host *features.Signal) {
	if checks := &signal.Checks; host.Interval > signal.Interval {
		checks.Window = stretched(checks.Window, host.Checks.Window)
		checks.StuckAfter = stretched(checks.StuckAfter, host.Checks.StuckAfter)
		checks.CalmAfter = stretched(checks.CalmAfter, host.Checks.CalmAfter)
		checks.SaturatedAfter = stretched(checks.SaturatedAfter, host.Checks.SaturatedAfter)
	}
	signal.Interval, signal.MaxGap, signal.Lag = host.Interval, host.MaxGap, host.Lag
}

// stretched returns the longer of two limits of a check, which stays off where either has it off.
func stretched(a, b datasets.Duration) datasets.Duration {
	if a == 0 || b == 0 {
		return 0
	}
	return max(a, b)
}

// mayRead is false for the channel that holds the target.
func (t *target) mayRead(signal *features.Signal) bool {
	allowed := func(name string) bool { return slices.Contains(t.stored.Inputs, name) }
	return allowed(signal.Name) || slices.ContainsFunc(t.run.campaign.Plan.Electrodes, func(e features.Electrode) bool {
		return e.Signal == signal.Name && allowed(e.Name)
	})
}
