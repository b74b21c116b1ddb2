package loggers

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

// anySpectrum stands for a file's wavelengths, whose name comes from the format and not from the file.
const anySpectrum = "\x00spectrum"

// match is how well a file's channels fit a logger.
type match struct {
	*Logger
	shared []string
	score  float64 // the shared channels as a share of all that either has
}

func (l *Logger) match(channels []string) match {
	known := l.knownNames()
	m := match{Logger: l, shared: slices.DeleteFunc(slices.Clone(channels), func(name string) bool { return !slices.Contains(known, name) })}
	if n := len(m.shared); n > 0 {
		m.score = float64(n) / float64(len(channels)+max(len(l.source.Channels), n)-n)
	}
	return m
}

// knownNames returns what the logger's channels are called, in the job's files or in a model.
func (l *Logger) knownNames() []string {
	known := slices.Clone(l.source.Channels)
	if i := slices.Index(known, cmp.Or(l.source.Format.Spectrum, datasets.DefaultSpectrum)); i >= 0 {
		known[i] = anySpectrum
	}
	for _, model := range l.models {
		for _, signal := range model.Plan.Signals {
			switch {
			case !l.owns(signal):
			case signal.IsSpectrum():
				known = append(known, anySpectrum)
			default:
				known = append(known, signal.Name, signal.Column)
			}
		}
	}
	return known
}

func (m match) overlaps(other match) bool {
	return slices.ContainsFunc(m.shared, func(name string) bool { return slices.Contains(other.shared, name) })
}

func byScore(a, b match) int { return cmp.Compare(a.score, b.score) }

// probe tries each logger's format until the file fits one fully, and returns its
// channels and each logger's best match. Any format that reads the file speaks for
// all loggers, so that a file which fails in its own format gives that error, and
// is not taken for another logger's.
func probe(ctx context.Context, path string, candidates []*Logger) (channels []datasets.Channel, matches []match, err error) {
	for _, l := range candidates {
		matches = append(matches, match{Logger: l})
	}
	var failure error
	for n, l := range candidates {
		if slices.ContainsFunc(candidates[:n], func(other *Logger) bool { return reflect.DeepEqual(other.Format, l.Format) }) {
			continue
		}
		scanner, err := tables.Scan(ctx, []string{path}, l.Format)
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		_ = scanner.Close() // only its channels are needed
		channels = scanner.Channels()
		for i, old := range matches {
			if m := old.match(channelNames(channels, anySpectrum)); m.score > old.score {
				matches[i] = m
			}
		}
		if slices.MaxFunc(matches, byScore).score == 1 {
			break
		}
	}
	if channels == nil || ctx.Err() != nil {
		return nil, nil, cmp.Or(ctx.Err(), failure)
	}
	return channels, matches, nil
}
