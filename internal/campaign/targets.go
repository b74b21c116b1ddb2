package campaign

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// The fewest samples that can be validated.
const (
	LeastTraining = 10 // in the training period
	LeastSamples  = 14 // in all, with the default test share
)

// Target is a quantity to estimate, with its measured values.
type Target struct {
	job.Target
	Key       job.Key
	Unit      string
	Source    results.SampleSource
	Inputs    []string // those that it may use
	Alignment Alignment
	Samples   []Sample // in time order
	LeftOut   []results.LeftOut
	Censored  int
	Jumps     []features.Event // of a reference probe
	Cut       time.Time        // the start of the test period
	Warnings  []results.Warning

	signal *signal // that holds its values; nil for a lab column
}

// Sample is a measured value.
type Sample struct {
	datasets.Period
	Value    float64
	Known    time.Time // when the plant knew it
	Place    datasets.Place
	Censored bool // Value stands in for a result beyond a limit

	objection string // why its value cannot be used
}

// ColumnName returns the lab column or the channel that holds the target.
func (t *Target) ColumnName() string { return cmp.Or(t.Column, t.Name) }

// LeaveOut lists a sample as not used. Steps of a probe that follow each other for one reason make one entry.
func (t *Target) LeaveOut(s Sample, reason string, step time.Duration) {
	if n := len(t.LeftOut); n > 0 && t.Source == results.ReferenceProbe {
		if last := &t.LeftOut[n-1]; last.Reason == reason && s.Start.After(last.End) && s.Start.Sub(last.End) <= step {
			last.End = s.End
			last.Count++
			return
		}
	}
	t.LeftOut = append(t.LeftOut, results.LeftOut{Period: s.Period, Count: 1, Place: s.Place, Reason: reason})
}

// WhyLeftOut counts the samples that were left out by reason, in brackets, or is empty.
func (t *Target) WhyLeftOut() string {
	var reasons []string
	counts := map[string]int{}
	for _, left := range t.LeftOut {
		if counts[left.Reason] == 0 {
			reasons = append(reasons, left.Reason)
		}
		counts[left.Reason] += left.Count
	}
	if len(reasons) == 0 {
		return ""
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%d because %s", counts[reason], reason)
	}
	return " (left out: " + names.List(reasons) + ")"
}

func (c *Campaign) findTargets(ctx context.Context) error {
	enough := true
	for i, described := range c.Job.Targets {
		t := &Target{Target: described, Key: job.Entry("targets", i, "name"), Inputs: c.channels.inputs()}
		if err := c.findValues(ctx, t); err != nil {
			return err
		}
		if err := c.keepUsable(t); err != nil {
			return err
		}
		// The cut comes before any drop that depends on a value, so that no value of the test period can move it.
		t.Cut = c.cut(t.Samples).In(c.Job.Zone())
		if t.drop(0, func(s Sample) string { return s.objection }); len(t.Samples) == 0 {
			return c.Job.Errorf(t.Key, "%q has no usable value%s", t.Name, t.WhyLeftOut())
		}
		if i == 0 || t.Cut.Before(c.until) {
			c.until = t.Cut
		}
		enough = enough && len(t.Samples) >= LeastTraining && t.Samples[LeastTraining-1].Start.Before(t.Cut)
		c.Targets = append(c.Targets, t)
	}
	if !enough {
		c.until = time.Time{} // nothing can be trained, but the samples can still be prepared
	}
	return nil
}

func (c *Campaign) findValues(ctx context.Context, t *Target) error {
	column := t.ColumnName()
	t.signal = c.channels.signal(column)
	if t.signal != nil && (c.lab == nil || c.lab.Index(column) < 0 || c.labIsLogger()) {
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

// Warn adds a warning about this target.
func (t *Target) Warn(kind results.WarningKind, serious bool, format string, args ...any) {
	t.Warnings = append(t.Warnings, results.Warning{Kind: kind, Serious: serious, Message: fmt.Sprintf(format, args...)})
}

// drop leaves out each sample for which there is a reason.
func (t *Target) drop(step time.Duration, reason func(Sample) string) {
	t.Samples = slices.DeleteFunc(t.Samples, func(s Sample) bool {
		why := reason(s)
		if why != "" {
			t.LeaveOut(s, why, step)
		}
		return why != ""
	})
}

// UsedInputs returns the inputs of a target that some input set lists.
func (c *Campaign) UsedInputs(t *Target) []string {
	if len(c.Job.Inputs) == 0 {
		return t.Inputs
	}
	return slices.DeleteFunc(slices.Clone(t.Inputs), func(input string) bool {
		return !slices.ContainsFunc(c.Job.InputSets(), func(set string) bool { return slices.Contains(c.Job.Inputs[set], input) })
	})
}
