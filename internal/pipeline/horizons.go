package pipeline

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const forecastsScored = 1000 // for each horizon

var horizons = []time.Duration{time.Hour, 2 * time.Hour, 4 * time.Hour, 8 * time.Hour, 12 * time.Hour, sensor.MaxAhead}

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
	return &forecastScore{samples: thin.Evenly(samples, forecastsScored), scores: make([]horizonScore, len(horizons))}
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
