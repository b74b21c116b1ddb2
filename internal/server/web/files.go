package web

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// fileReadings are the readings in a request's files, and what the reader had to say.
type fileReadings struct {
	series   []station.Series
	warnings []string
}

// readFiles reads each file as the models' jobs read those of its logger.
func readFiles(ctx context.Context, files []loggers.File, models []*sensor.Model) (read fileReadings, err error) {
	all := loggers.Of(models...)
	user := loggers.User{
		Warn:   func(warning string) { read.warnings = append(read.warnings, warning) },
		Naming: func(logger int, path string) string { return fmt.Sprintf("-F %d=@%s", logger, path) },
	}
	if err := loggers.Assign(ctx, all, files, user); err != nil {
		return read, err
	}
	var others []station.Series
	for _, l := range all {
		if len(l.Files) == 0 {
			continue
		}
		readings, summary, err := tables.Read(ctx, l.Files, l.Format)
		if err != nil {
			return read, err
		}
		own, other := nameSeries(l, seriesOf(readings))
		read.series, others = append(read.series, own...), append(others, other...)
		read.warnings = append(read.warnings, summary.Warnings...)
	}
	// As in predict, a channel comes from its own logger, or else from the first other one that has it.
	for _, series := range others {
		if !slices.ContainsFunc(read.series, func(s station.Series) bool { return s.Name == series.Name }) {
			read.series = append(read.series, series)
		}
	}
	if len(read.series) == 0 {
		return read, errors.New(strings.Join(read.warnings, "\n"))
	}
	return read, nil
}

// nameSeries names a logger's columns for the sensors, and parts those that the models take from it from the others.
func nameSeries(l *loggers.Logger, columns []station.Series) (own, others []station.Series) {
	for _, series := range columns {
		switch column := series.Name; {
		case l.Owns(column):
			for _, series.Name = range l.Names(column) {
				own = append(own, series)
			}
		case l.Misleads(column):
			series.Name = fmt.Sprintf("%s of logger %d", column, l.Number)
			others = append(others, series)
		default:
			others = append(others, series)
		}
	}
	return own, others
}

// seriesOf returns a series for each scalar and each spectrum.
func seriesOf(readings *datasets.Readings) []station.Series {
	var all []station.Series
	var columns [][]int
	position := map[string]int{}
	for j, channel := range readings.Channels {
		name := loggers.ColumnOf(channel)
		i, found := position[name]
		if !found {
			i, position[name] = len(all), len(all)
			all, columns = append(all, station.Series{Name: name, Unit: channel.Unit, Times: readings.Times}), append(columns, nil)
		}
		columns[i] = append(columns[i], j)
		if channel.Spectrum != "" {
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
