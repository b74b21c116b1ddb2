package runfolder

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/columnar"
	"github.com/softsensor/softsensor/reports/results"
)

// CampaignIndex is the file that describes the campaign in a run folder.
const CampaignIndex = "campaign/campaign.json"

const (
	// campaignFormat rises when an older release would misread the files. Every format stays readable.
	campaignFormat = 1

	// A logger with more values than this keeps only the spectra near a sample.
	largeLogger = 1 << 23
	// beforeSample is six time constants of the longest mean of a history, which by then has forgotten the gap.
	beforeSample = 48 * time.Hour
	afterSample  = 2 * time.Hour
)

// Campaign is the data of a run, as its folder keeps them for comparisons. docs/compare.md describes the format.
type Campaign struct {
	Format  int            `json:"format"`
	Sources []string       `json:"sources"` // the SHA-256 of each file that the job read, as results.json lists them
	Plan    *features.Plan `json:"plan"`    // names the channels, and holds the clock and the logbook's periods
	Loggers []Logger       `json:"loggers"`
	Targets []Target       `json:"targets"`

	folder string
}

// Table is a Parquet file in a run folder.
type Table struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
}

// Logger is the raw readings of one logger: a time, then a value for each channel.
type Logger struct {
	Table
	Channels []datasets.Channel `json:"channels"`
	// NearSamples says that spectra far from every sample were left out.
	NearSamples bool `json:"near_samples,omitempty"`
}

// Target is the samples that a run used for one target.
type Target struct {
	Name      string               `json:"name"`
	Unit      string               `json:"unit,omitempty"`
	Source    results.SampleSource `json:"source"`
	Inputs    []string             `json:"inputs"` // those that a model of it may read
	Cut       time.Time            `json:"cut"`
	Alignment campaign.Alignment   `json:"alignment"`
	Table
}

// The columns of a target's table.
var (
	sampleTimes  = []string{"start", "end", "known"}
	sampleValues = []datasets.Channel{{Name: "value"}, {Name: "censored"}, {Name: "test_estimate"}}
)

// CampaignFiles returns the files that keep an aligned campaign, to be written in
// order. Predictions holds the test period of each of its targets.
func CampaignFiles(c *campaign.Campaign, predictions [][]results.Prediction) []File {
	stored := &Campaign{Format: campaignFormat, Plan: c.Plan, Loggers: make([]Logger, len(c.Loggers)), Targets: make([]Target, len(c.Targets))}
	for _, file := range c.Files {
		stored.Sources = append(stored.Sources, file.SHA256)
	}
	var files []File
	for i, readings := range c.Loggers {
		far := farSpectra(readings, c)
		stored.Loggers[i] = Logger{Channels: readings.Channels, NearSamples: far != nil}
		files = append(files, stored.Loggers[i].file("logger", i, func(w io.Writer) error { return writeReadings(w, readings, far) }))
	}
	for i, t := range c.Targets {
		stored.Targets[i] = Target{Name: t.Name, Unit: t.Unit, Source: t.Source, Inputs: t.Inputs, Cut: t.Cut, Alignment: t.Alignment}
		files = append(files, stored.Targets[i].file("target", i, func(w io.Writer) error { return writeSamples(w, t.Samples, predictions[i]) }))
	}
	return append(files, File{Name: CampaignIndex, Write: func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(stored)
	}})
}

// file names the table, and notes its hash once it is written.
func (t *Table) file(kind string, i int, content func(io.Writer) error) File {
	t.File = fmt.Sprintf("campaign/%s-%d.parquet", kind, i+1)
	return File{Name: t.File, Write: func(w io.Writer) error {
		hash := sha256.New()
		err := content(io.MultiWriter(w, hash))
		t.SHA256 = hex.EncodeToString(hash.Sum(nil))
		return err
	}}
}

// farSpectra marks the rows whose spectra no sample needs. It returns nil unless
// the logger is large and they are at least a quarter of it.
func farSpectra(readings *datasets.Readings, c *campaign.Campaign) []bool {
	rows := len(readings.Times)
	if rows*len(readings.Channels) <= largeLogger || !slices.ContainsFunc(readings.Channels, isWavelength) {
		return nil
	}
	far, count := slices.Repeat([]bool{true}, rows), rows
	for _, t := range c.Targets {
		reach, done := t.Alignment.Tolerance.Std()+2*c.Plan.Step.Std(), 0
		for _, s := range t.Samples {
			first, _ := slices.BinarySearchFunc(readings.Times, s.Start.Add(-reach-beforeSample), time.Time.Compare)
			for done = max(done, first); done < rows && !readings.Times[done].After(s.End.Add(reach+afterSample)); done++ {
				if far[done] {
					far[done] = false
					count--
				}
			}
		}
	}
	if count < rows/4 {
		return nil
	}
	return far
}

func isWavelength(c datasets.Channel) bool { return c.Spectrum != "" }

func writeReadings(w io.Writer, readings *datasets.Readings, far []bool) error {
	timeColumn := "time"
	for readings.Index(timeColumn) >= 0 {
		timeColumn += "_"
	}
	table, err := columnar.NewWriter(w, columnar.Parquet, []string{timeColumn}, time.UTC, readings.Channels)
	if err != nil {
		return err
	}
	scalars := make([]float64, len(readings.Channels))
	for i, row := range readings.Rows {
		if far != nil && far[i] {
			for j, channel := range readings.Channels {
				if scalars[j] = row[j]; isWavelength(channel) {
					scalars[j] = math.NaN()
				}
			}
			row = scalars
		}
		if err := table.Write(readings.Times[i:i+1], row); err != nil {
			return err
		}
	}
	return table.Close()
}

// writeSamples relies on the predictions being some of the samples, in their order.
func writeSamples(w io.Writer, samples []campaign.Sample, predictions []results.Prediction) error {
	table, err := columnar.NewWriter(w, columnar.Parquet, sampleTimes, time.UTC, sampleValues)
	if err != nil {
		return err
	}
	for _, s := range samples {
		censored, estimate := 0.0, math.NaN()
		if s.Censored {
			censored = 1
		}
		if len(predictions) > 0 {
			if p := predictions[0]; p.Coincides(s.Period) && float64(p.Measured) == s.Value {
				estimate, predictions = float64(p.Estimate), predictions[1:]
			}
		}
		if err := table.Write([]time.Time{s.Start, s.End, s.Known}, []float64{s.Value, censored, estimate}); err != nil {
			return err
		}
	}
	if len(predictions) > 0 {
		return fmt.Errorf("the prediction for %s belongs to no sample", predictions[0].Start.Format(time.RFC3339))
	}
	return table.Close()
}
