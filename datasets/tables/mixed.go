package tables

import (
	"bytes"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/names"
)

// splitAdvice names the columns that may tell apart several series in one file.
func splitAdvice(summary *Summary) string {
	var candidates []string
	for _, column := range summary.Columns {
		if len(column.Values) > 1 && column.Role != RoleStatus && column.Role != roleFilter && column.Role != roleLongForm {
			candidates = append(candidates, column.Name)
		}
	}
	if len(candidates) == 0 || 10*summary.Conflicts < summary.Readings {
		return ""
	}
	return ". If the file holds several series, set where or tag_column to a column that tells them apart: " + names.List(candidates)
}

// findSeparatingTexts marks the columns of text that tell apart rows of one time and one tag. In a
// lab sheet such rows pass for replicates, though they may be of the inflow and of the outflow.
func (l *layout) findSeparatingTexts(data []*cells.Row) {
	groups := map[string][]*cells.Row{}
	for _, row := range data {
		key := string(l.stamp.text(row)) + "\x00" + row.String(l.long.tag)
		groups[key] = append(groups[key], row)
	}
	for j, f := range l.fields {
		if !l.stamp.exists() || f.role != "" && f.role != RoleText || startsWithDigit([]byte(f.name)) || headings.IsRemark(f.name) || headings.IsReplicate(f.name) {
			continue
		}
		for _, rows := range groups {
			first := rows[0].Bytes(j)
			l.fields[j].separates = l.fields[j].separates || slices.ContainsFunc(rows, func(row *cells.Row) bool {
				return row.Cell(j).Kind == cells.Text && len(first) > 0 && !bytes.Equal(row.Bytes(j), first)
			})
		}
	}
}

// aboutMixedSeries warns of rows that may be of several places or tags.
func (w *warnings) aboutMixedSeries(s *fileSet) {
	nameless := slices.ContainsFunc(s.plan.channels, func(c datasets.Channel) bool { return headings.IsValue(c.Name) })
	for _, column := range s.verdict.columns {
		var seen []string
		recurs := false
		for _, value := range column.values() {
			seen, recurs = append(seen, value.Text), recurs || value.Rows > 1
		}
		first, text := column.members[0], column.role == RoleText
		place := headings.IsPlace(column.Name) && (text || column.role == RoleChannel)
		tag := text && first.role == "" && (nameless && !headings.IsRemark(column.Name) || recurs && headings.IsSeries(column.Name))
		replicates := text && recurs && first.separates && s.options.sampling != nil
		if len(seen) > 1 && (place || tag || replicates) {
			w.add(first.table.path, 0, "rows with %s in column %q were read as one series; if they are several, set where or tag_column to that column",
				names.List(seen), column.Name)
		}
	}
}
