package campaign

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/reports/results"
)

// A column is a probe's, and not a lab's, where its values come regularly, uncensored
// and more often than sparseInterval, or where three in four follow within denseInterval.
const (
	sparseInterval = 12 * time.Hour
	denseInterval  = 30 * time.Minute
)

// takeChannel takes the raw values. Those of a reference probe only place the
// cut, and readReferences replaces them once the steps are known.
func (c *Campaign) takeChannel(ctx context.Context, t *Target) error {
	logger := c.Loggers[t.signal.Logger]
	var times []time.Time
	for i, value := range logger.Column(logger.Index(t.signal.Column)) {
		if !math.IsNaN(value) {
			times, t.Samples = append(times, logger.Times[i]), append(t.Samples, c.instant(logger.Times[i], value))
		}
	}
	t.Source, t.Unit = results.ReferenceProbe, t.signal.channel().Unit
	apart := slices.ContainsFunc(c.UsedInputs(t), func(input string) bool { return c.channels.signalOf(input).Logger != t.signal.Logger })
	if apart && c.hasPeriods(t.signal.Logger) {
		return c.Job.Errorf(job.Entry("sensors", t.signal.Logger, "files"),
			"this file holds %q with a period for each row, as a lab sheet does, and as a logger it would lose those periods; list it under [lab] instead of [[sensors]]", t.Name)
	}
	if c.lab != nil {
		t.Warn(results.WarnReading, true, "The lab sheet has no column %q, so the channel of that name is the target.", t.ColumnName())
	}
	if comesFromProbe(times, c.hasCensored(t.signal)) && t.signal.role != job.RoleLab {
		return nil
	}
	t.Source = results.PairedTable
	if apart {
		t.Warn(results.WarnReading, false, "The values of %s are taken for grab samples. If their file is a lab sheet of composites, list it under [lab] instead of [[sensors]].", t.Name)
	}
	if err := c.rereadAsLab(ctx, t); err != nil {
		return err
	}
	scale, offset, err := units.Convert(t.signal.unit, t.signal.Unit)
	for i := range t.Samples {
		s := &t.Samples[i]
		s.Value = s.Value*scale + offset
		if limits := t.signal.Range; limits != nil && (s.Value < limits[0] || s.Value > limits[1]) {
			s.objection = "the value is outside the channel's range"
		}
	}
	return err
}

func (c *Campaign) hasCensored(s *signal) bool {
	return slices.ContainsFunc(c.summaries[s.Logger].Columns, func(column tables.ColumnSummary) bool { return column.Name == s.Column && column.Censored > 0 })
}

func comesFromProbe(times []time.Time, censored bool) bool {
	var intervals []float64
	for i := 1; i < len(times); i++ {
		intervals = append(intervals, float64(times[i].Sub(times[i-1])))
	}
	usual, regular := datasets.UsualInterval(times)
	return regular && !censored && usual < sparseInterval || evaluation.SpreadOf(intervals).Upper <= evaluation.Figure(denseInterval)
}

// rereadAsLab recovers what a logger's readings cannot hold: replicates, which
// share the inputs of their first row, and censored cells.
func (c *Campaign) rereadAsLab(ctx context.Context, t *Target) error {
	summary, logger := c.summaries[t.signal.Logger], c.Loggers[t.signal.Logger]
	if summary.Conflicts == 0 && !c.hasCensored(t.signal) {
		return nil
	}
	var paths []string
	for _, file := range summary.Files {
		paths = append(paths, file.Path)
	}
	sheet, _, err := tables.ReadLab(ctx, paths, c.Job.Sensors[t.signal.Logger].Format, datasets.Sampling{})
	if err != nil {
		return err
	}
	column := sheet.Index(t.signal.Column)
	t.Samples = nil
	for _, row := range sheet.Samples {
		if _, isStamp := slices.BinarySearchFunc(logger.Times, row.Start, time.Time.Compare); !isStamp {
			row.Start = row.End
		}
		row.End, row.Place.File = row.Start, c.Job.Relative(row.Place.File)
		if s := c.labSample(t, row, column); hasResult(row, column) {
			t.Samples = append(t.Samples, s)
		}
	}
	slices.SortStableFunc(t.Samples, func(a, b Sample) int { return a.Start.Compare(b.Start) })
	if summary.Conflicts > 0 {
		c.Notes = append(c.Notes, "rows that share a time count as replicates of "+t.Name+", with the inputs of the first")
	}
	return nil
}

func (c *Campaign) findValues(ctx context.Context, t *Target) error {
	column := t.ColumnName()
	t.signal = c.channels.signal(column)
	if t.signal != nil && (c.lab == nil || c.lab.Index(column) < 0 || c.labAsLogger() >= 0) {
		own := t.signal
		t.Inputs = slices.DeleteFunc(t.Inputs, func(input string) bool {
			s := c.channels.signalOf(input)
			return s.Logger == own.Logger && s.Column == own.Column
		})
	}
	switch {
	case c.lab != nil && c.lab.Index(column) >= 0:
		t.signal = nil
		c.takeLabColumn(t, c.lab.Index(column))
		return nil
	case t.signal != nil && !t.signal.spectrum:
		return c.takeChannel(ctx, t)
	}
	var known []string
	if c.lab != nil {
		for _, labColumn := range c.lab.Columns {
			known = append(known, labColumn.Name)
		}
	}
	for _, s := range c.channels.signals {
		if !s.spectrum {
			known = append(known, s.Name)
		}
	}
	return c.Job.Errorf(t.Key, "%q is neither a numeric column of the lab sheet nor a channel; %s", column, names.Suggest(column, known))
}

func (c *Campaign) instant(t time.Time, value float64) Sample {
	t = t.In(c.Job.Zone())
	return Sample{Period: datasets.Period{Start: t, End: t}, Value: value, Known: t.Add(c.Job.Lab.Turnaround.Std())}
}
