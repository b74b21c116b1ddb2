package station

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// Channel is a scalar or a spectrum that clients send.
type Channel struct {
	Name     string `json:"name"`
	Column   string `json:"column,omitempty"` // its logger's name for it, which clients may use too
	Unit     string `json:"unit,omitempty"`   // of values that come without one
	Spectrum bool   `json:"spectrum,omitempty"`
	fixed    bool   // the user has stated the unit
}

func (c Channel) kind() string {
	if c.Spectrum {
		return "spectrum"
	}
	return "single value"
}

// channels is a contract with the clients: it only grows, and no place or unit in it changes unasked.
type channels []Channel

// Channels returns every channel that was asked for or that a model has used, in a lasting order.
func (s *Station) Channels() []Channel {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.channels)
}

// listChannels joins those of the settings, those of earlier runs, and those of the models.
func (s *Station) listChannels(saved channels) (err error) {
	var list channels
	for _, channel := range s.settings.Channels {
		if channel.Name == "" || list.named(channel.Name) >= 0 {
			return fmt.Errorf("--channels: the name %q is empty or given twice", channel.Name)
		}
		channel.fixed = channel.Unit != ""
		list = append(list, channel)
	}
	for _, channel := range saved {
		if i := list.matching(channel.Name, channel.Column); i >= 0 {
			list[i].Unit, list[i].Spectrum = cmp.Or(list[i].Unit, channel.Unit), channel.Spectrum
		} else {
			list = append(list, channel)
		}
	}
	for _, slot := range s.slots {
		if list, err = list.with(slot.serving.model); err != nil {
			return fmt.Errorf("%s: %w", slot.file.path, err)
		}
	}
	s.channels = list
	return nil
}

// uses reports whether a model that serves, or is about to, takes a channel.
func (s *Station) uses(channel Channel) bool {
	return slices.ContainsFunc(s.Models(), func(model *sensor.Model) bool {
		return slices.ContainsFunc(model.Plan.Signals, func(signal features.Signal) bool {
			return signal.Name == channel.Name || model.Alias(signal) == channel.Name
		})
	})
}

func (c channels) named(name string) int {
	return slices.IndexFunc(c, func(channel Channel) bool { return channel.Name == name })
}

// find returns the position of the channel that a client means by a name, or -1.
func (c channels) find(name string) int {
	if i := c.named(name); i >= 0 {
		return i
	}
	return slices.IndexFunc(c, func(channel Channel) bool { return channel.Column == name })
}

// matching returns the position of the channel that feeds a signal, or -1.
func (c channels) matching(name, column string) int {
	if i := c.named(name); i >= 0 {
		return i
	}
	return c.named(column)
}

// with returns the list with the model's signals in it. Where the model takes
// another unit, nobody can tell whether the clients have changed too, so it asks.
func (c channels) with(model *sensor.Model) (channels, error) {
	c = slices.Clone(c)
	for _, signal := range model.Plan.Signals {
		column := model.Alias(signal)
		i := c.matching(signal.Name, column)
		if i < 0 {
			i, c = len(c), append(c, Channel{Name: signal.Name})
		}
		channel := &c[i]
		channel.Unit, channel.Spectrum = cmp.Or(channel.Unit, signal.Unit), signal.IsSpectrum()
		if channel.Column = column; channel.Name != signal.Name {
			channel.Column = signal.Name
		}
		if _, err := loggers.CheckUnit(signal, channel.Unit); err != nil {
			return nil, err
		}
		if _, _, err := units.Convert(channel.Unit, signal.Unit); err != nil || !channel.fixed && !sameUnit(channel.Unit, signal.Unit) {
			return nil, fmt.Errorf(`the model takes %s in %s, but the server has it in %s; start it with the unit that clients send, as in --channels "%s [%s]"`,
				signal.Name, signal.Unit, channel.Unit, channel.Name, signal.Unit)
		}
	}
	return c, nil
}

// sameUnit reports whether values need no conversion, which is also so where a unit is empty.
func sameUnit(a, b string) bool {
	scale, offset, err := units.Convert(a, b)
	return err == nil && scale == 1 && offset == 0
}

func (c channels) names() []string {
	all := make([]string, len(c))
	for i, channel := range c {
		all[i] = channel.Name
	}
	return all
}
