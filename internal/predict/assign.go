package predict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
)

// anySpectrum stands for a file's wavelengths, whose name comes from the format and not from the file.
const anySpectrum = "\x00spectrum"

// goodFit is the score from which a file is clearly a logger's.
const goodFit = 0.5

// logger is one of the job's loggers, with the files that belong to it now.
type logger struct {
	format  datasets.Format
	known   []string // what its channels are called, in the job's files or in the model
	usual   int      // how many channels the job's files had
	files   []string
	scanner *tables.Scanner // open on those files, or nil
}

func newLoggers(model *sensor.Model, in Input) loggers {
	count := len(model.Sources)
	for _, signal := range model.Plan.Signals {
		count = max(count, signal.Logger+1)
	}
	all := make(loggers, count)
	for n := range all {
		source := sensor.Source{Format: datasets.Format{Timezone: model.Plan.Timezone}}
		if n < len(model.Sources) {
			source = model.Sources[n]
		}
		all[n] = &logger{format: in.format(source.Format), usual: len(source.Channels), files: slices.Clone(in.Loggers[n+1])}
		for _, name := range source.Channels {
			if name == cmp.Or(source.Format.Spectrum, datasets.DefaultSpectrum) {
				name = anySpectrum
			}
			all[n].known = append(all[n].known, name)
		}
	}
	for _, signal := range model.Plan.Signals {
		if l := all[signal.Logger]; signal.IsSpectrum() {
			l.known = append(l.known, anySpectrum)
		} else {
			l.known = append(l.known, signal.Name, signal.Column)
		}
	}
	return all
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

// match is how well a file's channels fit a logger.
type match struct {
	shared []string
	score  float64 // the shared channels as a share of all that either has
}

func (l *logger) match(channels []string) match {
	m := match{shared: slices.DeleteFunc(slices.Clone(channels), func(name string) bool { return !slices.Contains(l.known, name) })}
	if n := len(m.shared); n > 0 {
		m.score = float64(n) / float64(len(channels)+max(l.usual, n)-n)
	}
	return m
}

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

// assign gives each file to the logger whose channels it has.
func (all loggers) assign(ctx context.Context, in Input) error {
	var files []probed
	best := make([]float64, len(all))
	for _, path := range in.Files {
		p, err := all.probe(ctx, path, in)
		if errors.Is(err, tables.ErrNoRows) && len(in.Files) > 1 {
			in.warnf("%s: left out, because it has no rows", path)
			continue
		} else if err != nil {
			return err
		}
		for _, n := range p.owners {
			best[n] = max(best[n], p.matches[n].score)
		}
		files = append(files, p)
	}
	for _, p := range files {
		channels := channelNames(p.channels, "wavelengths")
		if len(p.owners) == 0 {
			in.warnf("%s: left out, because no logger of the model has any of its channels: %s", p.path, names.List(channels))
		}
		for _, n := range p.owners {
			// A lab sheet with a column for pH is no file of the logger that records pH.
			if m := p.matches[n]; len(m.shared) < len(channels) && m.score < goodFit && best[n] >= goodFit {
				in.warnf("%s: left out, because other files fit logger %d far better; to use it, name it as --logger %d=%s", p.path, n+1, n+1, p.path)
			} else {
				all[n].files = append(all[n].files, p.path)
			}
		}
	}
	return nil
}

// owners returns the loggers that a file fits best. It may serve several: with
// other channels for each, or with other rows.
func (all loggers) owners(path string, matches []match) (owners []int, err error) {
	best := slices.MaxFunc(matches, func(a, b match) int { return cmp.Compare(a.score, b.score) }).score
	first := all[slices.IndexFunc(matches, func(m match) bool { return m.score == best })].format.Where
	for n, m := range matches {
		where := all[n].format.Where
		otherRows := slices.Equal(slices.Sorted(maps.Keys(where)), slices.Sorted(maps.Keys(first))) && !maps.Equal(where, first)
		if m.score == 0 || m.score < best && !otherRows {
			continue
		}
		for _, other := range owners {
			if overlap(m, matches[other]) && maps.Equal(where, all[other].format.Where) {
				return nil, fmt.Errorf("%s: its channels fit loggers %d and %d alike; name it as --logger %[2]d=%[1]s or --logger %[3]d=%[1]s", path, other+1, n+1)
			}
		}
		owners = append(owners, n)
	}
	return owners, nil
}

func overlap(a, b match) bool {
	return slices.ContainsFunc(a.shared, func(name string) bool { return slices.Contains(b.shared, name) })
}

// probed is what reading a file in the loggers' formats has shown.
type probed struct {
	path     string
	owners   []int
	matches  []match // by logger
	channels []datasets.Channel
}

// probe tries each format until the file fits a logger fully. Any format that
// reads the file speaks for all loggers, so that a file which fails in its own
// format gives that error, and is not taken for another logger's.
func (all loggers) probe(ctx context.Context, path string, in Input) (probed, error) {
	p := probed{path: path, matches: make([]match, len(all))}
	var failure error
	for n, l := range all {
		if slices.ContainsFunc(all[:n], func(other *logger) bool { return reflect.DeepEqual(other.format, l.format) }) {
			continue
		}
		scanner, err := tables.Scan(ctx, []string{path}, l.format)
		if err != nil {
			failure = cmp.Or(failure, in.explain(err, l.format))
			continue
		}
		_ = scanner.Close() // only its channels are needed
		p.channels = scanner.Channels()
		if all.improve(p.matches, channelNames(p.channels, anySpectrum)) {
			break
		}
	}
	if p.channels == nil || ctx.Err() != nil {
		return p, cmp.Or(ctx.Err(), failure)
	}
	var err error
	p.owners, err = all.owners(path, p.matches)
	return p, err
}

// improve keeps each logger's better match, and reports whether one is perfect.
func (all loggers) improve(matches []match, channels []string) (perfect bool) {
	for n, l := range all {
		if m := l.match(channels); m.score > matches[n].score {
			matches[n], perfect = m, perfect || m.score == 1
		}
	}
	return perfect
}
