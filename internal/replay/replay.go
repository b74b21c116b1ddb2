// Package replay scores a model as a control service would run it: it pushes raw
// readings through the runtime, and averages the estimates over each sample's period.
package replay

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// Scoring is a model, the readings to run it on, and the samples to compare it with.
type Scoring struct {
	Model     *sensor.Model
	Loggers   []*datasets.Readings // in the order of the model's sources
	Samples   []campaign.Sample    // in time order
	Alignment campaign.Alignment
	Feedback  bool // each sample corrects the bias once it is known
	// Watch, if set, sees every step. It may ask the sensor for forecasts.
	Watch func(*sensor.Sensor, sensor.Estimate)
}

// The places in a row that is averaged. The share of each status follows them.
const (
	value = iota
	lower
	upper
	wet
	firstStatus
)

// statuses are those with an estimate, the worst first.
var statuses = []sensor.Status{sensor.Degraded, sensor.OutOfDomain, sensor.WarmingUp, sensor.OK}

// Run returns a prediction for each sample. Its figures are undefined where the sensor had too few estimates.
func (s Scoring) Run(ctx context.Context) ([]results.Prediction, error) {
	live, err := sensor.New(s.Model)
	if err != nil {
		return nil, err
	}
	predictor, err := s.Model.Tiers[0].Bind(s.Model.Plan.Columns())
	if err != nil {
		return nil, err
	}
	row := make([]float64, firstStatus+len(statuses))
	aligner := s.Alignment.OfEstimates(s.Model.Plan, campaign.Periods(s.Samples), predictor.Needed(), len(row))
	weights, err := s.weights(ctx, aligner)
	if err != nil {
		return nil, err
	}
	err = sensor.ReplayReadings(ctx, live, s.Loggers, s.labResults(), func(e sensor.Estimate) error {
		fill(row, e)
		aligner.Add(e.Time, row, weights(e))
		if s.Watch != nil {
			s.Watch(live, e)
		}
		return nil
	})
	predictions := make([]results.Prediction, len(s.Samples))
	for i, mean := range aligner.Finish() {
		predictions[i] = prediction(s.Samples[i], mean)
	}
	return predictions, err
}

// weights returns the weight of each step, which an estimate does not carry for every channel.
func (s Scoring) weights(ctx context.Context, aligner *campaign.Aligner) (func(sensor.Estimate) float64, error) {
	if !aligner.Weighs() {
		return func(sensor.Estimate) float64 { return 1 }, nil
	}
	byTime := map[int64]float64{}
	err := campaign.Replay(ctx, s.Model.Plan, s.Loggers, func(frame *features.Frame) {
		byTime[frame.Time.UnixNano()] = aligner.WeightOf(frame.Values)
	})
	return func(e sensor.Estimate) float64 { return byTime[e.Time.UnixNano()] }, err
}

func (s Scoring) labResults() []sensor.LabResult {
	if !s.Feedback {
		return nil
	}
	lab := make([]sensor.LabResult, len(s.Samples))
	for i, sample := range s.Samples {
		// A result may not correct the very steps that it is compared with.
		known := sample.End.Add(s.Alignment.Tolerance.Std() + s.Model.Plan.Step.Std() + 1)
		if sample.Known.After(known) {
			known = sample.Known
		}
		lab[i] = sensor.LabResult{Period: sample.Period, Value: sample.Value, Known: known}
	}
	return lab
}

func fill(row []float64, e sensor.Estimate) {
	clear(row)
	row[value], row[lower], row[upper] = e.Value, e.Lower, e.Upper
	if e.Wet {
		row[wet] = 1
	}
	if i := slices.Index(statuses, e.Status); i >= 0 {
		row[firstStatus+i] = 1
	}
}

func prediction(sample campaign.Sample, mean []float64) results.Prediction {
	p := results.Prediction{
		Period: sample.Period, Measured: evaluation.Figure(sample.Value), Status: sensor.Invalid, Wet: mean[wet] >= 0.5,
		Estimate: evaluation.Figure(mean[value]), Lower: evaluation.Figure(mean[lower]), Upper: evaluation.Figure(mean[upper]),
	}
	if !math.IsNaN(mean[value]) {
		p.Status = statuses[floats.MaxIdx(mean[firstStatus:])]
	}
	return p
}

// Errors scores the predictions that have an estimate.
func Errors(predictions []results.Prediction) evaluation.Errors {
	measured := make([]float64, len(predictions))
	for i, p := range predictions {
		measured[i] = float64(p.Measured)
	}
	return evaluation.ErrorsOf(measured, Estimates(predictions))
}

// Estimates returns the estimate of each prediction.
func Estimates(predictions []results.Prediction) []float64 {
	estimates := make([]float64, len(predictions))
	for i, p := range predictions {
		estimates[i] = float64(p.Estimate)
	}
	return estimates
}
