package job

import (
	"math"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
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
