package campaign

import (
	"slices"

	"github.com/softsensor/softsensor/features"
)

// Column returns the position of a scalar input among the plan's columns, or -1.
func (c *Campaign) Column(name string) int { return readingColumn(c.Columns, name) }

func readingColumn(columns []features.Column, name string) int {
	return slices.IndexFunc(columns, func(column features.Column) bool { return column.Kind == features.ColumnReading && column.Name == name })
}

// Probes returns the instruments that those inputs depend on, in the order of the plan.
func (c *Campaign) Probes(inputs ...string) []string {
	var probes []string
	for _, column := range c.Columns {
		for _, signal := range column.Needs {
			if probe := c.Plan.Signals[signal].Probe; slices.Contains(inputs, column.Source) && !slices.Contains(probes, probe) {
				probes = append(probes, probe)
			}
		}
	}
	return probes
}

// IsEmpty reports whether a signal has no valid reading in the training period.
func (c *Campaign) IsEmpty(signal string) bool {
	return slices.ContainsFunc(c.planNotes, func(n features.Note) bool { return n.Signal == signal && n.Kind == features.NoteEmpty })
}
