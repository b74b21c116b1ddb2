package campaign

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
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
		if t.drop(0, func(_ int, s Sample) string { return s.objection }); len(t.Samples) == 0 {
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

// Warn adds a warning about this target.
func (t *Target) Warn(kind results.WarningKind, serious bool, format string, args ...any) {
	t.Warnings = append(t.Warnings, results.Warning{Kind: kind, Serious: serious, Message: fmt.Sprintf(format, args...)})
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

// Periods returns the period of each sample.
func Periods(samples []Sample) []datasets.Period {
	periods := make([]datasets.Period, len(samples))
	for i, s := range samples {
		periods[i] = s.Period
	}
	return periods
}

func (c *Campaign) cut(samples []Sample) time.Time {
	share, isShare := c.Job.Train.Test.Share()
	if !isShare {
		cut, _ := c.Job.Train.Test.Time(c.Job.Zone()) // the job's checks have parsed it
		return cut
	}
	first := int(math.Round((1 - share) * float64(len(samples))))
	return samples[min(first, len(samples)-1)].Start
}

func (c *Campaign) inTraining(t time.Time) bool { return c.until.IsZero() || t.Before(c.until) }
