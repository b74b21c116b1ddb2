package runfolder

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/columnar"
	"github.com/softsensor/softsensor/reports/results"
)

// ReadCampaign opens the campaign of the run in a folder, and checks that all its files are whole.
func ReadCampaign(folder string, run *results.Run) (*Campaign, error) {
	path := filepath.Join(folder, CampaignIndex)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, Damaged(path, err)
	}
	c := &Campaign{folder: folder}
	err = json.Unmarshal(content, c)
	if c.Format > campaignFormat {
		return nil, fmt.Errorf("%s: it has format %d, and this version reads up to %d; use a newer softsensor", path, c.Format, campaignFormat)
	}
	if err == nil {
		err = c.validate(run)
	}
	if err != nil {
		return nil, Damaged(path, err)
	}
	for _, table := range c.tables() {
		if err := c.verify(table); err != nil {
			return nil, Damaged(filepath.Join(folder, table.File), err)
		}
	}
	return c, nil
}

// Damaged explains a file of a run folder that cannot be used.
func Damaged(path string, cause error) error {
	var about *os.PathError
	if errors.As(cause, &about) {
		cause = about.Err
	}
	return fmt.Errorf("%s: %w; copy the whole run folder again, or train its job again", path, cause)
}

func (c *Campaign) validate(run *results.Run) error {
	if c.Format < 1 {
		return errors.New("it does not describe a campaign")
	}
	if err := c.Plan.Validate(); err != nil {
		return err
	}
	sameFile := func(hash string, file results.File) bool { return hash == file.SHA256 }
	sameTarget := func(a Target, b results.Target) bool {
		return a.Name == b.Name && a.Unit == b.Unit && a.Cut.Equal(b.Samples.Cut)
	}
	switch {
	case !slices.EqualFunc(c.Sources, run.Files, sameFile) || !slices.EqualFunc(c.Targets, run.Targets, sameTarget):
		return errors.New("it is from another run than " + Results)
	case slices.ContainsFunc(c.Plan.Signals, func(s features.Signal) bool { return s.Logger >= len(c.Loggers) }):
		return errors.New("a channel belongs to no logger")
	case slices.ContainsFunc(c.tables(), func(t Table) bool { return !filepath.IsLocal(t.File) }):
		return errors.New("it names a file outside the folder")
	}
	return nil
}

func (c *Campaign) tables() []Table {
	var tables []Table
	for _, logger := range c.Loggers {
		tables = append(tables, logger.Table)
	}
	for _, target := range c.Targets {
		tables = append(tables, target.Table)
	}
	return tables
}

func (c *Campaign) verify(table Table) error {
	file, err := os.Open(filepath.Join(c.folder, table.File))
	if err != nil {
		return err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return err
	}
	if hex.EncodeToString(hash.Sum(nil)) != table.SHA256 {
		return errors.New("it was changed or cut off")
	}
	return nil
}

// Readings returns the raw readings of a logger, with times in UTC.
func (c *Campaign) Readings(ctx context.Context, logger int) (*datasets.Readings, error) {
	stored := c.Loggers[logger]
	readings := &datasets.Readings{Channels: slices.Clone(stored.Channels)}
	err := c.scan(ctx, stored.Table, 1, len(stored.Channels), func(times []time.Time, values []float64) {
		// The table keeps microseconds. Of two readings within one, the first counts, as in a sensor.
		if n := len(readings.Times); n == 0 || !times[0].Equal(readings.Times[n-1]) {
			readings.Times, readings.Rows = append(readings.Times, times[0]), append(readings.Rows, slices.Clone(values))
		}
	})
	return readings, err
}

// Samples returns the samples of a target in time order, and for each what the
// run's model estimated before any refit: NaN outside the test period.
func (c *Campaign) Samples(ctx context.Context, target int) (samples []campaign.Sample, testEstimates []float64, err error) {
	err = c.scan(ctx, c.Targets[target].Table, len(sampleTimes), len(sampleValues), func(times []time.Time, values []float64) {
		samples = append(samples, campaign.Sample{
			Period: datasets.Period{Start: times[0], End: times[1]}, Known: times[2], Value: values[0], Censored: values[1] == 1,
		})
		testEstimates = append(testEstimates, values[2])
	})
	if err == nil && len(samples) == 0 {
		err = Damaged(filepath.Join(c.folder, c.Targets[target].File), errors.New("it holds no samples"))
	}
	return samples, testEstimates, err
}

// scan calls each for every row of a table with that many columns of times, and then of values.
func (c *Campaign) scan(ctx context.Context, table Table, times, values int, each func([]time.Time, []float64)) error {
	path := filepath.Join(c.folder, table.File)
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		err = scanFile(ctx, file, make([]time.Time, times), values, each)
	}
	if err != nil && ctx.Err() == nil {
		return Damaged(path, err)
	}
	return ctx.Err()
}

func scanFile(ctx context.Context, file *os.File, times []time.Time, values int, each func([]time.Time, []float64)) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	table, err := columnar.NewReader(ctx, io.NewSectionReader(file, 0, info.Size()), columnar.Parquet)
	if err != nil {
		return err
	}
	if got, want := len(table.Columns()), len(times)+values; got != want {
		return fmt.Errorf("it has %d columns, not %d", got, want)
	}
	for ctx.Err() == nil {
		text, numbers, err := table.Next()
		for j := 0; j < len(times) && err == nil; j++ {
			err = times[j].UnmarshalText(text[j])
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		each(times, numbers[len(times):])
	}
	return nil
}
