// Package campaign turns the files of a job into samples: it reads them, names
// the channels, learns the cleaning plan and aligns the readings to each target.
package campaign

import (
	"context"
	"fmt"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// Campaign is a job's data, ready to be aligned.
type Campaign struct {
	Job      *job.Job
	Loggers  []*datasets.Readings
	Sources  []sensor.Source // by logger
	Files    []results.File
	Plan     *features.Plan
	Columns  []features.Column // of the plan
	Targets  []*Target
	Warnings []results.Warning
	Notes    []string // what was guessed or done, for the user to check

	paths     []string          // of the files
	summaries []*tables.Summary // by logger
	lab       *datasets.Lab
	excluded  []datasets.Period
	channels  *channels
	planNotes []features.Note
	until     time.Time // the plan has seen nothing from here on; zero where it has seen all
}

// Open reads a job's files and learns its plan from the training period.
func Open(ctx context.Context, j *job.Job) (*Campaign, error) {
	c := &Campaign{Job: j}
	for _, stage := range []func(context.Context) error{
		c.read, c.nameChannels, c.findTargets, c.fitPlan, c.calibrateElectrodes, c.readReferences,
	} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Campaign) warn(kind results.WarningKind, serious bool, format string, args ...any) {
	c.Warnings = append(c.Warnings, results.Warning{Kind: kind, Serious: serious, Message: fmt.Sprintf(format, args...)})
}

// Clock writes a time as the plant's clock shows it.
func (c *Campaign) Clock(t time.Time) string { return t.In(c.Job.Zone()).Format(time.RFC3339) }
