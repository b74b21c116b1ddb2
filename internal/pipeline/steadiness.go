package pipeline

import (
	"fmt"
	"math"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// matters is the share of the mean from which unsteadiness bears on the verdict.
const matters = evaluation.ControlError / 2

// checkJitter finds a model that amplifies the noise of single readings, which composites average away.
func (s *study) checkJitter(o *outcome, traced *trace) {
	const leastSteps = 4 // of a composite
	if step := s.shared.Plan.Step.Std(); step == 0 || s.Table.CompositeLength(s.training) < leastSteps*step {
		return
	}
	// White noise of σ gives second differences whose median size is 0.6745·√6·σ. A smooth course gives next to none.
	var bends []float64
	for i := 2; i < len(traced.values); i++ {
		bends = append(bends, math.Abs(traced.values[i]-2*traced.values[i-1]+traced.values[i-2]))
	}
	noise := evaluation.SpreadOf(bends).Median / evaluation.Figure(0.6745*math.Sqrt(6))
	if rmse := o.target.Chosen().Test.RMSE; noise > rmse && noise > matters*o.target.Samples.Training.Values.Mean {
		o.unsteady = fmt.Sprintf("its estimates scatter by %s from step to step", s.amount(noise))
		s.Warn(results.WarnUnsteady, true, "The estimates of %s scatter by %s from step to step, which is more than their error on composites. A longer step or another method would steady them.", s.Name, s.amount(noise))
	}
}

// checkRefit compares the refitted model, which no sample can test, with the tested one
// on steps of the training period, which both have seen. Where they differ by more
// than the interval, it widens the interval by that difference.
func (s *study) checkRefit(o *outcome, tested sensor.Blend) error {
	main := &o.model.Tiers[0]
	before, err := tested.Bind(s.Table.Columns)
	if err != nil {
		return err
	}
	after, err := main.Bind(s.Table.Columns)
	if err != nil {
		return err
	}
	var estimates, others []float64
	for _, moment := range s.shared.survey.Moments {
		if moment.Start.Before(s.Cut) {
			estimates, others = append(estimates, after.Estimate(moment.Inputs)), append(others, before.Estimate(moment.Inputs))
		}
	}
	typical := o.target.Samples.Training.Values.Mean
	difference := calibrate.Interval(estimates, others, s.job.Train.Level)
	if apart := difference.HalfWidth(float64(typical)); apart > main.Interval.HalfWidth(float64(typical)) {
		main.Interval.Base, main.Interval.Slope = math.Hypot(main.Interval.Base, difference.Base), math.Hypot(main.Interval.Slope, difference.Slope)
		serious := evaluation.Figure(apart) > matters*typical
		if serious {
			o.unsteady = "the refit on all samples changes its estimates by more than their interval"
		}
		s.Warn(results.WarnUnsteady, serious, "Refitting on all samples moves the estimates of %s by up to about %s, so the test figures do not speak for the model file, and its interval was widened. "+
			"Look for a wrong value in the test period, or set refit = false under [train].", s.Name, s.amount(evaluation.Figure(apart)))
	}
	return nil
}
