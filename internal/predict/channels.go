package predict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/names"
)

// checkChannels refuses files that no tier can run on, and warns of those that only a fallback can.
func (r *run) checkChannels() error {
	model := r.sensor.Model()
	found, err := r.findSignals()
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
		return fmt.Errorf("the model for %s needs %s, which no file has%s", model.Target.Name, strings.Join(missing, ", "), r.sources.offer())
	case tier > 0:
		r.warnf("no file has %s, so every estimate of %s is degraded; the fallback %s answers", strings.Join(missing, ", "), model.Target.Name, model.TierName(tier))
	case weather != nil && absent(model.Plan.Index(weather.Signal)):
		r.warnf("no file has %s, so there is no load, and no step counts as wet", describeSignal(&model.Plan.Signals[model.Plan.Index(weather.Signal)]))
	}
	return nil
}

// findSignals reports, by signal, whether a file has it. It fails where a file has one in a form that cannot be used.
func (r *run) findSignals() ([]bool, error) {
	plan := r.sensor.Model().Plan
	stream, err := features.NewStream(plan)
	if err != nil {
		return nil, err
	}
	found := make([]bool, len(plan.Signals))
	for _, s := range r.sources {
		own, err := stream.BindLogger(s.logger.Number-1, s.Channels())
		other, otherErr := stream.Bind(s.Channels())
		if err := cmp.Or(err, otherErr); err != nil {
			return nil, fmt.Errorf("%s: %w", s.logger.Files[0], err)
		}
		for _, i := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(own.Signals(), other.Signals())))) {
			found[i] = true
			if err := r.checkUnit(s, plan.Signals[i]); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

func (r *run) checkUnit(s *source, signal features.Signal) error {
	channels := s.Channels()
	called := func(name string) int {
		return slices.IndexFunc(channels, func(c datasets.Channel) bool { return c.Name == name || c.Spectrum == name })
	}
	j := called(signal.Column)
	if j < 0 {
		j = called(signal.Name)
	}
	doubt, err := loggers.CheckUnit(signal, channels[j].Unit)
	if err != nil {
		return fmt.Errorf("%s: %w", s.logger.Files[0], err)
	} else if doubt != "" {
		r.warnf("%s: %s", s.logger.Files[0], doubt)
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
func (all sources) offer() string {
	var channels []string
	for _, s := range all {
		channels = append(channels, loggers.Describe(s.Scanner.Channels())...)
	}
	if len(channels) == 0 {
		return "; add the logger's file"
	}
	return fmt.Sprintf("; add the logger's file, or rename the column. The files have %s", names.List(channels))
}
