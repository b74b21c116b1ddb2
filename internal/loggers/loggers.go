// Package loggers gives new files to the loggers of a model's job, so that predict
// and the server read each file as the job read those of its logger.
package loggers

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

// Logger is one of a job's loggers.
type Logger struct {
	Number int // in its job, from 1
	Format datasets.Format
	Files  []string // set by Assign

	source sensor.Source
	models []*sensor.Model // whose job has it
}

// Of lists the loggers of the models, in order. Models of one job share theirs.
func Of(models ...*sensor.Model) (all []*Logger) {
	for _, model := range models {
		for n, source := range sourcesOf(model) {
			i := slices.IndexFunc(all, func(l *Logger) bool { return l.Number == n+1 && reflect.DeepEqual(l.source, source) })
			if i < 0 {
				i, all = len(all), append(all, &Logger{Number: n + 1, Format: source.Format, source: source})
			}
			all[i].models = append(all[i].models, model)
		}
	}
	return all
}

// sourcesOf makes up the sources that a model which was not trained from files lacks.
func sourcesOf(model *sensor.Model) []sensor.Source {
	sources := slices.Clone(model.Sources)
	for _, signal := range model.Plan.Signals {
		for len(sources) <= signal.Logger {
			sources = append(sources, sensor.Source{Format: datasets.Format{Timezone: model.Plan.Timezone}})
		}
	}
	return sources
}

func (l *Logger) owns(signal features.Signal) bool { return signal.Logger == l.Number-1 }

func (l *Logger) sameJob(other *Logger) bool {
	return slices.ContainsFunc(l.models, func(m *sensor.Model) bool { return slices.Contains(other.models, m) })
}

// Owns reports whether a model takes that column from this logger.
func (l *Logger) Owns(column string) bool {
	return l.anySignal(func(s features.Signal) bool { return l.owns(s) && s.Column == column })
}

// Misleads reports whether the job did not use that column of this logger, and a
// model would take it for another: the temperature in one probe for that in a second.
func (l *Logger) Misleads(column string) bool {
	return slices.Contains(l.source.Channels, column) && !l.Owns(column) &&
		l.anySignal(func(s features.Signal) bool { return s.Name == column || s.Column == column })
}

func (l *Logger) anySignal(test func(features.Signal) bool) bool {
	return slices.ContainsFunc(l.models, func(m *sensor.Model) bool { return slices.ContainsFunc(m.Plan.Signals, test) })
}

// Names returns what to call the readings of a column that it owns for sensors, which
// do not learn whose they are: the column, unless another logger has one of that name.
func (l *Logger) Names(column string) []string {
	var names []string
	for _, model := range l.models {
		for _, signal := range model.Plan.Signals {
			if l.owns(signal) && signal.Column == column {
				names = append(names, cmp.Or(model.Alias(signal), signal.Name))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// ColumnOf returns the name of the scalar or the spectrum that a channel belongs to.
func ColumnOf(channel datasets.Channel) string { return cmp.Or(channel.Spectrum, channel.Name) }

// Describe names a file's channels for a message.
func Describe(channels []datasets.Channel) []string { return channelNames(channels, "wavelengths") }

// channelNames returns the scalars' names, and one name for all wavelengths.
func channelNames(channels []datasets.Channel, spectrum string) []string {
	var all []string
	for _, channel := range channels {
		if channel.Spectrum == "" {
			all = append(all, channel.Name)
		} else if !slices.Contains(all, spectrum) {
			all = append(all, spectrum)
		}
	}
	return all
}
