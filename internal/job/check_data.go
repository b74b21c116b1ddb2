package job

import (
	"reflect"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models"
)

func (c *checker) clock() {
	c.zone = c.zoneName(c.Timezone, At("timezone"))
	c.duration(c.Step, At("step"))
	for _, day := range c.Holidays {
		_, err := time.Parse(time.DateOnly, day.String())
		c.require(err == nil, At("holidays"), `holiday %q is not a date such as "2024-12-25"`, day)
	}
}

func (c *checker) sensors() {
	c.require(len(c.Sensors) > 0, nil, `there is no logger; add [[sensors]] with files = ["..."]`)
	for i, sensor := range c.Sensors {
		c.require(len(sensor.Files) > 0, Entry("sensors", i), `this logger has no files; add files = ["..."]`)
		c.zoneName(sensor.Timezone, Entry("sensors", i, "timezone"))
		c.reading(tables.CheckFormat(sensor.Format), Entry("sensors", i))
	}
}

func (c *checker) channel(name string, channel Channel) {
	key := func(part ...string) Key { return append(At("channels", name), part...) }
	c.span(channel.Range, key("range"))
	c.span(channel.Wavelengths, key("wavelengths"))
	c.duration(channel.MaxGap, key("max_gap"))
	c.require(channel.Sensor >= 0 && channel.Sensor <= len(c.Sensors), key("sensor"), "sensor counts the [[sensors]] entries from 1 to %d", len(c.Sensors))
	c.require(within(channel.Resample, 0, 1000), key("resample"), "resample is a spacing in nm")
	c.require(within(channel.Wavelength, 0, 1e6), key("wavelength"), "wavelength is in nm")
	if channel.Role != "" {
		c.oneOf(channel.Role, key("role"), string(features.RoleFlow), string(features.RoleTemperature), string(features.RolePotassium), RoleLab, RoleNone)
	}
	if channel.Wavelength > 0 {
		c.require(reflect.DeepEqual(channel, Channel{Column: channel.Column, Wavelength: channel.Wavelength}), key("wavelength"),
			"one wavelength of a spectrum takes no key but column; set the others on the spectrum's own channel")
	}
	if e := channel.Electrode; e != nil {
		c.require(e.Points >= 0 && e.Points <= 2, key("electrode", "points"), "points is 1 (offset) or 2 (offset and slope)")
		c.require(e.Calibrate == "" || len(c.Lab.Files) > 0, key("electrode", "calibrate"), "calibrating needs a lab sheet; add [lab]")
		c.require(models.Finite(e.Offset, e.Slope, e.Selectivity), key("electrode"), "an electrode's offset, slope and selectivity must be finite")
	}
}

func (c *checker) cleaning() {
	c.duration(c.Cleaning.Window, At("cleaning", "window"))
	c.duration(c.Cleaning.MaxGap, At("cleaning", "max_gap"))
	c.require(within(c.Cleaning.Threshold, 1, 1000), At("cleaning", "threshold"), "threshold is a number of MADs from 1 to 1000")
	for _, check := range c.Cleaning.Skip {
		c.oneOf(check, At("cleaning", "skip"), SkippableChecks()...)
	}
	c.noError(c.Spectra.Validate(), At("spectra"))
	var recipes []string
	for _, recipe := range spectra.Recipes() {
		recipes = append(recipes, string(recipe))
	}
	for _, recipe := range c.Spectra.Recipes {
		c.oneOf(string(recipe), At("spectra", "recipes"), recipes...)
	}
}

// SkippableChecks returns the fault checks that a job can turn off.
func SkippableChecks() []string { return []string{"spike", "stuck", "zero", "saturated", "jump"} }

func (c *checker) lab() {
	onlyRules := c.lines.has(At("lab", "censored")) || c.lines.has(At("lab", "turnaround")) || c.lines.has(At("lab", "tolerance")) // these serve a paired table too
	c.require(len(c.Lab.Files) > 0 || !c.lines.has(At("lab")) || onlyRules, At("lab"), `the lab sheet has no files; add files = ["..."], or leave [lab] out where the targets are channels`)
	c.zoneName(c.Lab.Timezone, At("lab", "timezone"))
	c.duration(c.Lab.Composite, At("lab", "composite"))
	c.duration(c.Lab.Tolerance, At("lab", "tolerance"))
	c.duration(c.Lab.Turnaround, At("lab", "turnaround"))
	c.require(c.Lab.MinCoverage > 0 && c.Lab.MinCoverage <= 1, At("lab", "min_coverage"), "min_coverage is a share above 0 and up to 1")
	c.oneOf(c.Lab.Censored, At("lab", "censored"), CensoredDrop, CensoredHalf, CensoredLimit)
	c.reading(tables.CheckFormat(c.Lab.Format), At("lab"))
	c.reading(tables.CheckSampling(c.Lab.Sampling), At("lab"))
}

func (c *checker) campaigns() {
	for i, campaign := range c.Campaigns {
		period, err := campaign.Period(c.zone)
		if c.noError(err, Entry("campaigns", i)); err != nil {
			continue
		}
		c.require(campaign.Name != "" && period.Duration() > 0, Entry("campaigns", i), "a campaign needs a name, and a start before its end")
		overlaps := slices.ContainsFunc(c.periods, func(p datasets.Period) bool { return p.Start.Before(period.End) && period.Start.Before(p.End) })
		c.require(!overlaps, Entry("campaigns", i), "campaign %q overlaps an earlier one; train campaigns of the same time apart, and use compare", campaign.Name)
		c.periods = append(c.periods, period)
	}
	if len(c.Campaigns) > 0 && !c.lines.has(At("train", "split")) {
		c.Train.Split = SplitCampaign
	}
	c.require(c.Train.Split != SplitCampaign || len(c.Campaigns) >= 2, At("train", "split"), "leaving one campaign out needs two or more [[campaigns]], each with name, start and end")
}
