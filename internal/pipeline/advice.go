package pipeline

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	nextSamples      = 6
	leverageRows     = 1000
	samplesApart     = 6 * time.Hour
	conditionsShown  = 3
	worthMoreSamples = 0.05 // the fall in error over the last step of the learning curve
)

// advise works out whether more samples would help, and when to take them.
func (s *study) advise(ctx context.Context, o *outcome) error {
	chosen, next := o.target.Chosen(), &o.target.Next
	inputs := s.set(chosen.Inputs).inputs
	if s.job.Train.Extras {
		var err error
		if next.Learning, err = s.search.LearningCurve(ctx, inputs, chosen.Lineup, s.scheme.runs); err != nil {
			return err
		}
		next.Advice = s.learningAdvice(next.Learning, o.target.Verdict.Verdict)
	}
	moments := s.shared.survey.Moments
	picks, err := s.search.NextSamples(ctx, inputs, evaluation.Thin(s.Table.Rows(), leverageRows), moments, nextSamples, samplesApart)
	for _, pick := range picks {
		moment := moments[pick.Moment]
		next.Samples = append(next.Samples, results.NextSample{Time: moment.Start, Leverage: pick.Leverage, Wet: moment.Wet, Conditions: s.conditions(inputs, moment)})
	}
	return err
}

func (s *study) learningAdvice(curve []evaluation.LearningPoint, verdict evaluation.Verdict) string {
	if len(curve) < 2 {
		return "There are too few samples for a learning curve, so more would almost certainly help."
	}
	before, all := curve[len(curve)-2], curve[len(curve)-1]
	more := "More samples"
	if s.Source == results.ReferenceProbe {
		more = "A longer campaign"
	}
	step := fmt.Sprintf("from %s of the training samples to all of them", percent(evaluation.Figure(before.Share)))
	switch fall := 1 - all.RMSE.Mean/before.RMSE.Mean; {
	case fall > worthMoreSamples:
		return fmt.Sprintf("%s would help: the error still falls by %s %s.", more, percent(fall), step)
	case verdict == evaluation.FitForControl:
		return fmt.Sprintf("%s under the same conditions would hardly help: the error no longer falls much %s. Other seasons and weather are still worth sampling.", more, step)
	}
	return fmt.Sprintf("%s under the same conditions would hardly help: the error no longer falls much %s. Look for a better probe or a steadier reference instead.", more, step)
}

// conditions returns the inputs that lie furthest from those of the samples so far.
func (s *study) conditions(inputs evaluation.Set, moment evaluation.Sample) []results.Condition {
	type scored struct {
		results.Condition
		distance evaluation.Figure
	}
	var all []scored
	rows := evaluation.Thin(s.Table.Samples, kernelRows*s.job.Train.Thin)
	for _, input := range inputs {
		j, name := s.shared.ShownColumn(input.Name), input.Name
		values := make([]float64, len(rows))
		for i, sample := range rows {
			values[i] = sample.Inputs[j]
		}
		column, spread, value := s.Table.Columns[j], evaluation.SpreadOf(values), evaluation.Figure(moment.Inputs[j])
		if column.Wavelength > 0 {
			name = fmt.Sprintf("%s at %g nm", name, column.Wavelength)
		}
		condition := results.Condition{Channel: name, Unit: column.Unit, Value: value, Lowest: spread.Min, Highest: spread.Max}
		all = append(all, scored{condition, max(value-spread.Mean, spread.Mean-value) / spread.SD})
	}
	slices.SortStableFunc(all, func(a, b scored) int { return (-a.distance).Compare(-b.distance) })
	var conditions []results.Condition
	for _, c := range all[:min(len(all), conditionsShown)] {
		conditions = append(conditions, c.Condition)
	}
	return conditions
}
