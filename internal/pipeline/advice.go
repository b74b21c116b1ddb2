package pipeline

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	nextSamples      = 6
	leverageRows     = 1000
	samplesApart     = 6 * time.Hour
	wavelengthsTried = 12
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
	picks, err := s.search.NextSamples(ctx, inputs, thin.Evenly(s.Table.Rows(), leverageRows), moments, nextSamples, samplesApart)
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
	switch fall := 1 - all.RMSE.Median/before.RMSE.Median; {
	case fall > worthMoreSamples:
		return fmt.Sprintf("%s would help: the error still falls by %s %s.", more, percent(fall), step)
	case verdict == evaluation.FitForControl:
		return fmt.Sprintf("%s under the same conditions would hardly help: the error no longer falls much %s. Other seasons and weather are still worth sampling.", more, step)
	}
	return fmt.Sprintf("%s under the same conditions would hardly help: the error no longer falls much %s. Look for a better probe or a steadier reference instead.", more, step)
}

// conditions returns the inputs and the flow, those that lie furthest from the
// samples so far first. A spectrum shows its most unusual wavelength.
func (s *study) conditions(inputs evaluation.Set, moment evaluation.Sample) []results.Condition {
	names := inputs.Names()
	if weather := s.shared.Plan.Weather; weather != nil && !slices.Contains(names, weather.Signal) {
		names = append(names, weather.Signal)
	}
	samples := thin.Evenly(s.Table.Samples, leverageRows)
	var all []condition
	for _, name := range names {
		var own []condition
		for _, j := range thin.Evenly(evaluation.SetOf(name).Columns(s.Table.Columns), wavelengthsTried) {
			own = append(own, newCondition(s.Table.Columns[j], j, samples, moment))
		}
		if most := slices.MinFunc(own, condition.compare); most.Value.Defined() {
			all = append(all, most)
		}
	}
	slices.SortStableFunc(all, condition.compare)
	var conditions []results.Condition
	for _, c := range all[:min(len(all), conditionsShown)] {
		conditions = append(conditions, c.Condition)
	}
	return conditions
}

type condition struct {
	results.Condition
	distance evaluation.Figure // from the samples' mean, in their standard deviations
}

func (c condition) compare(other condition) int { return (-c.distance).Compare(-other.distance) }

func newCondition(column features.Column, j int, samples []evaluation.Sample, moment evaluation.Sample) condition {
	values := make([]float64, len(samples))
	for i, sample := range samples {
		values[i] = sample.Inputs[j]
	}
	name, spread, value := column.Source, evaluation.SpreadOf(values), evaluation.Figure(moment.Inputs[j])
	if column.Wavelength > 0 {
		name = fmt.Sprintf("%s at %g nm", name, column.Wavelength)
	}
	return condition{
		results.Condition{Channel: name, Unit: column.Unit, Value: value, Lowest: spread.Min, Highest: spread.Max},
		max(value-spread.Mean, spread.Mean-value) / spread.SD,
	}
}
