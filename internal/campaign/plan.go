package campaign

import (
	"context"
	"fmt"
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
	c.Plan, c.Columns, c.planNotes = plan, plan.Columns(), notes
	for _, note := range notes {
		c.warn(results.WarnChannel, false, "%s", note.Message)
	}
	return nil
}

// Replay calls each for every step of the loggers' readings.
func Replay(ctx context.Context, plan *features.Plan, loggers []*datasets.Readings, each func(*features.Frame)) error {
	stream, err := features.NewStream(plan)
	if err != nil {
		return err
	}
	return replay(ctx, stream, loggers, each)
}

func replay(ctx context.Context, stream *features.Stream, loggers []*datasets.Readings, each func(*features.Frame)) error {
	return features.Replay(ctx, stream, loggers, func(frame *features.Frame) error {
		each(frame)
		return nil
	})
}
