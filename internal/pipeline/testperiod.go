package pipeline

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/replay"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

func (s *study) scoring(model *sensor.Model) replay.Scoring {
	samples := make([]campaign.Sample, len(s.test))
	for i, row := range s.test {
		samples[i] = s.Samples[row]
	}
	return replay.Scoring{Model: model, Loggers: s.shared.Loggers, Samples: samples, Alignment: s.Alignment}
}

func (s *study) replayTest(ctx context.Context, o *outcome) (*trace, error) {
	traced, scoring := &trace{cut: s.Cut}, s.scoring(o.model)
	scoring.Watch = traced.add
	var err error
	if o.predictions, err = scoring.Run(ctx); err != nil {
		return nil, err
	}
	o.target.Chosen().Test = s.Table.Score(s.search.Classes, s.test, replay.Estimates(o.predictions))
	o.target.Trust = s.describeTrust(o.predictions)
	o.target.Trust.Statuses = traced.statuses
	o.model.Forecast = traced.forecast(s.calendar, traced.training, s.job.Train.Level)
	return traced, s.replayInService(ctx, o, traced)
}

// replayInService replays once more, with lab feedback where there is a lab, and scores the forecasts.
func (s *study) replayInService(ctx context.Context, o *outcome, traced *trace) error {
	trust, scoring := &o.target.Trust, s.scoring(o.model)
	scoring.Feedback = s.Source != results.ReferenceProbe
	var forecasts *forecastScore
	if o.model.Forecast != nil {
		truth := scoring.Samples
		if trust.ForecastOfEstimates = s.Table.CompositeLength(s.training) > evaluation.LongComposite; trust.ForecastOfEstimates {
			truth = traced.testSamples()
		}
		forecasts = newForecastScore(truth)
		scoring.Watch = forecasts.add
	} else if !scoring.Feedback {
		return nil
	}
	predictions, err := scoring.Run(ctx)
	if err != nil {
		return err
	}
	if scoring.Feedback {
		trust.Feedback = &results.Feedback{Turnaround: s.job.Lab.Turnaround, Without: replay.Errors(o.predictions), With: replay.Errors(predictions)}
	}
	if forecasts != nil {
		trust.Forecast = forecasts.horizons()
	}
	return nil
}

// testEstimates estimates each step of the test period, and averages over each sample.
func (s *study) testEstimates(blend sensor.Blend) ([]float64, error) {
	predictor, err := blend.Bind(s.Table.Columns)
	if err != nil {
		return nil, err
	}
	aligner := s.Alignment.OfEstimates(s.shared.Plan, s.Table.Periods(s.test), predictor.Needed(), 1)
	for _, step := range s.TestSteps {
		aligner.Add(step.Time, []float64{predictor.Estimate(step.Values)}, aligner.WeightOf(step.Values))
	}
	return slices.Concat(aligner.Finish()...), nil
}
