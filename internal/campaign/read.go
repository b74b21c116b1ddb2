package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

func (c *Campaign) read(ctx context.Context) error {
	for i, logger := range c.Job.Sensors {
		if err := c.readLogger(ctx, job.Entry("sensors", i, "files"), logger); err != nil {
			return err
		}
		c.warnOfStrays(i)
	}
	if lab := c.Job.Lab; len(lab.Files) > 0 {
		var err error
		if c.lab, err = c.readSheet(ctx, job.At("lab", "files"), lab.Files, lab.Format, lab.Sampling, results.LabFile); err != nil {
			return withSection(err, "under [lab]")
		}
		if err := c.refuseLabAsLogger(); err != nil {
			return err
		}
	}
	return c.readLogbook(ctx)
}

func (c *Campaign) readLogger(ctx context.Context, key job.Key, logger job.Logger) error {
	paths, err := c.Job.Files(key, logger.Files)
	if err != nil {
		return err
	}
	readings, summary, err := tables.Read(ctx, paths, logger.Format)
	if err != nil {
		return withSection(err, "under this logger's [[sensors]]")
	}
	if len(readings.Times) == 0 {
		return c.Job.Errorf(key, "these files hold no readings")
	}
	c.record(summary, results.LoggerFile)
	// A short file of next month may not show the order of its dates. The other guesses are made anew.
	source := sensor.Source{Format: logger.Format}
	for _, file := range summary.Files {
		source.Format.DateOrder = cmp.Or(source.Format.DateOrder, file.Format.DateOrder)
	}
	for _, channel := range readings.Channels {
		if name := loggers.ColumnOf(channel); !slices.Contains(source.Channels, name) {
			source.Channels = append(source.Channels, name)
		}
	}
	c.Loggers, c.Sources, c.summaries = append(c.Loggers, readings), append(c.Sources, source), append(c.summaries, summary)
	return nil
}

func (c *Campaign) readSheet(ctx context.Context, key job.Key, patterns []string, format datasets.Format, sampling datasets.Sampling, role results.FileRole) (*datasets.Lab, error) {
	paths, err := c.Job.Files(key, patterns)
	if err != nil {
		return nil, err
	}
	sheet, summary, err := tables.ReadLab(ctx, paths, format, sampling)
	if err != nil {
		return nil, err
	}
	c.record(summary, role)
	for i := range sheet.Samples {
		place := &sheet.Samples[i].Place
		place.File = c.Job.Relative(place.File)
	}
	return sheet, nil
}

func (c *Campaign) readLogbook(ctx context.Context) error {
	if len(c.Job.Cleaning.Exclude) == 0 {
		return nil
	}
	key := job.At("cleaning", "exclude")
	logbook, err := c.readSheet(ctx, key, c.Job.Cleaning.Exclude, datasets.Format{Timezone: c.Job.Timezone}, datasets.Sampling{}, results.LogbookFile)
	if fault, found := errors.AsType[*tables.Error](err); found && fault.Setting != "" {
		return fmt.Errorf("%w (a logbook takes no settings, so give it the columns start and end, with times such as 2024-05-31 14:00)", err)
	} else if err != nil {
		return err
	}
	for _, entry := range logbook.Samples {
		if entry.Duration() > 0 {
			c.excluded = append(c.excluded, entry.Period)
		}
	}
	switch instants := len(logbook.Samples) - len(c.excluded); {
	case instants > 0 && len(c.excluded) == 0:
		return c.Job.Errorf(key, "the logbook names no period; it needs the columns start and end")
	case instants > 0:
		c.warn(results.WarnReading, false, "%d entries of the logbook have no length and exclude nothing.", instants)
	}
	return nil
}

// withSection says where in the job file the setting goes that a reader's message proposes.
func withSection(err error, section string) error {
	if fault, found := errors.AsType[*tables.Error](err); found && fault.Setting != "" {
		return fmt.Errorf("%w (%s goes %s)", err, fault.Setting, section)
	}
	return err
}

func (c *Campaign) record(summary *tables.Summary, role results.FileRole) {
	var paths []string
	for _, file := range summary.Files {
		c.Files = append(c.Files, results.File{Path: c.Job.Relative(file.Path), Role: role, SHA256: file.SHA256, Rows: file.Rows, Format: file.Format})
		c.paths = append(c.paths, file.Path)
		paths = append(paths, file.Path, c.Job.Relative(file.Path))
	}
	relative := strings.NewReplacer(paths...)
	for _, warning := range summary.Warnings {
		c.warn(results.WarnReading, false, "%s", relative.Replace(warning))
	}
}

// labAsLogger returns the logger that is the lab sheet too, as a paired table may be, or -1.
func (c *Campaign) labAsLogger() int {
	return slices.IndexFunc(c.summaries, func(logger *tables.Summary) bool {
		return slices.ContainsFunc(logger.Files, func(f tables.FileSummary) bool {
			return slices.ContainsFunc(c.Files, func(lab results.File) bool { return lab.Role == results.LabFile && lab.SHA256 == f.SHA256 })
		})
	})
}

// refuseLabAsLogger keeps the results of composites from passing for a probe's readings, and from setting the step.
func (c *Campaign) refuseLabAsLogger() error {
	if i := c.labAsLogger(); i >= 0 && len(c.Loggers) > 1 && c.hasPeriods(i) {
		return c.Job.Errorf(job.Entry("sensors", i, "files"), "this is the lab sheet, whose other results would become inputs that no probe gives; list it under [lab] only")
	}
	return nil
}

func (c *Campaign) hasPeriods(logger int) bool {
	sampling := c.summaries[logger].Sampling
	return sampling.EndColumn != "" || sampling.DurationColumn != ""
}

// CheckNotInput refuses to let a command write over one of the job's own files.
func (c *Campaign) CheckNotInput(path string) error {
	out, err := os.Stat(path)
	for _, input := range c.paths {
		if in, inErr := os.Stat(input); err == nil && inErr == nil && os.SameFile(in, out) {
			return fmt.Errorf("%s is one of the job's own files; name another with --out", path)
		}
	}
	return nil
}
