package campaign

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/reports/results"
)

const outsideCampaigns = "it belongs to none of the job's campaigns"

// keepUsable leaves out the samples that no reading comes near. It looks only at
// whether there are values, and never at how large they are.
func (c *Campaign) keepUsable(t *Target) error {
	var loggers []*datasets.Readings
	var valued [][]time.Time
	for i, logger := range c.Loggers {
		if times, used := c.timesWithInput(t, i); used {
			loggers, valued = append(loggers, logger), append(valued, times)
		}
	}
	if len(loggers) == 0 {
		return c.Job.Errorf(t.Key, "there is no input left to estimate %q from; its own channel is never one", t.Name)
	}
	if len(t.Samples) == 0 {
		return c.Job.Errorf(t.Key, "%q has no measured value%s", t.Name, t.WhyLeftOut())
	}
	measured := datasets.Period{Start: t.Samples[0].Start, End: t.Samples[len(t.Samples)-1].End}
	logged := span(loggers)
	t.Alignment = c.alignment(t, loggers)
	reach := t.Alignment.Tolerance.Std()
	if measured.End.Add(reach).Before(logged.Start) || measured.Start.Add(-reach).After(logged.End) {
		return c.Job.Errorf(t.Key, "the samples of %q and the readings do not overlap: the samples run from %s to %s, the readings from %s to %s; check the files, their time zones and the order of day and month",
			t.Name, c.Clock(measured.Start), c.Clock(measured.End), c.Clock(logged.Start), c.Clock(logged.End))
	}
	if t.Source == results.ReferenceProbe {
		t.Samples = slices.DeleteFunc(t.Samples, func(s Sample) bool { return c.unusable(s, valued, time.Hour) != "" })
	} else {
		t.drop(0, func(_ int, s Sample) string { return c.unusable(s, valued, reach) })
	}
	if len(t.Samples) == 0 {
		return c.Job.Errorf(t.Key, "no sample of %q has readings%s; the samples run from %s to %s, the readings from %s to %s",
			t.Name, t.WhyLeftOut(), c.Clock(measured.Start), c.Clock(measured.End), c.Clock(logged.Start), c.Clock(logged.End))
	}
	return nil
}

// timesWithInput returns when a logger has a value for some input of the target, and whether it gives one at all.
func (c *Campaign) timesWithInput(t *Target, logger int) (times []time.Time, used bool) {
	readings := c.Loggers[logger]
	var columns []int
	for _, input := range c.UsedInputs(t) {
		s := c.channels.signalOf(input)
		for j, channel := range readings.Channels {
			if s.Logger == logger && loggers.ColumnOf(channel) == s.Column {
				columns = append(columns, j)
			}
		}
	}
	for i, row := range readings.Rows {
		if slices.ContainsFunc(columns, func(j int) bool { return !math.IsNaN(row[j]) }) {
			times = append(times, readings.Times[i])
		}
	}
	return times, len(columns) > 0
}

func (c *Campaign) unusable(s Sample, valued [][]time.Time, reach time.Duration) string {
	near := func(times []time.Time) bool {
		i, _ := slices.BinarySearchFunc(times, s.Start.Add(-reach), time.Time.Compare)
		return i < len(times) && !times[i].After(s.End.Add(reach))
	}
	within := func(p datasets.Period) bool { return p.Contains(s.Start) && !s.End.After(p.End) }
	switch {
	case !slices.ContainsFunc(valued, near):
		return "there are no readings at its time"
	case slices.ContainsFunc(c.excluded, within):
		return "the logbook excludes its time"
	case c.Job.BetweenCampaigns(s.Start):
		return outsideCampaigns
	}
	return ""
}

func span(loggers []*datasets.Readings) datasets.Period {
	all := datasets.Period{Start: loggers[0].Times[0], End: loggers[0].Times[0]}
	for _, logger := range loggers {
		if first := logger.Times[0]; first.Before(all.Start) {
			all.Start = first
		}
		if last := logger.Times[len(logger.Times)-1]; last.After(all.End) {
			all.End = last
		}
	}
	return all
}
