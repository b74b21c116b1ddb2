package runfolder

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

func storedCampaign(readings *datasets.Readings, samples ...campaign.Sample) *campaign.Campaign {
	target := &campaign.Target{Unit: "mg/l", Samples: samples, Cut: testjob.Start, Alignment: campaign.Alignment{Weight: "flow", MinCoverage: 0.8}}
	target.Name = "COD"
	return &campaign.Campaign{
		Loggers: []*datasets.Readings{readings}, Targets: []*campaign.Target{target},
		Plan: &features.Plan{
			Signals: []features.Signal{{Name: "flow", Column: "Q", Interval: datasets.Duration(time.Minute)}},
			Exclude: []datasets.Period{{Start: testjob.Start, End: testjob.Start.Add(time.Hour)}},
		},
	}
}

// reopened publishes a campaign, and returns it as a later process finds it.
func reopened(t *testing.T, c *campaign.Campaign, predictions ...results.Prediction) *Campaign {
	t.Helper()
	path := t.TempDir()
	folder, err := Claim(path)
	if err == nil {
		err = folder.Publish(t.Context(), CampaignFiles(c, [][]results.Prediction{predictions}))
	}
	if err != nil {
		t.Fatal(err)
	}
	stored, err := ReadCampaign(path, &results.Run{Targets: []results.Target{{Name: "COD", Unit: "mg/l", Samples: results.Samples{Cut: testjob.Start}}}})
	if err != nil {
		t.Fatal(err)
	}
	return stored
}

func sameValues(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
}

func sampleAt(hours int, value float64) campaign.Sample {
	start := testjob.Start.Add(time.Duration(hours) * time.Hour).In(time.FixedZone("", 3600))
	return campaign.Sample{Period: datasets.Period{Start: start, End: start.Add(2 * time.Hour)}, Value: value, Known: start.Add(26 * time.Hour)}
}

func TestCampaignComesBackAsItWas(t *testing.T) {
	readings := &datasets.Readings{
		Channels: []datasets.Channel{{Name: "Q", Unit: "m³/h"}, {Name: "time"}, datasets.WavelengthChannel("outlet", 202.5)},
		Times:    []time.Time{testjob.Start, testjob.Start.Add(1500 * time.Millisecond)},
		Rows:     [][]float64{{math.Pi, math.NaN(), 1e-300}, {-0.1, 7, math.NaN()}},
	}
	samples := []campaign.Sample{sampleAt(0, 250), sampleAt(4, 300), sampleAt(4, 310), sampleAt(8, 7.5)}
	samples[3].Censored = true
	c := storedCampaign(readings, samples...)
	replicate := results.Prediction{Period: samples[2].Period, Measured: 310, Estimate: 305}
	stored := reopened(t, c, replicate, results.Prediction{Period: samples[3].Period, Measured: 7.5, Estimate: evaluation.Undefined()})

	got, err := stored.Readings(t.Context(), 0)
	if err != nil || !slices.Equal(got.Channels, readings.Channels) || !slices.EqualFunc(got.Times, readings.Times, time.Time.Equal) || !slices.EqualFunc(got.Rows, readings.Rows, sameValues) {
		t.Errorf("the readings are %+v, %v", got, err)
	}
	gotSamples, estimates, err := stored.Samples(t.Context(), 0)
	if err != nil || !sameValues(estimates, []float64{math.NaN(), math.NaN(), 305, math.NaN()}) || !slices.EqualFunc(gotSamples, samples, func(a, b campaign.Sample) bool {
		return a.Start.Equal(b.Start) && a.End.Equal(b.End) && a.Known.Equal(b.Known) && a.Value == b.Value && a.Censored == b.Censored
	}) {
		t.Errorf("the samples are %+v with the estimates %v, %v", gotSamples, estimates, err)
	}
	if stored.Targets[0].Alignment != c.Targets[0].Alignment || stored.Plan.Signals[0].Column != "Q" || stored.Plan.Exclude[0].Duration() != time.Hour {
		t.Errorf("the campaign is %+v", stored)
	}
}

func TestSameCampaignGivesTheSameBytes(t *testing.T) {
	readings := &datasets.Readings{Channels: []datasets.Channel{{Name: "Q", Unit: "l/s"}}, Times: []time.Time{testjob.Start}, Rows: [][]float64{{1}}}
	var indexes []string // each holds the hashes of its tables
	for range 2 {
		content, err := os.ReadFile(filepath.Join(reopened(t, storedCampaign(readings, sampleAt(0, 1))).folder, CampaignIndex))
		if err != nil {
			t.Fatal(err)
		}
		indexes = append(indexes, string(content))
	}
	if indexes[0] != indexes[1] {
		t.Errorf("%s\ndiffers from\n%s", indexes[0], indexes[1])
	}
}

func TestLargeLoggerKeepsTheSpectraNearSamples(t *testing.T) {
	readings := &datasets.Readings{Channels: []datasets.Channel{{Name: "Q"}}}
	for nm := range 255 {
		readings.Channels = append(readings.Channels, datasets.WavelengthChannel("spectrum", float64(200+nm)))
	}
	row := slices.Repeat([]float64{1}, len(readings.Channels))
	for i := range 25 * 24 * 60 {
		readings.Times, readings.Rows = append(readings.Times, testjob.Start.Add(time.Duration(i)*time.Minute)), append(readings.Rows, row)
	}
	var daily []campaign.Sample
	for day := range 25 {
		daily = append(daily, sampleAt(24*day, 1))
	}
	if farSpectra(readings, storedCampaign(readings, daily...)) != nil || farSpectra(readings.Before(daily[20].Start), storedCampaign(readings, daily[5])) != nil {
		t.Error("spectra are left out where that saves little")
	}

	stored := reopened(t, storedCampaign(readings, daily[5], daily[6]))
	got, err := stored.Readings(t.Context(), 0)
	if err != nil || !stored.Loggers[0].NearSamples || len(got.Rows) != len(readings.Rows) {
		t.Fatalf("%d rows, %v", len(got.Rows), err)
	}
	for i, row := range got.Rows {
		if near := i >= 3*24*60 && i <= (6*24+4)*60; row[0] != 1 || (row[255] == 1) != near {
			t.Fatalf("the row at %v is %v … %v", got.Times[i], row[0], row[255])
		}
	}
}
