package campaign

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/reports/results"
)

func (c *Campaign) nameChannels(context.Context) error {
	c.channels = &channels{}
	c.listColumns()
	for _, name := range c.Job.ChannelNames() {
		if err := c.describe(name, c.Job.Channels[name]); err != nil {
			return err
		}
	}
	c.separateNames()
	for _, name := range c.Job.ChannelNames() {
		if channel := c.Job.Channels[name]; channel.Wavelength > 0 {
			if err := c.addBand(name, channel.Column, channel.Wavelength, job.At("channels", name, "wavelength")); err != nil {
				return err
			}
		}
	}
	c.assignRoles()
	return c.checkInputs()
}

func (c *Campaign) listColumns() {
	for i, source := range c.Sources {
		for _, column := range source.Channels {
			first := slices.IndexFunc(c.Loggers[i].Channels, func(ch datasets.Channel) bool { return loggers.ColumnOf(ch) == column })
			channel := c.Loggers[i].Channels[first]
			c.channels.signals = append(c.channels.signals, signal{
				SignalSettings: features.SignalSettings{Name: column, Column: column, Logger: i},
				spectrum:       channel.Spectrum != "", unit: channel.Unit,
			})
		}
	}
}

func (c *Campaign) describe(name string, channel job.Channel) error {
	if channel.Wavelength > 0 {
		return nil
	}
	s, err := c.findColumn(name, channel)
	if err != nil {
		return err
	}
	if s.named { // a second channel from the same column
		c.channels.signals = append(c.channels.signals, *s)
		s = &c.channels.signals[len(c.channels.signals)-1]
	}
	if !s.spectrum && (channel.Wavelengths != nil || channel.Resample > 0) {
		return c.Job.Errorf(job.At("channels", name), "%q is no spectrum, so it has no wavelengths to choose", name)
	}
	if _, _, err := units.Convert(s.unit, channel.Unit); err != nil {
		return c.Job.Errorf(job.At("channels", name, "unit"), "%w, the files give %q in %s", err, s.Column, s.unit)
	}
	s.Name, s.named, s.role, s.raw = name, true, channel.Role, channel.Electrode != nil
	s.Probe, s.Unit, s.Range, s.MaxGap = cmp.Or(channel.Probe, name), channel.Unit, channel.Range, channel.MaxGap.Std()
	s.Wavelengths, s.Resample = channel.Wavelengths, channel.Resample
	if channel.Electrode != nil {
		return c.addElectrode(s, *channel.Electrode)
	}
	return nil
}

var trailingUnit = regexp.MustCompile(`\s*[\[(][^\[(]*[\])]$`)

func (c *Campaign) findColumn(name string, channel job.Channel) (*signal, error) {
	wanted := cmp.Or(channel.Column, name)
	var known []string
	var found []*signal
	for _, column := range []string{wanted, trailingUnit.ReplaceAllString(wanted, "")} {
		known = nil
		for i := range c.channels.signals {
			s := &c.channels.signals[i]
			if channel.Sensor > 0 && s.Logger != channel.Sensor-1 {
				continue
			}
			known = append(known, s.Column)
			if s.Column == column && !slices.ContainsFunc(found, func(f *signal) bool { return f.Logger == s.Logger }) {
				found = append(found, s)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	key := job.At("channels", name, "column")
	switch {
	case len(found) == 0:
		return nil, c.Job.Errorf(key, "no logger has a numeric column %q; %s", wanted, names.Suggest(wanted, known))
	case len(found) > 1 && !found[0].spectrum:
		return nil, c.Job.Errorf(key, "loggers %d and %d both have a column %q; say which with sensor = %[1]d", found[0].Logger+1, found[1].Logger+1, wanted)
	}
	return found[0], nil
}

// separateNames gives a column whose name is taken the number of its logger, as in "spectrum2".
func (c *Campaign) separateNames() {
	taken := map[string]bool{}
	for _, name := range c.Job.ChannelNames() {
		taken[name] = true
	}
	for i := range c.channels.signals {
		s := &c.channels.signals[i]
		if s.named {
			continue
		}
		for number := s.Logger + 1; taken[s.Name]; number++ {
			s.Name = s.Column + strconv.Itoa(number)
		}
		if taken[s.Name] = true; s.Name != s.Column {
			c.warn(results.WarnChannel, false, "The name %q is taken, so that column of logger %d is called %q.", s.Column, s.Logger+1, s.Name)
		}
	}
}

func (c *Campaign) addBand(name, spectrum string, nm float64, key job.Key) error {
	i := slices.IndexFunc(c.channels.signals, func(s signal) bool { return s.spectrum && (spectrum == "" || s.Name == spectrum) })
	if i < 0 {
		return c.Job.Errorf(key, "%q is a wavelength, but no logger has the spectrum %q", name, cmp.Or(spectrum, datasets.DefaultSpectrum))
	}
	c.channels.bands = append(c.channels.bands, features.Band{Name: name, Spectrum: c.channels.signals[i].Name, Wavelength: nm})
	return nil
}

// assignRoles gives each role to one channel: the first that the job names for it, or else the first that looks like it.
func (c *Campaign) assignRoles() {
	for _, role := range []features.Role{features.RoleFlow, features.RoleTemperature, features.RolePotassium} {
		var named, alike []*signal
		for i := range c.channels.signals {
			if s := &c.channels.signals[i]; s.role == string(role) {
				named = append(named, s)
			} else if s.role == "" && !s.spectrum && string(names.Recognise(s.channel())) == string(role) {
				alike = append(alike, s)
			}
		}
		switch {
		case len(named) > 0:
			named[0].Role = role
			for _, other := range named[1:] {
				c.warn(results.WarnChannel, false, "Only one channel can be the %s, and %q is; %q is an ordinary input.", role, named[0].Name, other.Name)
			}
		case len(alike) > 0:
			alike[0].Role = role
			c.Notes = append(c.Notes, fmt.Sprintf("%q is taken for the %s", alike[0].Name, role))
		}
	}
}

var wavelengthInput = regexp.MustCompile(`^(?i:SAC|SAK)?(\d{3,4}(\.\d+)?)$`)

// checkInputs also makes a channel of each input such as "254" or "SAC254".
func (c *Campaign) checkInputs() error {
	for _, set := range c.Job.InputSets() {
		key := job.At("inputs", set)
		for _, input := range c.Job.Inputs[set] {
			known := c.channels.inputs()
			if slices.Contains(known, input) {
				continue
			}
			if s := c.channels.signal(input); s != nil && s.role == job.RoleLab {
				return c.Job.Errorf(key, `%q has role = "lab", so it cannot be an input`, input)
			}
			match := wavelengthInput.FindStringSubmatch(strings.TrimSpace(input))
			if match == nil {
				return c.Job.Errorf(key, "there is no channel %q; %s", input, names.Suggest(input, known))
			}
			nm, _ := strconv.ParseFloat(match[1], 64) // the pattern admits only numbers
			if err := c.addBand(input, "", nm, key); err != nil {
				return err
			}
		}
	}
	if weight, known := c.Job.Lab.Weight, c.channels.inputs(); weight != "" && (!slices.Contains(known, weight) || c.channels.signalOf(weight).spectrum) {
		return c.Job.Errorf(job.At("lab", "weight"), "there is no scalar channel %q to weigh by; %s", weight, names.Suggest(weight, known))
	}
	return nil
}
