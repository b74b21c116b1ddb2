package inspection

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

// describeChannels writes a line for each scalar, and one for each spectrum.
func describeChannels(w io.Writer, readings *datasets.Readings, summary *tables.Summary) {
	columns := slices.DeleteFunc(slices.Clone(summary.Columns), func(c tables.ColumnSummary) bool { return c.Role != tables.RoleChannel })
	for from := 0; from < len(columns); {
		first, to := columns[from], from+1
		for first.Spectrum != "" && to < len(columns) && columns[to].Spectrum == first.Spectrum {
			to++
		}
		name := first.Name
		if first.Spectrum != "" {
			name = fmt.Sprintf("%s: %d wavelengths, %g to %g nm", first.Spectrum, to-from, first.Wavelength, columns[to-1].Wavelength)
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\t%s\n", name, first.Unit, extent(readings.Rows, from, to), absent(columns[from:to]))
		from = to
	}
}

// extent returns the number of values in some columns, the least and the greatest.
func extent(rows [][]float64, from, to int) string {
	n, least, greatest := 0, math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		for _, value := range row[from:to] {
			if !math.IsNaN(value) {
				n, least, greatest = n+1, min(least, value), max(greatest, value)
			}
		}
	}
	if n == 0 {
		return "0\t\t"
	}
	return fmt.Sprintf("%d\t%.7g\t%.7g", n, least, greatest)
}

func absent(columns []tables.ColumnSummary) string {
	var sum tables.ColumnSummary
	for _, column := range columns {
		sum.Empty += column.Empty
		sum.Missing += column.Missing
		sum.Censored += column.Censored
		sum.Unreadable += column.Unreadable
	}
	return counts([]count{{sum.Empty, "empty"}, {sum.Missing, "marked missing"}, {sum.Censored, "censored"}, {sum.Unreadable, "unreadable"}}, "")
}
