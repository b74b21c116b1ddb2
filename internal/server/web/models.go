package web

import (
	"cmp"
	"net/http"
	"time"

	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

type modelDetails struct {
	Target   string           `json:"target"`
	Unit     string           `json:"unit"`
	Classes  []float64        `json:"classes"`
	File     string           `json:"file"`
	Checksum string           `json:"checksum"`
	Loaded   time.Time        `json:"loaded"`
	Step     float64          `json:"step_seconds"`
	Level    float64          `json:"level"`
	Tiers    []string         `json:"tiers"`
	Forecast bool             `json:"forecast"`
	Channels []channelDetails `json:"channels"`
	Training training         `json:"training"`
	Readings station.Tally    `json:"readings"`
	Lab      sensor.LabCounts `json:"lab"`
}

type channelDetails struct {
	Name        string     `json:"name"`
	Column      string     `json:"column"`
	Unit        string     `json:"unit"`
	Wavelengths []float64  `json:"wavelengths,omitempty"`
	Interval    float64    `json:"interval_seconds"`
	MaxGap      float64    `json:"max_gap_seconds"`
	State       string     `json:"state"`
	Last        *time.Time `json:"last"`
}

type training struct {
	Method       string    `json:"method"`
	Inputs       string    `json:"inputs"`
	Start        time.Time `json:"start"`
	End          time.Time `json:"end"`
	Samples      int       `json:"samples"`
	Simulated    bool      `json:"simulated"`
	Verdict      string    `json:"verdict"`
	TestRMSE     *float64  `json:"test_rmse"`
	TestCoverage *float64  `json:"test_coverage"`
}

func newModelDetails(t station.TargetOverview) modelDetails {
	model := t.Answer.Model
	origin, accuracy := model.Origin, model.Accuracy
	d := modelDetails{
		Target: model.Target.Name, Unit: model.Target.Unit, Classes: append([]float64{}, model.Target.Classes...),
		File: t.File, Checksum: model.Checksum, Loaded: t.Loaded.Truncate(time.Second),
		Step: model.Plan.Step.Std().Seconds(), Level: model.Tiers[0].Interval.Level, Forecast: model.Forecast != nil,
		Training: training{
			origin.Method, origin.Inputs, origin.Period.Start, origin.Period.End, origin.Samples, origin.Simulated,
			accuracy.Verdict, accuracy.TestRMSE, accuracy.TestCoverage,
		},
		Readings: t.Tally, Lab: t.Lab,
	}
	for tier := range model.Tiers {
		d.Tiers = append(d.Tiers, model.TierName(tier))
	}
	for i, signal := range model.Plan.Signals {
		state := t.Answer.Signals[i]
		channel := channelDetails{
			Name: signal.Name, Column: signal.Column, Unit: t.Sent[i].Unit, Wavelengths: signal.Wavelengths,
			Interval: signal.Interval.Std().Seconds(), MaxGap: signal.MaxGap.Std().Seconds(), State: cmp.Or(state.Reason(), string(state.Status)),
		}
		if !state.Last.IsZero() {
			channel.Last = &state.Last
		}
		d.Channels = append(d.Channels, channel)
	}
	return d
}

func (a *api) getModels(w http.ResponseWriter, _ *http.Request) error {
	overview, err := a.station.Overview()
	if err != nil {
		return err
	}
	var all []modelDetails
	for _, target := range overview.Targets {
		all = append(all, newModelDetails(target))
	}
	return answer(w, all)
}

func (a *api) getModel(w http.ResponseWriter, request *http.Request) error {
	i, err := a.station.Index(request.PathValue("target"))
	if err != nil {
		return err
	}
	overview, err := a.station.Overview()
	if err != nil {
		return err
	}
	return answer(w, newModelDetails(overview.Targets[i]))
}
