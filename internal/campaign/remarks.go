package campaign

import (
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// Remarks returns a line for each note, warning and sample that was left out.
func (c *Campaign) Remarks() []string {
	lines := Lines(c.Notes, c.Warnings)
	for _, t := range c.Targets {
		lines = append(lines, Lines(nil, t.Warnings)...)
		for _, left := range t.SortedLeftOut() {
			what := "the sample at " + c.Clock(left.Start)
			if left.Count > 1 {
				what = fmt.Sprintf("%d steps from %s to %s", left.Count, c.Clock(left.Start), c.Clock(left.End))
			}
			if left.Place.File != "" {
				what += " (" + left.Place.String() + ")"
			}
			lines = append(lines, fmt.Sprintf("left out: %s, %s: %s", t.Name, what, left.Reason))
		}
	}
	return lines
}

// Lines returns notes and warnings as a terminal shows them.
func Lines(notes []string, warnings []results.Warning) []string {
	var lines []string
	for _, note := range notes {
		lines = append(lines, "note: "+note)
	}
	for _, warning := range warnings {
		lines = append(lines, "warning: "+warning.Message)
	}
	return lines
}

// noteCleaning says what the checks did to each channel, for a user who gets no report.
func (c *Campaign) noteCleaning(all []features.Counts) {
	for _, counts := range all {
		if !slices.ContainsFunc(c.Targets, func(t *Target) bool { return slices.Contains(t.Inputs, counts.Signal) }) && c.isTarget(counts.Signal) {
			continue // a target's values never pass these checks
		}
		var parts []string
		for _, count := range listCounts(counts) {
			parts = append(parts, fmt.Sprintf("%s %d", count.Kind, count.Count))
		}
		if len(parts) > 0 {
			c.Notes = append(c.Notes, fmt.Sprintf("%s has %d readings; %s", counts.Signal, counts.Readings, names.List(parts)))
		}
	}
}
