package campaign

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/align"
	"github.com/softsensor/softsensor/reports/results"
)

// Aligned is a target's samples with their inputs.
type Aligned struct {
	*Target
	Table     evaluation.Table // one row for each of the target's samples
	FirstTest int              // the rows before it are the training period
	// TestSteps are the steps in and around the periods of the test samples.
	TestSteps []Step
}

// Step is the values of a frame.
type Step struct {
	Time   time.Time
	Values []float64
}

// Survey is what one pass over a campaign's readings yields.
type Survey struct {
	Targets []*Aligned
	Data    results.Data
	Moments []evaluation.Sample // a few thousand steps, evenly spread
}

// splitAligner keeps the test period away from the training samples, even from one that ends on the cut.
type splitAligner struct {
	*Aligned
	training, test *Aligner
	shifts         *shiftCheck
	margin         time.Duration
	nextTest       int
}

// Align replays the readings, and averages them over each target's samples.
func (c *Campaign) Align(ctx context.Context) (*Survey, error) {
	aligners := make([]*splitAligner, len(c.Targets))
	for i, t := range c.Targets {
		aligners[i] = c.newSplitAligner(t)
	}
	stream, err := features.NewStream(c.Plan)
	if err != nil {
		return nil, err
	}
	quality := newQuality(c, stream)
	global := c.Job.Cleaning.Global && c.Job.Cleaning.Enabled
	err = replay(ctx, stream, c.Loggers, func(frame *features.Frame) {
		quality.add(frame)
		var kept []float64
		for _, a := range aligners {
			if kept = a.addTest(frame, kept); !global {
				a.addTraining(frame)
			}
		}
	})
	if err == nil && global {
		quality.globalCounts, err = c.replayFiltered(ctx, func(frame *features.Frame) {
			for _, a := range aligners {
				a.addTraining(frame)
			}
		})
	}
	if err != nil {
		return nil, err
	}
	survey := &Survey{Data: quality.describe(), Moments: quality.moments}
	for _, a := range aligners {
		c.finish(a)
		if err := a.shifts.warn(ctx); err != nil {
			return nil, err
		}
		survey.Targets = append(survey.Targets, a.Aligned)
	}
	return survey, nil
}

func (c *Campaign) replayFiltered(ctx context.Context, each func(*features.Frame)) ([]int, error) {
	filtered, counts, err := features.GlobalFilter(c.Loggers, c.Plan, c.Job.Cleaning.Threshold, c.until)
	if err != nil {
		return nil, err
	}
	return counts, Replay(ctx, c.Plan, filtered, each)
}

func (c *Campaign) newSplitAligner(t *Target) *splitAligner {
	t.drop(0, func(_ int, s Sample) string {
		if s.Start.Before(t.Cut) && s.End.After(t.Cut) {
			return "it reaches from the training period into the test period"
		}
		return ""
	})
	first, _ := slices.BinarySearchFunc(t.Samples, t.Cut, func(s Sample, cut time.Time) int { return s.Start.Compare(cut) })
	options := c.Plan.Averaging()
	return &splitAligner{
		Aligned:  &Aligned{Target: t, FirstTest: first},
		training: t.Alignment.OfFrames(c.Plan, Periods(t.Samples[:first]), nil),
		test:     t.Alignment.OfFrames(c.Plan, Periods(t.Samples[first:]), nil),
		shifts:   c.newShiftCheck(t, t.Samples[:first]),
		margin:   max(2*max(options.Step, options.MaxHold, align.DefaultHold), t.Alignment.Tolerance.Std()+options.Step),
		nextTest: first,
	}
}

func (a *splitAligner) addTraining(frame *features.Frame) {
	if frame.Time.Before(a.Cut) {
		a.training.AddFrame(frame)
		a.shifts.add(frame)
	}
}

// addTest keeps a frame that a test sample needs. It returns the copy of its values, for other targets to share.
func (a *splitAligner) addTest(frame *features.Frame, kept []float64) []float64 {
	for a.nextTest < len(a.Samples) && frame.Time.Sub(a.Samples[a.nextTest].End) > a.margin {
		a.nextTest++
	}
	if a.nextTest == len(a.Samples) || a.Samples[a.nextTest].Start.Sub(frame.Time) > a.margin {
		return kept
	}
	if kept == nil {
		kept = slices.Clone(frame.Values)
	}
	a.test.AddFrame(frame)
	a.TestSteps = append(a.TestSteps, Step{Time: frame.Time, Values: kept})
	return kept
}

func (c *Campaign) finish(a *splitAligner) {
	rows := append(a.training.Finish(), a.test.Finish()...)
	previous := previousValues(a.Samples)
	a.Table.Columns, a.FirstTest = c.Columns, 0
	used := evaluation.SetOf(c.UsedInputs(a.Target)...).Columns(c.Columns)
	a.drop(c.Plan.Step.Std(), func(i int, s Sample) string {
		if reason := a.Alignment.uncovered(s, rows[i], used); reason != "" {
			return reason
		}
		inputs, wet := rows[i][:len(c.Columns)], rows[i][len(c.Columns)]
		a.Table.Samples = append(a.Table.Samples, evaluation.Sample{Period: s.Period, Value: s.Value, Inputs: inputs, Wet: wet >= 0.5, Previous: previous[i]})
		if s.Start.Before(a.Cut) {
			a.FirstTest++
		}
		return ""
	})
}

// previousValues returns for each sample the latest value that was known when it began.
func previousValues(samples []Sample) []float64 {
	byKnown := slices.SortedStableFunc(slices.Values(samples), func(a, b Sample) int { return a.Known.Compare(b.Known) })
	previous, latest := make([]float64, len(samples)), Sample{Value: math.NaN()}
	for i, s := range samples {
		for ; len(byKnown) > 0 && !byKnown[0].Known.After(s.Start) && byKnown[0].Start.Before(s.Start); byKnown = byKnown[1:] {
			if !byKnown[0].Start.Before(latest.Start) {
				latest = byKnown[0]
			}
		}
		previous[i] = latest.Value
	}
	return previous
}
