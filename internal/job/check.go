package job

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
)

const (
	maxRuns    = 10_000
	minThin    = 100
	maxClasses = 20
	maxBands   = 100
)

// checker collects every mistake, so that one pass over the file mends them all.
type checker struct {
	*Job
	mistakes []error
}

func (j *Job) check() error {
	c := &checker{Job: j}
	c.clock()
	c.sensors()
	for _, name := range j.ChannelNames() {
		c.channel(name, j.Channels[name])
	}
	c.cleaning()
	c.lab()
	c.targets()
	c.inputs()
	c.campaigns()
	c.train()
	c.grids()
	return errors.Join(c.mistakes...)
}

func (c *checker) require(ok bool, key Key, format string, args ...any) {
	if !ok {
		c.mistakes = append(c.mistakes, c.Errorf(key, format, args...))
	}
}

func (c *checker) noError(err error, key Key) { c.require(err == nil, key, "%w", err) }

func (c *checker) oneOf(value string, key Key, known ...string) {
	c.require(slices.Contains(known, value), key, "%s cannot be %q; %s", key[len(key)-1], value, names.Suggest(value, known))
}

func (c *checker) duration(d datasets.Duration, key Key) {
	c.require(d == 0 || d.Std() >= time.Second, key, `%s must be a second or more, written with its unit, as in "3m"`, key[len(key)-1])
}

func (c *checker) span(ends []float64, key Key) {
	c.require(ends == nil || len(ends) == 2 && ends[0] < ends[1] && models.Finite(ends...), key, "%s takes two finite numbers, the lower first", key[len(key)-1])
}

func (c *checker) zoneName(name string, key Key) *time.Location {
	zone, err := datasets.LoadZone(name)
	if c.noError(err, key); err != nil {
		return time.UTC
	}
	return zone
}

// reading gives the reader's objection the line of the setting that it names.
func (c *checker) reading(err error, table Key) {
	if fault, found := errors.AsType[*tables.Error](err); found {
		c.require(false, append(table, fault.Setting), "%s", fault.Message)
	}
}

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
	if e := channel.Electrode; e != nil {
		c.require(channel.Wavelength == 0, key("wavelength"), "a channel is a wavelength or an electrode, not both")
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
	onlyRules := c.lines[At("lab", "censored").id()]+c.lines[At("lab", "turnaround").id()]+c.lines[At("lab", "tolerance").id()] > 0 // these serve a paired table too
	c.require(len(c.Lab.Files) > 0 || c.lines.of(At("lab")) == 0 || onlyRules, At("lab"), `the lab sheet has no files; add files = ["..."], or leave [lab] out where the targets are channels`)
	c.zoneName(c.Lab.Timezone, At("lab", "timezone"))
	c.duration(c.Lab.Composite, At("lab", "composite"))
	c.duration(c.Lab.Tolerance, At("lab", "tolerance"))
	c.duration(c.Lab.Turnaround, At("lab", "turnaround"))
	c.require(c.Lab.MinCoverage > 0 && c.Lab.MinCoverage <= 1, At("lab", "min_coverage"), "min_coverage is a share above 0 and up to 1")
	c.oneOf(c.Lab.Censored, At("lab", "censored"), CensoredDrop, CensoredHalf, CensoredLimit)
	c.reading(tables.CheckFormat(c.Lab.Format), At("lab"))
	c.reading(tables.CheckSampling(c.Lab.Sampling), At("lab"))
}

func (c *checker) targets() {
	c.require(len(c.Targets) > 0, nil, `there is nothing to estimate; add [[targets]] with name = "COD"`)
	for i, target := range c.Targets {
		c.require(target.Name != "", Entry("targets", i), "this target has no name")
		repeated := slices.ContainsFunc(c.Targets[:i], func(t Target) bool { return t.Name == target.Name })
		c.require(!repeated, Entry("targets", i, "name"), "target %q is listed twice", target.Name)
		rising := slices.IsSorted(target.Classes) && len(slices.Compact(slices.Clone(target.Classes))) == len(target.Classes)
		c.require(rising && models.Finite(target.Classes...) && len(target.Classes) < maxClasses, Entry("targets", i, "classes"),
			"classes lists the edges between at most %d classes, in rising order", maxClasses)
		if target.Choose != "" {
			c.oneOf(target.Choose, Entry("targets", i, "choose"), c.candidates()...)
		}
	}
}

func (c *checker) candidates() []string {
	sets := c.InputSets()
	if len(sets) == 0 {
		sets = []string{AllInputs}
	}
	if c.Train.Select {
		sets = append(sets, Selected)
	}
	var candidates []string
	for _, set := range sets {
		for _, method := range c.Train.Methods {
			candidates = append(candidates, set+"/"+method)
		}
	}
	return candidates
}

func (c *checker) inputs() {
	for _, name := range c.InputSets() {
		c.require(len(c.Inputs[name]) > 0, At("inputs", name), "input set %q is empty", name)
		c.require(name != Selected || !c.Train.Select, At("inputs", name), "%q is the set that elimination finds; give this one another name", name)
	}
	for _, probe := range inFileOrder(c.lines, "prices", c.Prices) {
		c.require(within(c.Prices[probe], 0, 1e15), At("prices", probe), "the price of %q must be zero or more", probe)
	}
	if c.Selection.By != "" {
		c.oneOf(c.Selection.By, At("selection", "by"), ByChannel, ByProbe, ByBand)
	}
	c.oneOf(c.Selection.Method, At("selection", "method"), methodNames(func(m methods.Method) bool { return !m.Classifies })...)
	c.require(c.Selection.Bands >= 2 && c.Selection.Bands <= maxBands, At("selection", "bands"), "bands is a number from 2 to %d", maxBands)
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
	if len(c.Campaigns) > 0 && c.lines[At("train", "split").id()] == 0 {
		c.Train.Split = SplitCampaign
	}
	c.require(c.Train.Split != SplitCampaign || len(c.Campaigns) >= 2, At("train", "split"), "leaving one campaign out needs two or more [[campaigns]], each with name, start and end")
}

// Period returns the campaign's time.
func (c Campaign) Period(zone *time.Location) (datasets.Period, error) {
	start, err := c.Start.Time(zone)
	if err != nil {
		return datasets.Period{}, err
	}
	end, err := c.End.Time(zone)
	return datasets.Period{Start: start, End: end}, err
}

func (c *checker) train() {
	t := &c.Train
	c.require(len(t.Methods) > 0, At("train", "methods"), "methods is empty; leave it out to compare all")
	for i, name := range t.Methods {
		c.oneOf(name, At("train", "methods"), append(methodNames(func(methods.Method) bool { return true }), evaluation.Blend)...)
		c.require(!slices.Contains(t.Methods[:i], name), At("train", "methods"), "method %q is listed twice", name)
	}
	c.require(t.Runs >= 1 && t.Runs <= maxRuns, At("train", "runs"), "runs is a number from 1 to %d", maxRuns)
	if share, isShare := t.Test.Share(); isShare {
		c.require(share > 0 && share < 1, At("train", "test"), "test is a share between 0 and 1, such as 0.3, or the time at which the test period starts")
	} else {
		_, err := t.Test.Time(c.zone)
		c.noError(err, At("train", "test"))
	}
	c.oneOf(t.Split, At("train", "split"), SplitBlocked, SplitRandom, SplitCampaign)
	c.oneOf(t.Features, At("train", "features"), FeaturesAuto, FeaturesPlain)
	c.duration(t.Block, At("train", "block"))
	c.require(within(t.Level, 0.5, 0.999), At("train", "level"), "level is a share from 0.5 to 0.999, such as 0.9")
	c.require(t.Thin == 0 || t.Thin >= minThin, At("train", "thin"), "thin is 0, for all rows, or at least %d", minThin)
}

func methodNames(keep func(methods.Method) bool) []string {
	var all []string
	for _, method := range methods.All() {
		if keep(method) {
			all = append(all, method.Name)
		}
	}
	return all
}

func (c *checker) grids() {
	for _, name := range inFileOrder(c.lines, "methods", c.Methods) {
		method, known := methods.Find(name)
		if !known || method.Grid == nil {
			tunable := methodNames(func(m methods.Method) bool { return m.Grid != nil })
			c.require(false, At("methods", name), "%q is no method with settings; %s", name, names.Suggest(name, tunable))
			continue
		}
		c.grid(method, c.Methods[name])
	}
}

func (c *checker) grid(method methods.Method, grid Grid) {
	var known []string
	for _, axis := range method.Axes(methods.Shape{Rows: 2, Inputs: 1}) {
		known = append(known, string(axis.Setting))
	}
	given := map[string]Numbers{}
	for setting, values := range grid {
		given[string(setting)] = values
	}
	for _, name := range inFileOrder(c.lines, "methods", given) {
		key := At("methods", method.Name, name)
		if !slices.Contains(known, name) {
			c.require(false, key, "unknown key %q under [methods.%s]; the nearest known key is %q (it takes %s)", name, method.Name, names.Nearest(name, known), strings.Join(known, ", "))
			continue
		}
		most, whole := methods.Setting(name).Limit()
		kind := "number"
		if whole {
			kind = "whole number"
		}
		bad := slices.ContainsFunc(given[name], func(v float64) bool {
			return !(v > 0 && v <= most) && (v != 0 || name != string(methods.Epsilon)) || whole && v != math.Trunc(v)
		})
		c.require(len(given[name]) > 0 && !bad, key, "%s takes a %s above 0 and up to %g, or a list of them", name, kind, most)
	}
}

func within(value, low, high float64) bool { return value >= low && value <= high }
