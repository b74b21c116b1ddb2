package web

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// logger is one of the loggers of a model's job, with the files of a request that are its own.
type logger struct {
	sensor.Source
	number int // from 1
	plans  []*features.Plan
	paths  []string
}

// loggersOf lists the loggers of all models. Models of one job share theirs.
func loggersOf(models []*sensor.Model) (all []*logger) {
	for _, model := range models {
		sources := model.Sources
		if len(sources) == 0 {
			sources = []sensor.Source{{Format: datasets.Format{Timezone: model.Plan.Timezone}}}
		}
		for n, source := range sources {
			i := slices.IndexFunc(all, func(l *logger) bool { return l.number == n+1 && reflect.DeepEqual(l.Source, source) })
			if i < 0 {
				i, all = len(all), append(all, &logger{Source: source, number: n + 1})
			}
			all[i].plans = append(all[i].plans, model.Plan)
		}
	}
	return all
}

type fileReadings struct {
	series   []station.Series
	warnings []string
}

// readLoggers reads each file as the job read those of its logger.
func readLoggers(ctx context.Context, files []upload, loggers []*logger) (read fileReadings, err error) {
	for _, file := range files {
		owner, err := ownerOf(ctx, file, loggers)
		if err != nil {
			return read, err
		}
		owner.paths = append(owner.paths, file.path)
	}
	for _, l := range loggers {
		if len(l.paths) == 0 {
			continue
		}
		readings, summary, err := tables.Read(ctx, l.paths, l.Format)
		if err != nil {
			return read, err
		}
		read.series, read.warnings = append(read.series, l.seriesOf(readings)...), append(read.warnings, summary.Warnings...)
	}
	return read, nil
}

// ownerOf returns the logger whose channels are most like the file's.
func ownerOf(ctx context.Context, file upload, loggers []*logger) (*logger, error) {
	var owner, rival *logger
	var failure error
	best := -1.0
	for _, l := range loggers {
		if file.logger != 0 && file.logger != l.number {
			continue
		}
		scanner, err := tables.Scan(ctx, []string{file.path}, l.Format)
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		_ = scanner.Close() // only its channels are needed
		if fit := l.fit(scanner.Channels()); fit > best {
			owner, rival, best = l, nil, fit
		} else if fit == best && fit > 0 && l.plans[0] == owner.plans[0] {
			rival = l
		}
	}
	switch {
	case rival != nil:
		return nil, fmt.Errorf("%s: its channels fit loggers %d and %d alike; post it in a form field named by the number, as with curl -F %d=@FILE", file.path, owner.number, rival.number, owner.number)
	case owner == nil || best == 0 && failure != nil:
		return nil, cmp.Or(failure, fmt.Errorf("%s: there is no logger %d", file.path, file.logger))
	}
	return owner, nil
}

// fit returns the channels that the logger and a file share, as a part of all that either has.
func (l *logger) fit(channels []datasets.Channel) float64 {
	names := map[string]bool{}
	shared := 0
	for _, channel := range channels {
		if name := nameOf(channel); !names[name] {
			if names[name] = true; slices.Contains(l.Channels, name) || l.signal(name, true) != nil {
				shared++
			}
		}
	}
	return float64(shared) / float64(max(1, len(names)+max(len(l.Channels), shared)-shared))
}

// signal returns the signal of this logger, or else of another, that has a name.
func (l *logger) signal(name string, own bool) *features.Signal {
	for _, plan := range l.plans {
		for i, s := range plan.Signals {
			if (s.Logger == l.number-1) == own && (s.Column == name || s.Name == name) {
				return &plan.Signals[i]
			}
		}
	}
	return nil
}

// nameFor keeps apart the columns that two loggers name alike, so that the
// temperature in one probe never stands in for that in another.
func (l *logger) nameFor(column string) string {
	own, other := l.signal(column, true), l.signal(column, false)
	switch {
	case own != nil && other != nil:
		return own.Name
	case other != nil && slices.Contains(l.Channels, column):
		return fmt.Sprintf("%s of logger %d", column, l.number)
	}
	return column
}

func (l *logger) seriesOf(readings *datasets.Readings) []station.Series {
	var all []station.Series
	var columns [][]int
	position := map[string]int{}
	for j, channel := range readings.Channels {
		i, found := position[nameOf(channel)]
		if !found {
			i, position[nameOf(channel)] = len(all), len(all)
			all, columns = append(all, station.Series{Name: l.nameFor(nameOf(channel)), Unit: channel.Unit, Times: readings.Times}), append(columns, nil)
		}
		if columns[i] = append(columns[i], j); channel.Spectrum != "" {
			all[i].Wavelengths = append(all[i].Wavelengths, channel.Wavelength)
		}
	}
	for i := range all {
		all[i].Values = make(station.Values, 0, len(readings.Rows)*len(columns[i]))
		for _, row := range readings.Rows {
			for _, j := range columns[i] {
				all[i].Values = append(all[i].Values, row[j])
			}
		}
	}
	return all
}
