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

const (
	seriesPoints  = 1600
	scatterPoints = 1000
)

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
	course, err := s.replayTest(ctx, o)
	if err != nil {
		return err
	}
	o.target.Samples = s.describeSamples(main, o.predictions)
	if s.job.Train.Refit {
		if o.model, err = s.refit(ctx, tiers, o.model); err != nil {
			return err
		}
		o.model.Forecast = course.forecast(s.calendar, len(course.times), s.job.Train.Level)
	}
	return nil
}

func (s *study) scoring(model *sensor.Model) replay.Scoring {
	samples := make([]campaign.Sample, len(s.test))
	for i, row := range s.test {
		samples[i] = s.Samples[row]
	}
	return replay.Scoring{Model: model, Loggers: s.shared.Loggers, Samples: samples, Alignment: s.Alignment}
}

func (s *study) replayTest(ctx context.Context, o *outcome) (*course, error) {
	course, scoring := &course{cut: s.Cut}, s.scoring(o.model)
	scoring.Watch = course.add
	var err error
	if o.predictions, err = scoring.Run(ctx); err != nil {
		return nil, err
	}
	o.target.Chosen().Test = s.Table.Score(s.search.Classes, s.test, replay.Estimates(o.predictions))
	o.target.Trust = s.describeTrust(o.predictions)
	o.target.Trust.Statuses = course.statuses
	o.model.Forecast = course.forecast(s.calendar, course.training, s.job.Train.Level)
	return course, s.replayInService(ctx, o, course)
}

// replayInService replays once more, with lab feedback where there is a lab, and scores the forecasts.
func (s *study) replayInService(ctx context.Context, o *outcome, course *course) error {
	trust, scoring := &o.target.Trust, s.scoring(o.model)
	scoring.Feedback = s.Source != results.ReferenceProbe
	var forecasts *forecastScore
	if o.model.Forecast != nil {
		truth := scoring.Samples
		if trust.ForecastOfEstimates = s.compositeLength() > longComposite; trust.ForecastOfEstimates {
			truth = course.testSamples()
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

func (s *study) describeTrust(predictions []results.Prediction) results.Trust {
	all := stratum("", predictions)
	trust := results.Trust{Level: s.job.Train.Level, Coverage: all.Coverage, Width: all.Width}
	trust.Series = evaluation.Peaks(predictions, seriesPoints,
		func(p results.Prediction) evaluation.Figure { return p.Measured }, func(p results.Prediction) evaluation.Figure { return p.Estimate })
	if len(trust.Series) < len(predictions) {
		trust.Scatter = evaluation.Thin(predictions, scatterPoints)
	}
	answered := slices.DeleteFunc(slices.Clone(predictions), func(p results.Prediction) bool { return !p.Estimate.Defined() })
	residuals := make([]float64, len(answered))
	for i, p := range answered {
		residuals[i] = float64(p.Estimate - p.Measured)
	}
	trust.Residuals = evaluation.CheckResiduals(residuals)
	for _, weather := range []string{"dry", "wet"} {
		part := slices.DeleteFunc(slices.Clone(answered), func(p results.Prediction) bool { return p.Wet != (weather == "wet") })
		if s.shared.Plan.Weather != nil && len(part) > 0 {
			trust.Weather = append(trust.Weather, stratum(weather, part))
		}
	}
	slices.SortStableFunc(answered, func(a, b results.Prediction) int { return a.Estimate.Compare(b.Estimate) })
	for i, level := range []string{"low", "middle", "high"} {
		if part := answered[i*len(answered)/3 : (i+1)*len(answered)/3]; len(part) > 0 {
			trust.ByLevel = append(trust.ByLevel, stratum(level, part))
		}
	}
	return trust
}

func stratum(name string, predictions []results.Prediction) results.Stratum {
	var inside, width, n evaluation.Figure
	for _, p := range predictions {
		if (p.Upper - p.Lower).Defined() {
			n, width = n+1, width+p.Upper-p.Lower
			if p.Lower <= p.Measured && p.Measured <= p.Upper {
				inside++
			}
		}
	}
	return results.Stratum{Name: name, Errors: replay.Errors(predictions), Coverage: inside / n, Width: width / n}
}
