package compare

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/models/sensor"
)

// install sets the model up in the other campaign, as a plant would: on its
// channels, electrodes, steps, clock and logbook. All that was learnt stays as it is.
// The fallbacks are left behind, so that none can answer in the model's place.
// It returns nil, with the trial concluded, where the model cannot run.
func (t *trial) install() (*sensor.Model, error) {
	original, host := t.model.model, t.data.run.campaign.Plan
	matched := match(t.model.run, t.data.run)
	whole := *original.Plan
	t.adoptElectrodes(&whole, matched)
	installed := &sensor.Model{Format: original.Format, Target: original.Target, Plan: &whole, Tiers: original.Tiers[:1]}
	live, err := sensor.New(installed)
	if err != nil {
		return nil, err
	}
	plan := whole.Keep(lists.Each(live.Needs(0), func(i int) string { return whole.Signals[i].Name }))
	installed.Plan = plan
	plan.Step, plan.Phase, plan.Timezone, plan.Holidays, plan.Exclude = host.Step, host.Phase, host.Timezone, host.Holidays, host.Exclude
	if original.Plan.Step != host.Step {
		t.note("The model learnt from %s, and runs here on %s.", stepsInWords(original.Plan.Step), stepsInWords(host.Step))
	}
	t.noteElectrodes(plan)
	if !t.connectAll(plan, matched) {
		return nil, nil
	}
	t.addWeight(plan)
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

// addWeight adds the channel that the campaign's composites are proportional to.
func (t *trial) addWeight(plan *features.Plan) {
	wanted := t.alignment.Weight
	if t.alignment.Weight = t.borrow(plan, wanted, nil); t.alignment.Weight == "" && wanted != "" {
		t.note("Estimates are averaged by time, although the composites are proportional to %s.", wanted)
	}
}

// borrow adds a signal of the campaign to the plan, with that history. It returns
// the name that the signal has there, and nothing where the campaign has none.
func (t *trial) borrow(plan *features.Plan, name string, history []datasets.Duration) string {
	host := t.data.run.campaign.Plan
	i := host.Index(name)
	if i < 0 {
		return ""
	}
	signal := host.Signals[i]
	signal.Role, signal.History = "", history
	for slices.ContainsFunc(plan.Columns(), func(c features.Column) bool { return c.Name == signal.Name }) {
		signal.Name += "'"
	}
	plan.Signals, t.borrowed = append(slices.Clip(plan.Signals), signal), append(t.borrowed, signal.Name)
	return signal.Name
}

// adoptElectrodes has the campaign's electrodes stand for the model's, where both jobs describe one. The
// model's input is the compensated concentration; a calibration belongs to the electrode that it was made for.
func (t *trial) adoptElectrodes(plan *features.Plan, matched map[string]*features.Signal) {
	plan.Electrodes = slices.Clone(plan.Electrodes)
	for i, e := range plan.Electrodes {
		for _, own := range t.data.run.campaign.Plan.Electrodes {
			if raw := matched[e.Signal]; raw != nil && raw.Name == own.Signal && t.data.mayRead(raw) && t.data.run.hasReadings(raw) {
				own.Name, own.Signal = e.Name, t.borrow(plan, own.Signal, plan.Signals[plan.Index(e.Signal)].History)
				own.Temperature, own.Potassium = t.borrow(plan, own.Temperature, nil), t.borrow(plan, own.Potassium, nil)
				plan.Electrodes[i] = own
			}
		}
	}
}

func (t *trial) noteElectrodes(plan *features.Plan) {
	for _, e := range plan.Electrodes {
		if slices.Contains(t.borrowed, e.Signal) {
			t.note("The electrode %s has the calibration of %s.", e.Name, t.Data)
		} else {
			t.note("The job of %s has no electrode table for %s, so the model's calibration is used. It may not fit this electrode.", t.Data, e.Name)
		}
	}
}
