package pipeline

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const forecastsScored = 1000 // for each horizon

var horizons = []time.Duration{time.Hour, 2 * time.Hour, 4 * time.Hour, 8 * time.Hour, 12 * time.Hour, sensor.MaxAhead}

// course is the sensor's estimates over the whole campaign, which the forecast is fitted to.
type course struct {
	cut           time.Time
	training      int // how many of the estimates lie before the cut
	times         []time.Time
	values, flows []float64
	wet           []bool
	statuses      []results.Count // in the test period
}

func (c *course) add(_ *sensor.Sensor, e sensor.Estimate) {
	if e.Tier >= 0 {
		c.times, c.values, c.flows, c.wet = append(c.times, e.Time), append(c.values, e.Value), append(c.flows, e.Flow), append(c.wet, e.Wet)
	}
	if e.Time.Before(c.cut) {
		c.training = len(c.times)
		return
	}
	i := slices.IndexFunc(c.statuses, func(count results.Count) bool { return count.Kind == string(e.Status) })
	if i < 0 {
		i, c.statuses = len(c.statuses), append(c.statuses, results.Count{Kind: string(e.Status)})
	}
	c.statuses[i].Count++
}

func (c *course) forecast(calendar *features.Calendar, steps int, level float64) *sensor.Forecast {
	return calibrate.Forecast(calendar, c.times[:steps], c.values[:steps], c.flows[:steps], c.wet[:steps], level)
}

func (c *course) testSamples() []campaign.Sample {
	var samples []campaign.Sample
	for i := c.training; i < len(c.times); i++ {
		samples = append(samples, campaign.Sample{Period: datasets.Period{Start: c.times[i], End: c.times[i]}, Value: c.values[i]})
	}
	return samples
}

// forecastScore forecasts the middle of each sample from each horizon before it.
type forecastScore struct {
	samples []campaign.Sample
	scores  []horizonScore
}

type horizonScore struct {
	next                          int // sample
	measured, forecast, unchanged []float64
	inside                        int
}

func newForecastScore(samples []campaign.Sample) *forecastScore {
	return &forecastScore{samples: evaluation.Thin(samples, forecastsScored), scores: make([]horizonScore, len(horizons))}
}

func (f *forecastScore) add(live *sensor.Sensor, e sensor.Estimate) {
	const nearHorizon = 0.75 // after a gap, the first step may come too late to stand for the horizon
	for h, horizon := range horizons {
		for score := &f.scores[h]; score.next < len(f.samples); score.next++ {
			sample := f.samples[score.next]
			ahead := sample.Start.Add(sample.Duration() / 2).Sub(e.Time)
			if ahead > horizon {
				break
			}
			outlook, err := live.Forecast(ahead)
			if err != nil || math.IsNaN(e.Value) || float64(ahead) < nearHorizon*float64(horizon) {
				continue
			}
			score.measured, score.forecast, score.unchanged = append(score.measured, sample.Value), append(score.forecast, outlook.Value), append(score.unchanged, e.Value)
			if outlook.Lower <= sample.Value && sample.Value <= outlook.Upper {
				score.inside++
			}
		}
	}
}

func (f *forecastScore) horizons() []results.Horizon {
	var scored []results.Horizon
	for h, score := range f.scores {
		if n := len(score.measured); n > 0 {
			rmse, unchanged := evaluation.ErrorsOf(score.measured, score.forecast).RMSE, evaluation.ErrorsOf(score.measured, score.unchanged).RMSE
			scored = append(scored, results.Horizon{
				Ahead: datasets.Duration(horizons[h]), N: n, RMSE: rmse, NoChange: unchanged, Skill: 1 - rmse/unchanged,
				Coverage: evaluation.Figure(score.inside) / evaluation.Figure(n),
			})
		}
	}
	return scored
}
