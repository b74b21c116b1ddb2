package predict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/models/sensor"
)

// source is the rows of a logger's files.
type source struct {
	*tables.Scanner
	logger *loggers.Logger
}

// Channels hides those that would stand in for another logger's, whose file may be absent.
func (s *source) Channels() []datasets.Channel {
	channels := slices.Clone(s.Scanner.Channels())
	for j, channel := range channels {
		if s.logger.Misleads(loggers.ColumnOf(channel)) {
			channels[j] = datasets.Channel{}
		}
	}
	return channels
}

// sources are those of the loggers that have files.
type sources []*source

func openSources(ctx context.Context, model *sensor.Model, in Input) (sources, error) {
	all := loggers.Of(model)
	for _, l := range all {
		l.Format = in.format(l.Format)
	}
	naming := func(logger int, path string) string { return fmt.Sprintf("--logger %d=%s", logger, path) }
	if err := loggers.Assign(ctx, all, in.Files, loggers.User{Warn: in.Warn, Naming: naming}); err != nil {
		return nil, in.explain(err, all...)
	}
	var opened sources
	for _, l := range all {
		if len(l.Files) == 0 {
			continue
		}
		scanner, err := tables.Scan(ctx, l.Files, l.Format)
		if err != nil {
			opened.close()
			return nil, in.explain(err, l)
		}
		for _, warning := range scanner.Summary().Warnings {
			in.Warn(warning)
		}
		opened = append(opened, &source{scanner, l})
	}
	return opened, nil
}

// format returns the job's format with the user's fields in place of its own.
func (in Input) format(job datasets.Format) datasets.Format {
	if in.Detect {
		job = datasets.Format{Timezone: job.Timezone, Spectrum: job.Spectrum}
	}
	result := reflect.ValueOf(&job).Elem()
	for field, value := range reflect.ValueOf(in.Format).Fields() {
		if !value.IsZero() {
			result.FieldByIndex(field.Index).Set(value)
		}
	}
	return job
}

// explain adds to a fault in a file that the format of one of those loggers may be its cause.
func (in Input) explain(err error, tried ...*loggers.Logger) error {
	if errors.As(err, new(*tables.Error)) && slices.ContainsFunc(tried, prescribesLayout) && !in.Detect {
		return fmt.Errorf("%w. The file was read as the model's job read its own; --detect works out the format anew", err)
	}
	return err
}

func prescribesLayout(l *loggers.Logger) bool {
	f := l.Format
	return cmp.Or(f.Encoding, f.Separator, f.Decimal, f.Sheet, f.TimeColumn, f.TimeLayout, f.TagColumn) != "" || f.HeaderLine+len(f.Columns)+len(f.Where) > 0
}

func (all sources) close() {
	for _, s := range all {
		_ = s.Close() // it was only read
	}
}

// byLogger puts each source at its logger's position, with nil for those without files.
func (all sources) byLogger() (placed []features.Source) {
	for _, s := range all {
		placed = append(placed, make([]features.Source, s.logger.Number-len(placed))...)
		placed[s.logger.Number-1] = s
	}
	return placed
}
