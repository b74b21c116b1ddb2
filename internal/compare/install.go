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
	"github.com/softsensor/softsensor/models/sensor"
)

// install sets the model up in the other campaign, as a plant would: on its
// channels, steps, clock and logbook. All that was learnt stays as it is. The
// fallbacks are left behind, so that none can answer in the model's place.
// It returns nil, with the trial concluded, where the model cannot run.
func (t *trial) install() (*sensor.Model, error) {
	original, host := t.model.model, t.data.run.campaign.Plan
	live, err := sensor.New(original)
	if err != nil {
		return nil, err
	}
	var needed []string
	for _, i := range live.Needs(0) {
		needed = append(needed, original.Plan.Signals[i].Name)
	}
	plan := original.Plan.Keep(needed)
	plan.Step, plan.Phase, plan.Timezone, plan.Holidays, plan.Exclude = host.Step, host.Phase, host.Timezone, host.Holidays, host.Exclude
	if original.Plan.Step != host.Step {
		t.note("The model learnt from %s, and runs here on %s.", stepsInWords(original.Plan.Step), stepsInWords(host.Step))
	}
	if !t.connectAll(plan) {
		return nil, nil
	}
	t.addWeight(plan)
	installed := &sensor.Model{Format: original.Format, Target: original.Target, Plan: plan, Tiers: original.Tiers[:1]}
	if _, err := sensor.New(installed); err != nil {
		t.conclude(comparison.CannotRun, "The model's inputs cannot be made from the %s of %s (%v).", stepsInWords(host.Step), t.Data, err)
		return nil, nil
	}
	return installed, nil
}

func stepsInWords(step datasets.Duration) string {
	if step == 0 {
		return "irregular readings"
	}
	return "steps of " + step.String()
}

// connectAll points each signal at the campaign's own, or concludes that the model cannot run.
func (t *trial) connectAll(plan *features.Plan) bool {
	matched := match(t.model.run, t.data.run)
	var obstacles []string
	for i := range plan.Signals {
		signal := &plan.Signals[i]
		if obstacle := t.connect(signal, matched[signal.Name]); obstacle != "" {
			t.Lacks, obstacles = append(t.Lacks, described(signal)), append(obstacles, obstacle)
		}
	}
	if len(obstacles) > 0 {
		t.Notes = nil
		t.conclude(comparison.CannotRun, "The model needs %s. It has to be trained again on the channels that are there.", strings.Join(obstacles, "; and "))
	}
	return len(obstacles) == 0
}

// described names a signal, and a spectrum with its range.
func described(signal *features.Signal) string {
	if nm := signal.Wavelengths; signal.IsSpectrum() {
		return fmt.Sprintf("%s (%g–%g nm)", signal.Name, nm[0], nm[len(nm)-1])
	}
	return signal.Name
}

// connect returns why the host's signal cannot stand for the model's, or nothing.
func (t *trial) connect(signal, host *features.Signal) (obstacle string) {
	if host == nil {
		return fmt.Sprintf("%s, which %s lacks", signal.Name, t.Data)
	}
	if !t.data.mayRead(host) {
		return fmt.Sprintf("%s, which in %s is the measured value itself", signal.Name, t.Data)
	}
	if channel := t.data.run.channel(host.Name); channel != nil && channel.Values.N == 0 {
		return fmt.Sprintf("%s, which has no valid reading in %s", signal.Name, t.Data)
	}
	toModel, err := convert(host.Unit, signal.Unit)
	if err != nil {
		return fmt.Sprintf("%s in %s, which %s has in %s", signal.Name, signal.Unit, t.Data, host.Unit)
	}
	if signal.IsSpectrum() {
		if obstacle := t.checkWavelengths(signal, host); obstacle != "" {
			return obstacle
		}
	}
	if host.Name != signal.Name {
		t.note("The channel %q of %s stands for the model's %q.", host.Name, t.Data, signal.Name)
	}
	if (host.Unit == "") != (signal.Unit == "") {
		t.note("Only one of the campaigns gives %s a unit, so both are taken to have it in %s.", signal.Name, cmp.Or(host.Unit, signal.Unit))
	}
	signal.Unit = cmp.Or(signal.Unit, host.Unit)
	signal.Logger, signal.Column = host.Logger, host.Column
	// The range says which readings are valid, which only the campaign's own job knows.
	signal.Min, signal.Max = toModel.bound(host.Min), toModel.bound(host.Max)
	adoptTiming(signal, host)
	return ""
}

func (c conversion) bound(limit *float64) *float64 {
	if limit == nil {
		return nil
	}
	return new(c.of(*limit))
}

func (t *trial) checkWavelengths(signal, host *features.Signal) (obstacle string) {
	var measured []float64
	for _, channel := range t.data.run.campaign.Loggers[host.Logger].Channels {
		if channel.Spectrum == host.Column {
			measured = append(measured, channel.Wavelength)
		}
	}
	slices.Sort(measured)
	wanted := signal.Wavelengths
	if _, err := spectra.NewResampler(measured, wanted); err != nil {
		return fmt.Sprintf("%s, which the spectra of %s do not cover", described(signal), t.Data)
	}
	if slices.ContainsFunc(wanted, func(nm float64) bool { return !slices.Contains(measured, nm) }) {
		t.note("The spectra of %s are interpolated to the model's wavelengths.", t.Data)
	}
	return ""
}

// adoptTiming keeps a slower logger from looking stale or stuck.
func adoptTiming(signal, host *features.Signal) {
	if checks := &signal.Checks; host.Interval > signal.Interval {
		checks.Window = stretched(checks.Window, host.Checks.Window)
		checks.Stuck = stretched(checks.Stuck, host.Checks.Stuck)
		checks.Calm = stretched(checks.Calm, host.Checks.Calm)
		checks.Saturated = stretched(checks.Saturated, host.Checks.Saturated)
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

// addWeight adds the channel that the campaign's composites are proportional to, under a name of its own.
func (t *trial) addWeight(plan *features.Plan) {
	host := t.data.run.campaign.Plan
	if t.alignment.Weight == "" {
		return
	}
	i := host.Index(t.alignment.Weight)
	if i < 0 {
		t.note("Estimates are averaged by time, although the composites are proportional to %s.", t.alignment.Weight)
		t.alignment.Weight = ""
		return
	}
	weight := host.Signals[i]
	weight.Role, weight.History = "", nil
	for slices.ContainsFunc(plan.Columns(), func(c features.Column) bool { return c.Name == weight.Name }) {
		weight.Name += "'"
	}
	plan.Signals, t.alignment.Weight = append(plan.Signals, weight), weight.Name
}
