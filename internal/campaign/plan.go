package campaign

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/reports/results"
)

func (c *Campaign) settings() features.Settings {
	cleaning := c.Job.Cleaning
	s := features.Settings{
		Step: c.Job.Step.Std(), Timezone: c.Job.Timezone, Exclude: c.excluded,
		Cleaning: features.Cleaning{
			Disabled: !cleaning.Enabled, Window: cleaning.Window.Std(), Threshold: cleaning.Threshold,
			MaxGap: cleaning.MaxGap.Std(), Skip: cleaning.Skip,
		},
	}
	for _, day := range c.Job.Holidays {
		s.Holidays = append(s.Holidays, day.String())
	}
	return s
}

// inputSettings describes every channel of those loggers, except for lab columns.
func (c *Campaign) inputSettings(loggers []bool) features.Settings {
	s := c.settings()
	s.Derived = c.Job.Train.Features == job.FeaturesAuto
	for _, signal := range c.channels.signals {
		if loggers[signal.Logger] && signal.role != job.RoleLab {
			s.Signals = append(s.Signals, signal.SignalSettings)
		}
	}
	s.Bands = slices.DeleteFunc(slices.Clone(c.channels.bands), func(b features.Band) bool { return !loggers[c.channels.signalOf(b.Name).Logger] })
	s.Electrodes = slices.DeleteFunc(slices.Clone(c.channels.electrodes), func(e features.Electrode) bool { return !loggers[c.channels.signalOf(e.Name).Logger] })
	return s
}

// fitPlan takes the steps from the loggers that give an input. The others follow
// on that grid, because their flow or their probe's own reading may still serve.
func (c *Campaign) fitPlan(context.Context) error {
	inUse := make([]bool, len(c.Loggers))
	for _, t := range c.Targets {
		for _, input := range c.UsedInputs(t) {
			inUse[c.channels.signalOf(input).Logger] = true
		}
	}
	if weight := c.Job.Lab.Weight; weight != "" {
		inUse[c.channels.signalOf(weight).Logger] = true
	}
	plan, notes, err := features.FitPlan(c.Loggers, c.inputSettings(inUse), c.until)
	if err == nil && plan.Step > 0 && slices.Contains(inUse, false) {
		all := c.inputSettings(slices.Repeat([]bool{true}, len(c.Loggers)))
		all.Grid = plan
		plan, notes, err = features.FitPlan(c.Loggers, all, c.until)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.Job.Path(), err)
	}
	c.Plan, c.Columns, c.Notes = plan, plan.Columns(), notes
	for _, note := range notes {
		c.warn(results.ChannelQuality, false, "%s", note.Message)
	}
	return nil
}

// readReferences brings each reference probe to the plan's steps. It has a plan
// of its own, in which a faulty reading is left out and never replaced.
func (c *Campaign) readReferences(ctx context.Context) error {
	for _, t := range c.Targets {
		if t.signal == nil {
			continue
		}
		ownRows := !slices.ContainsFunc(c.Plan.Signals, func(s features.Signal) bool { return s.Logger != t.signal.Logger })
		t.Alignment.Exact = c.Plan.Step == 0 && ownRows || c.Plan.Step > 0 && t.Source == results.ReferenceProbe
		if t.Source == results.ReferenceProbe {
			if err := c.readReference(ctx, t); err != nil {
				return err
			}
			c.warnOfJumps(t)
		}
	}
	return nil
}

func (c *Campaign) readReference(ctx context.Context, t *Target) error {
	settings, reference := c.settings(), t.signal.SignalSettings
	reference.Reference, reference.Role = true, ""
	settings.Signals = []features.SignalSettings{reference}
	if c.Plan.Step > 0 {
		settings.Grid = c.Plan
	}
	plan, _, err := features.FitPlan(c.Loggers, settings, c.until)
	if err != nil {
		return c.Job.Errorf(t.Key, "%w", err)
	}
	stream, err := features.NewStream(plan)
	if err != nil {
		return err
	}
	stream.OnEvent(func(event features.Event) {
		if event.Kind == features.FaultJump {
			t.Jumps = append(t.Jumps, event)
		}
	})
	t.Samples = t.Samples[:0]
	return features.Replay(ctx, stream, c.Loggers, func(frame *features.Frame) error {
		s := c.instant(frame.Time, frame.Values[0])
		switch state := frame.Signals[0]; {
		case state.Status == features.Faulty:
			t.LeaveOut(s, "the reference reading is faulty ("+state.Reason()+")", plan.Step.Std())
		case math.IsNaN(s.Value):
		case len(c.Job.Campaigns) > 0 && c.Job.CampaignAt(s.Start) < 0:
			t.LeaveOut(s, outsideCampaigns, plan.Step.Std())
		default:
			t.Samples = append(t.Samples, s)
		}
		return nil
	})
}

// Column returns the position of a scalar input among the plan's columns, or -1.
func (c *Campaign) Column(name string) int { return readingColumn(c.Columns, name) }

func readingColumn(columns []features.Column, name string) int {
	return slices.IndexFunc(columns, func(column features.Column) bool { return column.Kind == features.Reading && column.Name == name })
}

// Probes returns the instruments that those inputs depend on, in the order of the plan.
func (c *Campaign) Probes(inputs ...string) []string {
	var probes []string
	for _, column := range c.Columns {
		for _, signal := range column.Needs {
			if probe := c.Plan.Signals[signal].Probe; slices.Contains(inputs, column.Source) && !slices.Contains(probes, probe) {
				probes = append(probes, probe)
			}
		}
	}
	return probes
}

// Periods returns the period of each sample.
func Periods(samples []Sample) []datasets.Period {
	periods := make([]datasets.Period, len(samples))
	for i, s := range samples {
		periods[i] = s.Period
	}
	return periods
}
