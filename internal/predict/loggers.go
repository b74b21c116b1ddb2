package predict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models/sensor"
)

// loggers are those of the model's job, in its order.
type loggers []*logger

func openLoggers(ctx context.Context, model *sensor.Model, in Input) (loggers, error) {
	all := newLoggers(model, in)
	for n := range in.Loggers {
		if n < 1 || n > len(all) {
			return nil, fmt.Errorf("there is no logger %d; the model has %d, which inspect lists", n, len(all))
		}
	}
	if len(all) == 1 {
		all[0].files = append(all[0].files, in.Files...)
	} else if err := all.assign(ctx, in); err != nil {
		return nil, err
	}
	for _, l := range all {
		if err := l.open(ctx, in); err != nil {
			all.close()
			return nil, err
		}
	}
	return all, nil
}

func (l *logger) open(ctx context.Context, in Input) (err error) {
	if len(l.files) == 0 {
		return nil
	}
	l.scanner, err = tables.Scan(ctx, l.files, l.format)
	if err != nil {
		return in.explain(err, l.format)
	}
	for _, warning := range l.scanner.Summary().Warnings {
		in.Warn(warning)
	}
	return nil
}

// explain adds to a fault in a file that the job's format may be its cause.
func (in Input) explain(err error, format datasets.Format) error {
	if errors.As(err, new(*tables.Error)) && prescribesLayout(format) && !in.Detect {
		return fmt.Errorf("%w. The file was read as the model's job read its own; --detect works out the format anew", err)
	}
	return err
}

func prescribesLayout(f datasets.Format) bool {
	return cmp.Or(f.Encoding, f.Separator, f.Decimal, f.Sheet, f.TimeColumn, f.TimeLayout, f.TagColumn) != "" || f.HeaderLine+len(f.Columns)+len(f.Where) > 0
}

func (all loggers) close() {
	for _, l := range all {
		if l.scanner != nil {
			_ = l.scanner.Close() // it was only read
		}
	}
}

// source is a logger's rows, with some channels hidden.
type source struct {
	*tables.Scanner
	channels []datasets.Channel
}

func (s source) Channels() []datasets.Channel { return s.channels }

// sources returns the open files by logger. They hide the channels that the job
// saw in a logger and the model does not use, so that the temperature in one
// probe never stands in for that of another whose file is absent.
func (all loggers) sources(model *sensor.Model) []features.Source {
	sources := make([]features.Source, len(all))
	for n, l := range all {
		if l.scanner == nil {
			continue
		}
		channels := slices.Clone(l.scanner.Channels())
		for j, channel := range channels {
			name := cmp.Or(channel.Spectrum, channel.Name)
			used := slices.ContainsFunc(model.Plan.Signals, func(s features.Signal) bool { return s.Logger == n && s.Column == name })
			if !used && n < len(model.Sources) && slices.Contains(model.Sources[n].Channels, name) {
				channels[j] = datasets.Channel{}
			}
		}
		sources[n] = source{l.scanner, channels}
	}
	return sources
}

// found reports, by signal, whether a file has it. It fails where a file has one in a form that cannot be used.
func (all loggers) found(model *sensor.Model) ([]bool, error) {
	stream, err := features.NewStream(model.Plan)
	if err != nil {
		return nil, err
	}
	found := make([]bool, len(model.Plan.Signals))
	for n, source := range all.sources(model) {
		if source == nil {
			continue
		}
		own, err := stream.BindLogger(n, source.Channels())
		other, otherErr := stream.Bind(source.Channels())
		if err := cmp.Or(err, otherErr); err != nil {
			return nil, fmt.Errorf("%s: %w", all[n].files[0], err)
		}
		for _, i := range slices.Concat(own.Signals(), other.Signals()) {
			found[i] = true
		}
	}
	return found, nil
}

// checkChannels refuses files that no tier can run on, and warns of those that only a fallback can.
func (r *run) checkChannels() error {
	model := r.sensor.Model()
	found, err := r.loggers.found(model)
	if err != nil {
		return err
	}
	absent := func(i int) bool { return !found[i] }
	tier := 0
	for tier < len(model.Tiers) && slices.ContainsFunc(r.sensor.Needs(tier), absent) {
		tier++
	}
	var missing []string
	for _, i := range r.sensor.Needs(0) {
		if absent(i) {
			missing = append(missing, describeSignal(&model.Plan.Signals[i]))
		}
	}
	switch weather := model.Plan.Weather; {
	case tier == len(model.Tiers):
		return fmt.Errorf("the model for %s needs %s, which no file has%s", model.Target.Name, strings.Join(missing, ", "), r.loggers.offer())
	case tier > 0:
		r.warnf("no file has %s, so every estimate of %s is degraded; the fallback %s answers", strings.Join(missing, ", "), model.Target.Name, TierName(model, tier))
	case weather != nil && absent(model.Plan.Index(weather.Signal)):
		r.warnf("no file has %s, so there is no load, and no step counts as wet", describeSignal(&model.Plan.Signals[model.Plan.Index(weather.Signal)]))
	}
	return nil
}

func describeSignal(signal *features.Signal) string {
	switch {
	case signal.IsSpectrum():
		return fmt.Sprintf("%q (%s)", signal.Name, span(signal.Wavelengths))
	case signal.Column != signal.Name:
		return fmt.Sprintf("%q (column %q)", signal.Name, signal.Column)
	}
	return fmt.Sprintf("%q", signal.Name)
}

func span(wavelengths []float64) string {
	return fmt.Sprintf("%g to %g nm", wavelengths[0], wavelengths[len(wavelengths)-1])
}

// offer ends a message about missing channels with those that there are.
func (all loggers) offer() string {
	var channels []string
	for _, l := range all {
		if l.scanner != nil {
			channels = append(channels, channelNames(l.scanner.Channels(), "wavelengths")...)
		}
	}
	if len(channels) == 0 {
		return "; add the logger's file"
	}
	return fmt.Sprintf("; add the logger's file, or rename the column. The files have %s", names.List(channels))
}
