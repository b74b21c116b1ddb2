package pipeline

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// tier is the main model or a fallback, before it is fitted.
type tier struct {
	without []string
	inputs  evaluation.Set
	lineup  evaluation.Lineup
	// rows and estimates are out-of-block, and give the interval.
	rows      []int
	estimates []float64
}

// newTier validates the lineup on the consecutive folds.
func (s *study) newTier(ctx context.Context, set *inputSet, lineup evaluation.Lineup) (tier, error) {
	rows, estimates, err := evaluation.OutOfBlock(ctx, s.estimator(set, lineup), s.search.Folds)
	return tier{inputs: set.inputs, lineup: lineup, rows: rows, estimates: estimates}, err
}

// assemble fits the tiers and the daily profile to those rows.
func (s *study) assemble(ctx context.Context, tiers []tier, rows []int) (*sensor.Model, error) {
	model := &sensor.Model{
		Format: sensor.Format, Sources: s.shared.Sources, Plan: s.planFor(tiers),
		Target: sensor.Target{Name: s.Name, Unit: s.Unit, Classes: s.search.Classes},
	}
	model.Unused, model.DryOnly = s.unusedChannels(model.Plan), model.Plan.Weather != nil && s.wetSamples(rows) < leastWet
	var err error
	if model.Tiers, err = work.Map(ctx, tiers, func(t tier) (sensor.Tier, error) { return s.fitTier(ctx, t, rows) }); err != nil {
		return nil, err
	}
	if s.job.Train.Extras {
		model.Profile = s.Table.Profile(s.calendar, thin.Evenly(rows, s.mostFinalRows()), s.job.Train.Level)
	}
	if lab := s.job.Lab; s.Source == results.LabSheet {
		model.Lab = &sensor.Lab{
			Format: lab.Format, Sampling: lab.Sampling, Column: s.ColumnName(), Turnaround: lab.Turnaround,
			ByFlow: lab.Weight != "", Tolerance: s.Alignment.Tolerance,
		}
	}
	return model, nil
}

// planFor keeps the signals that the tiers read, and the flow, which gives the load and the weather.
func (s *study) planFor(tiers []tier) *features.Plan {
	kept := []string{s.Alignment.Weight}
	for _, t := range tiers {
		kept = append(kept, t.inputs.Names()...)
	}
	if weather := s.shared.Plan.Weather; weather != nil && slices.Contains(s.Inputs, weather.Signal) {
		kept = append(kept, weather.Signal)
	}
	return s.shared.Plan.Keep(kept)
}

// unusedChannels returns every name, in the files or in the job, that a sensor with that plan does not take.
func (s *study) unusedChannels(plan *features.Plan) []string {
	names := map[string]bool{}
	for _, logger := range s.shared.Loggers {
		for _, channel := range logger.Channels {
			names[channel.Name] = true
		}
	}
	for _, column := range s.shared.Columns {
		if column.Kind == features.ColumnReading || column.Kind == features.ColumnWavelength {
			names[column.Name] = true
		}
	}
	stream, err := features.NewStream(plan)
	if err != nil {
		return nil // the sensor reports it
	}
	maps.DeleteFunc(names, func(name string, _ bool) bool {
		return !errors.Is(stream.Push(s.Cut, name, 0), features.ErrUnknownChannel)
	})
	return slices.Sorted(maps.Keys(names))
}

func (s *study) fitTier(ctx context.Context, t tier, rows []int) (sensor.Tier, error) {
	blend, err := s.fit(ctx, t.inputs, t.lineup, rows)
	if err != nil {
		return sensor.Tier{}, err
	}
	predictor, err := blend.Bind(s.Table.Columns)
	if err != nil {
		return sensor.Tier{}, err
	}
	var inputs [][]float64
	for _, row := range thin.Evenly(rows, s.mostFinalRows()) {
		inputs = append(inputs, s.Table.Samples[row].Inputs)
	}
	measured := s.Table.Values(t.rows)
	return sensor.Tier{
		Without: t.without, Blend: blend,
		Interval: calibrate.Interval(t.estimates, measured, s.job.Train.Level),
		Domain:   calibrate.Domain(s.Table.Columns, predictor.Needed(), inputs),
		Feedback: calibrate.Feedback(s.Table.Periods(t.rows), t.estimates, measured),
	}, nil
}

// refit fits the tiers to all samples. Their errors in the test period then count towards the intervals.
func (s *study) refit(ctx context.Context, tiers []tier, tested *sensor.Model) (*sensor.Model, error) {
	tiers = slices.Clone(tiers)
	// Positions among the test rows, as dense as the training rows were validated.
	asDense := thin.Evenly(s.Table.Rows()[:len(s.test)], max(1, len(s.test)*len(s.scheme.rows)/len(s.training)))
	for i := range tiers {
		estimates, err := s.testEstimates(tested.Tiers[i].Blend)
		if err != nil {
			return nil, err
		}
		t := &tiers[i]
		t.rows, t.estimates = slices.Clip(t.rows), slices.Clip(t.estimates)
		for _, k := range asDense {
			if evaluation.Figure(estimates[k]).Defined() {
				t.rows, t.estimates = append(t.rows, s.test[k]), append(t.estimates, estimates[k])
			}
		}
	}
	return s.assemble(ctx, tiers, s.Table.Rows())
}

// buildAndTest fits the chosen candidate with its fallbacks, and replays the test period through the runtime.
func (s *study) buildAndTest(ctx context.Context, o *outcome) error {
	chosen := o.target.Chosen()
	main, err := s.newTier(ctx, s.set(chosen.Inputs), chosen.Lineup)
	if err != nil {
		return err
	}
	tiers := []tier{main}
	if s.job.Train.Extras {
		fallbacks, err := s.fallbacks(ctx, main.inputs)
		if err != nil {
			return err
		}
		tiers = append(tiers, fallbacks...)
		if o.target.Model.Fallbacks, err = s.describeFallbacks(ctx, fallbacks); err != nil {
			return err
		}
	}
	if o.model, err = s.assemble(ctx, tiers, s.training); err != nil {
		return err
	}
	traced, err := s.replayTest(ctx, o)
	if err != nil {
		return err
	}
	o.target.Samples = s.describeSamples(main, o.predictions)
	s.checkJitter(o, traced)
	if s.job.Train.Refit {
		tested := o.model
		if o.model, err = s.refit(ctx, tiers, tested); err != nil {
			return err
		}
		if err := s.checkRefit(o, tested.Tiers[0].Blend); err != nil {
			return err
		}
		o.model.Forecast = traced.forecast(s.calendar, len(traced.times), s.job.Train.Level)
	}
	s.warnOfDryOnly(o.model)
	return nil
}
