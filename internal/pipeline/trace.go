package pipeline

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// trace is the sensor's estimates over the whole campaign, which the forecast is fitted to.
type trace struct {
	cut           time.Time
	training      int // how many of the estimates lie before the cut
	times         []time.Time
	values, flows []float64
	wet           []bool
	statuses      []results.Count // in the test period
}

func (t *trace) add(_ *sensor.Sensor, e sensor.Estimate) {
	if e.Tier >= 0 {
		t.times, t.values, t.flows, t.wet = append(t.times, e.Time), append(t.values, e.Value), append(t.flows, e.Flow), append(t.wet, e.Wet)
	}
	if e.Time.Before(t.cut) {
		t.training = len(t.times)
		return
	}
	i := slices.IndexFunc(t.statuses, func(count results.Count) bool { return count.Kind == string(e.Status) })
	if i < 0 {
		i, t.statuses = len(t.statuses), append(t.statuses, results.Count{Kind: string(e.Status)})
	}
	t.statuses[i].Count++
}

func (t *trace) forecast(calendar *features.Calendar, steps int, level float64) *sensor.Forecaster {
	return calibrate.Forecast(calendar, t.times[:steps], t.values[:steps], t.flows[:steps], t.wet[:steps], level)
}

func (t *trace) testSamples() []campaign.Sample {
	var samples []campaign.Sample
	for i := t.training; i < len(t.times); i++ {
		samples = append(samples, campaign.Sample{Period: datasets.Period{Start: t.times[i], End: t.times[i]}, Value: t.values[i]})
	}
	return samples
}
