// Package inspection describes data files for the inspect command.
package inspection

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

const (
	gapFactor   = 2.5 // an interval so many times the usual one is a gap
	shownGaps   = 3
	shownValues = 5
)

// Describe says how the files were read and what they hold.
func Describe(readings *datasets.Readings, summary *tables.Summary) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, file := range summary.Files {
		fmt.Fprintf(w, "%s\n  read as\t%s\n  rows\t%s\n", file.Path, howRead(file), rowCounts(file))
	}
	if len(summary.Files) > 1 {
		fmt.Fprintf(w, "all %d files\n", len(summary.Files))
	}
	fmt.Fprintf(w, "  readings\t%d%s\n", summary.Readings, counts([]count{{summary.Repeated, "repeated"}, {summary.Conflicts, "in conflict"}}, "; rows "))
	describeTimes(w, readings.Times)
	if sampling := summary.Sampling; sampling.EndColumn != "" {
		fmt.Fprintf(w, "  periods\tfrom %q to %q\n", sampling.StartColumn, sampling.EndColumn)
	}
	for _, column := range summary.Columns {
		if column.Role != tables.RoleChannel && column.Role != tables.RoleTime {
			fmt.Fprintf(w, "  %s\t%s%s\n", column.Role, column.Name, values(column))
		}
	}
	fmt.Fprintln(w, "\n  channel\tunit\tvalues\tleast\tgreatest\tno value")
	describeChannels(w, readings, summary)
	_ = w.Flush() // a strings.Builder takes everything
	return trimLines(text.String())
}

func howRead(file tables.FileSummary) string {
	f := file.Format
	parts := []string{file.Kind}
	for _, setting := range [][2]string{
		{"encoding", f.Encoding}, {"separator", f.Separator}, {"decimal", f.Decimal}, {"sheet", f.Sheet},
		{"time_column", f.TimeColumn}, {"time_layout", f.TimeLayout}, {"date_order", f.DateOrder}, {"timezone", f.Timezone},
		{"tag_column", f.TagColumn}, {"value_column", f.ValueColumn},
	} {
		if setting[1] != "" {
			parts = append(parts, fmt.Sprintf("%s %q", setting[0], setting[1]))
		}
	}
	if f.HeaderLine > 1 {
		parts = append(parts, fmt.Sprintf("header_line %d", f.HeaderLine))
	}
	return strings.Join(parts, ", ")
}

func rowCounts(file tables.FileSummary) string {
	return strconv.Itoa(file.Rows) + counts([]count{{file.Broken, "broken"}, {file.Filtered, "filtered out"}}, ", of which ")
}

type count struct {
	n    int
	what string
}

// counts lists those that are not zero after a lead, or returns "".
func counts(all []count, lead string) string {
	var parts []string
	for _, c := range all {
		if c.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c.n, c.what))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return lead + strings.Join(parts, ", ")
}

func describeTimes(w *tabwriter.Writer, times []time.Time) {
	fmt.Fprintf(w, "  span\t%s to %s\n", times[0].Format(time.RFC3339), times[len(times)-1].Format(time.RFC3339))
	usual, regular := datasets.UsualInterval(times)
	if usual == 0 {
		return
	}
	if !regular {
		fmt.Fprintf(w, "  interval\tirregular, with a median of %s\n", length(usual))
	} else {
		fmt.Fprintf(w, "  interval\t%s\n", length(usual))
	}
	var gaps []datasets.Period
	for i := 1; i < len(times); i++ {
		if gap := (datasets.Period{Start: times[i-1], End: times[i]}); gap.Duration().Seconds() > gapFactor*usual.Seconds() || regular && gap.Duration()/2 >= usual {
			gaps = append(gaps, gap)
		}
	}
	slices.SortStableFunc(gaps, func(a, b datasets.Period) int { return cmp.Compare(b.Duration(), a.Duration()) })
	fmt.Fprintf(w, "  gaps\t%d\n", len(gaps))
	for _, gap := range gaps[:min(len(gaps), shownGaps)] {
		fmt.Fprintf(w, "  \t%s after %s\n", length(gap.Duration()), gap.Start.Format(time.RFC3339))
	}
}

func length(d time.Duration) string {
	if d >= 48*time.Hour {
		return strconv.FormatFloat(math.Round(d.Hours()/2.4)/10, 'f', -1, 64) + "d"
	}
	return datasets.Duration(d).String()
}

func values(column tables.ColumnSummary) string {
	var parts []string
	for _, value := range column.Values[:min(len(column.Values), shownValues)] {
		parts = append(parts, fmt.Sprintf("%q (%d)", value.Text, value.Rows))
	}
	if len(column.Values) > shownValues {
		parts = append(parts, "…")
	}
	if len(parts) == 0 {
		return ""
	}
	return ": " + strings.Join(parts, ", ")
}

func trimLines(text string) string {
	var trimmed strings.Builder
	for line := range strings.Lines(text) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String()
}
