package draft

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/names"
)

const (
	sameColumns = 0.75 // the share of their columns that two files of one logger have in common
	labInterval = time.Hour
	fewerRows   = 3 // a lab sheet has at most a third of a logger's rows
)

// source is the files of one logger, lab sheet or logbook.
type source struct {
	paths    []string
	format   datasets.Format
	summary  *tables.Summary // of its largest file
	channels []channel
	rows     int
	interval time.Duration
	regular  bool
	rare     bool // on average, its rows are as far apart as samples
}

// channel is a scalar or a whole spectrum.
type channel struct {
	datasets.Channel
	column   string
	quantity names.Quantity
	values   int
	varies   bool
}

func (c channel) isSpectrum() bool { return c.Spectrum != "" }

func (c channel) isLabValue() bool { return c.quantity.IsLab() }

// readSources reads each file, and joins those with nearly the same columns.
func readSources(ctx context.Context, paths []string, format datasets.Format) ([]*source, error) {
	var sources []*source
	unread := map[string]error{}
	for _, path := range paths {
		s, err := readSource(ctx, path, format)
		if err != nil {
			unread[path] = err
			continue
		}
		if i := slices.IndexFunc(sources, s.belongsTo); i >= 0 {
			sources[i].join(s)
		} else {
			sources = append(sources, s)
		}
	}
	for _, path := range paths {
		if err := unread[path]; err != nil && (len(sources) == 0 || !mostAlike(sources, path).adopt(ctx, path)) {
			return nil, err
		}
	}
	return sources, nil
}

// mostAlike returns the source whose first file begins most like that one.
func mostAlike(sources []*source, path string) *source {
	own := head(path)
	shared := func(s *source) (n int) {
		for other := head(s.paths[0]); n < min(len(own), len(other)) && own[n] == other[n]; {
			n++
		}
		return n
	}
	return slices.MaxFunc(sources, func(a, b *source) int { return shared(a) - shared(b) })
}

// head returns the start of a file, or as much of it as can be read.
func head(path string) []byte {
	const length = 4096
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, length))
	return start
}

// adopt takes a file of its kind that can be read only among others: one with
// just a header, or with too few dates to show their order.
func (s *source) adopt(ctx context.Context, path string) bool {
	if filepath.Ext(path) != filepath.Ext(s.paths[0]) {
		return false
	}
	readings, _, err := tables.Read(ctx, []string{s.paths[0], path}, s.format)
	if err != nil || slices.ContainsFunc(readings.Channels, func(c datasets.Channel) bool { return s.channel(loggers.ColumnOf(c)) == nil }) {
		return false
	}
	s.paths = append(s.paths, path)
	return true
}

// readSource drops the flags for a file that they do not suit, since they are mostly meant for one of several.
func readSource(ctx context.Context, path string, format datasets.Format) (*source, error) {
	s, err := readAs(ctx, path, format)
	if plain := (datasets.Format{Timezone: format.Timezone}); err != nil && !reflect.DeepEqual(format, plain) {
		if s, plainErr := readAs(ctx, path, plain); plainErr == nil {
			return s, nil
		}
	}
	return s, err
}

func readAs(ctx context.Context, path string, format datasets.Format) (*source, error) {
	s := &source{paths: []string{path}, format: format}
	readings, summary, err := tables.Read(ctx, s.paths, format)
	if err != nil {
		return s.asLogbook(ctx, err)
	}
	s.summary, s.rows = summary, len(readings.Times)
	s.interval, s.regular = datasets.UsualInterval(readings.Times)
	s.rare = s.rows > 0 && readings.Times[s.rows-1].Sub(readings.Times[0]) >= time.Duration(s.rows-1)*labInterval
	for j, read := range readings.Channels {
		c := channel{Channel: read, column: loggers.ColumnOf(read)}
		if c.isSpectrum() {
			c.Name, c.values, c.varies = c.column, s.rows, true
		} else {
			values := slices.DeleteFunc(readings.Column(j), math.IsNaN)
			c.quantity, c.values, c.varies = names.Recognise(read), len(values), len(values) > 0 && slices.Min(values) < slices.Max(values)
		}
		if s.channel(c.column) == nil {
			s.channels = append(s.channels, c)
		}
	}
	return s, nil
}

// asLogbook accepts a file without readings where it lists periods, and otherwise returns the reader's error.
func (s *source) asLogbook(ctx context.Context, readErr error) (*source, error) {
	var err error
	if _, s.summary, err = tables.ReadLab(ctx, s.paths, s.format, datasets.Sampling{}); err != nil || !s.hasPeriods() {
		return nil, cmp.Or(ctx.Err(), readErr)
	}
	return s, nil
}

func (s *source) channel(column string) *channel {
	if i := slices.IndexFunc(s.channels, func(c channel) bool { return c.column == column }); i >= 0 {
		return &s.channels[i]
	}
	return nil
}

func (s *source) belongsTo(other *source) bool {
	common := 0
	for _, c := range s.channels {
		if other.channel(c.column) != nil {
			common++
		}
	}
	alike := float64(common) >= sameColumns*float64(max(len(s.channels), len(other.channels)))
	// A lab sheet and a probe may both have one column, NH4-N.
	samePace := min(s.rows, other.rows) < 3 || (s.interval < labInterval) == (other.interval < labInterval) || s.hasSpectrum()
	return alike && samePace && s.hasPeriods() == other.hasPeriods() && reflect.DeepEqual(s.format, other.format)
}

func (s *source) join(other *source) {
	s.paths = append(s.paths, other.paths...)
	if other.rows > s.summary.Readings {
		s.summary, s.interval, s.regular, s.rare = other.summary, other.interval, other.regular, other.rare
	}
	s.rows += other.rows
	for _, c := range other.channels {
		if own := s.channel(c.column); own != nil {
			own.values, own.varies = own.values+c.values, own.varies || c.varies
		} else {
			s.channels = append(s.channels, c)
		}
	}
}

func (s *source) hasSpectrum() bool { return slices.ContainsFunc(s.channels, channel.isSpectrum) }

func (s *source) hasPeriods() bool {
	return s.summary.Sampling.EndColumn != "" || s.summary.Sampling.DurationColumn != ""
}

func (s *source) hasLabValues() bool {
	return slices.ContainsFunc(s.channels, channel.isLabValue) || slices.ContainsFunc(s.summary.Columns, func(c tables.ColumnSummary) bool { return c.Censored > 0 })
}

// isSparse reports whether the rows are as far apart, or as uneven, as samples are.
func (s *source) isSparse() bool { return !s.regular || s.interval >= labInterval }

// files is the sources by what they are.
type files struct{ loggers, labs, logbooks []*source }

func classify(sources []*source) (files, error) {
	var f files
	mostRows := 0
	for _, s := range sources {
		mostRows = max(mostRows, s.rows)
	}
	anyLabValues := slices.ContainsFunc(sources, func(s *source) bool { return !s.hasSpectrum() && s.isSparse() && s.hasLabValues() })
	for _, s := range sources {
		fewer := fewerRows*s.rows <= mostRows
		otherWithout := slices.ContainsFunc(sources, func(o *source) bool { return o != s && (o.hasSpectrum() || !o.hasLabValues() && !o.hasPeriods()) })
		switch {
		case s.isPlainlyLogger(fewer):
			f.loggers = append(f.loggers, s)
		case s.hasPeriods() && !s.hasLabValues() && (anyLabValues || !s.measures()):
			f.logbooks = append(f.logbooks, s)
		case len(sources) == 1 || s.hasSpectrum():
			f.loggers = append(f.loggers, s)
		case s.hasPeriods(), s.isSparse() && s.hasLabValues() && (fewer || otherWithout), !anyLabValues && !s.regular && s.rare:
			f.labs = append(f.labs, s)
		default:
			f.loggers = append(f.loggers, s)
		}
	}
	if len(f.loggers) == 0 && len(f.labs) == 1 { // a paired table beside a logbook
		f.loggers, f.labs = f.labs, nil
	}
	if len(f.loggers) == 0 {
		return f, errors.New("none of these files looks like a logger's; give the files with the probes' readings as well")
	}
	return f, nil
}

// isPlainlyLogger holds for rows with a start and an end that are regular and have
// at most one mark of a lab sheet: few rows, long steps or lab values.
func (s *source) isPlainlyLogger(fewRows bool) bool {
	marks := slices.DeleteFunc([]bool{fewRows, s.isSparse(), s.hasLabValues()}, func(mark bool) bool { return !mark })
	return s.hasPeriods() && s.regular && s.measures() && len(marks) <= 1
}

// measures reports whether any column holds more than a counter or a flag.
func (s *source) measures() bool {
	return slices.ContainsFunc(s.channels, func(c channel) bool { return c.varies && c.quantity != names.Housekeeping })
}
