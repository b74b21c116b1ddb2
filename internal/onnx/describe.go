package onnx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/softsensor/softsensor/features"
)

// Description lists the inputs and outputs, and says what the graph leaves to its caller.
func (f *File) Description() string {
	var text strings.Builder
	origin := f.model.Origin
	fmt.Fprintf(&text, "%s, by %s on the inputs %q.\n", withUnit(f.model.Target.Name, f.model.Target.Unit), origin.Method, origin.Inputs)
	if origin.Simulated {
		text.WriteString("It was trained on simulated data: do not use it at a plant.\n")
	}
	readings := slices.DeleteFunc(slices.Clone(f.Inputs), func(p Port) bool { return p.Stateful })
	stateful := slices.DeleteFunc(slices.Clone(f.Inputs), func(p Port) bool { return !p.Stateful })
	heading := "Inputs, each a cleaned reading:"
	if step := f.model.Plan.Step; step > 0 {
		heading = fmt.Sprintf("Inputs, each the mean of the cleaned readings in a step of %s:", step)
	}
	list(&text, heading, readings)
	list(&text, "The graph has no memory and no clock, so you must also compute these inputs:", stateful)
	list(&text, "Outputs:", f.Outputs)
	text.WriteString(`
Outside the graph, and left to you (predict, serve and the Go library do all this):
  cleaning      spikes and stuck, dead or saturated probes pass as readings
  fallbacks     a missing input gives no estimate
  lab feedback  no correction of drift, and no drift alarm
`)
	if f.hasTrees {
		fmt.Fprintf(&text, "\nThe trees need a runtime with operator set %d of %s.\n", treeOpset, treeDomain)
	}
	return text.String()
}

func list(text *strings.Builder, heading string, ports []Port) {
	if len(ports) == 0 {
		return
	}
	typeNames := map[elementType]string{doubleType: "double", int64Type: "int64", boolType: "bool"}
	fmt.Fprintf(text, "\n%s\n", heading)
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, p := range ports {
		fmt.Fprintf(table, "  %s\t%s[batch, %d]\t%s\n", p.Name, typeNames[p.element], p.Width, p.Meaning)
	}
	_ = table.Flush() // a strings.Builder does not fail
}

func withUnit(name, unit string) string {
	if unit == "" || unit == name {
		return name
	}
	return name + " in " + unit
}

func describeSignal(s *features.Signal) string {
	text := withUnit(s.Column, s.Unit)
	if n := len(s.Wavelengths); n > 0 {
		text += fmt.Sprintf(", %g to %g nm (the metadata list the wavelengths)", s.Wavelengths[0], s.Wavelengths[n-1])
	}
	if s.Min != nil {
		text += fmt.Sprintf(", at least %g", *s.Min)
	}
	if s.Max != nil {
		text += fmt.Sprintf(", at most %g", *s.Max)
	}
	if s.Checks.MaxMagnitude > 0 {
		text += fmt.Sprintf(", with a level within ±%.4g", s.Checks.MaxMagnitude)
	}
	return text
}

// describeState takes the part of the column's name after the colon as its term.
func describeState(plan *features.Plan, c features.Column, term string) string {
	zone := cmp.Or(plan.Timezone, "UTC")
	switch {
	case c.Kind == features.ColumnHistory:
		return fmt.Sprintf("exponential mean of %s, with a time constant of %s", withUnit(c.Source, c.Unit), strings.TrimPrefix(term, "mean_"))
	case c.Kind == features.ColumnDilution && term == "rain":
		return fmt.Sprintf("rain state from 0 to 1, for a dry-weather maximum of %s = %g", c.Source, plan.Weather.DryMax)
	case c.Kind == features.ColumnClock && term == "day_off":
		return "1 on a Saturday, a Sunday or a holiday in " + zone + ", else 0"
	case c.Kind == features.ColumnClock && (strings.HasPrefix(term, "sin") || strings.HasPrefix(term, "cos")):
		return fmt.Sprintf("%s(%s·2π·h/24), where h is the time of day in hours in %s", term[:3], term[3:], zone)
	}
	return withUnit(c.Name, c.Unit)
}
