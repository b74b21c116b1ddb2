package campaign

import (
	"cmp"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
)

// channels is what the loggers' columns are called in a job.
type channels struct {
	signals    []signal
	bands      []features.Band
	electrodes []features.Electrode
}

type signal struct {
	features.SignalSettings
	spectrum bool
	unit     string // in the files
	role     string // as the job gives it
	named    bool   // under [channels]
	raw      bool   // an electrode's reading before compensation
}

func (s *signal) channel() datasets.Channel {
	return datasets.Channel{Name: s.Name, Unit: cmp.Or(s.Unit, s.unit)}
}

func (ch *channels) signal(name string) *signal {
	if i := slices.IndexFunc(ch.signals, func(s signal) bool { return s.Name == name }); i >= 0 {
		return &ch.signals[i]
	}
	return nil
}

// inputs returns the names that an input set may list.
func (ch *channels) inputs() []string {
	var inputs []string
	for _, s := range ch.signals {
		if s.role != job.RoleLab && !s.raw {
			inputs = append(inputs, s.Name)
		}
	}
	for _, band := range ch.bands {
		inputs = append(inputs, band.Name)
	}
	for _, e := range ch.electrodes {
		inputs = append(inputs, e.Name)
	}
	return inputs
}

// signalOf returns the signal that an input is made from.
func (ch *channels) signalOf(input string) *signal {
	if i := slices.IndexFunc(ch.bands, func(b features.Band) bool { return b.Name == input }); i >= 0 {
		input = ch.bands[i].Spectrum
	} else if i := slices.IndexFunc(ch.electrodes, func(e features.Electrode) bool { return e.Name == input }); i >= 0 {
		input = ch.electrodes[i].Signal
	}
	return ch.signal(input)
}
