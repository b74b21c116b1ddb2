package tables

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
)

// splitAdvice names the columns that may tell apart several series in one file.
func splitAdvice(summary *Summary) string {
	var candidates []string
	for _, column := range summary.Columns {
		if len(column.Values) > 1 && column.Role != RoleStatus && column.Role != RoleFilter && column.Role != RoleLongForm {
			candidates = append(candidates, column.Name)
		}
	}
	if len(candidates) == 0 || 10*summary.Conflicts < summary.Readings {
		return ""
	}
	return ". If the file holds several series, set where or tag_column to a column that tells them apart: " + names.List(candidates)
}

// aboutMixedSeries warns of rows that may be of several places or tags, though no two have the same stamp.
func (w *warnings) aboutMixedSeries(s *fileSet) {
	nameless := slices.ContainsFunc(s.plan.channels, func(c datasets.Channel) bool { return headings.IsValue(c.Name) })
	for _, column := range s.verdict.columns {
		var seen []string
		for _, value := range column.values() {
			seen = append(seen, value.Text)
		}
		place := headings.IsPlace(column.Name) && (column.role == RoleText || column.role == RoleChannel)
		tag := nameless && column.role == RoleText && column.members[0].role == "" && !headings.IsRemark(column.Name)
		if len(seen) > 1 && (place || tag) {
			w.add(column.members[0].table.path, 0, "rows with %s in column %q were read as one series; if they are several, set where or tag_column to that column",
				names.List(seen), column.Name)
		}
	}
}
