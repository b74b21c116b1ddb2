package tables

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/cells"
	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/stamps"
	"github.com/softsensor/softsensor/internal/units"
)

// partsAnchor finds a header with columns for year, month and day, and with any for the time of day or its parts.
func partsAnchor(sample []*cells.Row) (anchor, bool) {
	directives := [...]string{"%Y", "%m", "%d", "%H", "%M", "%S"}
	for _, row := range sample[:min(len(sample), sampledData)] {
		if row.CountNumbers() > 0 && !isWavelengthRow(row) {
			continue
		}
		var columns []int
		names := texts(row, 0)
		for part := range directives {
			j := slices.IndexFunc(names, func(name string) bool { return headings.IsPart(name, part) })
			if j < 0 || part > headings.Hour && j != columns[part-1]+1 { // elsewhere "min" is a minimum
				break
			}
			columns, names[j] = append(columns, j), ""
		}
		if len(columns) <= headings.Day {
			continue
		}
		pattern := strings.Join(directives[:len(columns)], " ")
		if j := slices.IndexFunc(names, headings.IsClock); j >= 0 && len(columns) == headings.Hour {
			if columns, pattern = append(columns, j), pattern+" %H:%M"; strings.Count(sample[len(sample)/2].String(j), ":") > 1 {
				pattern += ":%S"
			}
		}
		layout, err := stamps.NewLayout(pattern)
		return anchor{column: columns[0], layout: layout, more: columns[1:]}, err == nil
	}
	return anchor{}, false
}

// hourColumns returns column j if it holds the hours of a date, followed by any columns of minutes and seconds.
func (l *layout) hourColumns(data []*cells.Row, date timeField, j int) []int {
	f := l.fields[j]
	if date.timed || startsWithDigit([]byte(f.name)) {
		return nil
	}
	named := headings.IsClock(f.name) || isPeriodWord(f.name) ||
		headings.IsPlainlyTime(f.name) && (headings.IsStart(f.name) || headings.IsEnd(f.name)) ||
		headings.MayBeHour(f.name) && j == date.columns[0]+1 && datesRepeat(data, date)
	if scale, _, _ := units.Convert(f.unit, "h"); !named || scale != 1 && f.unit != "hh" || !holdsHours(data, j) {
		return nil
	}
	columns := []int{j}
	for part := headings.Minute; part <= headings.Second; part++ {
		if j++; j == len(l.fields) || !headings.IsPart(l.fields[j].name, part) || !holdsSixtieths(data, j) {
			break
		}
		columns = append(columns, j)
	}
	return columns
}

// holdsHours does not hold for a column of nothing but 24, which is the length of a composite.
func holdsHours(data []*cells.Row, j int) bool {
	withinDay := false
	for _, row := range data {
		hour, ok := stamps.ParseHour(row.Bytes(j))
		if !ok && row.Cell(j).Kind > cells.Missing {
			return false
		}
		withinDay = withinDay || ok && hour.Clock < day
	}
	return withinDay
}

func holdsSixtieths(data []*cells.Row, j int) bool {
	return !slices.ContainsFunc(data, func(row *cells.Row) bool {
		_, ok := sixtieths(row, j)
		return !ok && row.Cell(j).Kind > cells.Missing
	})
}

func sixtieths(row *cells.Row, j int) (time.Duration, bool) {
	n, err := strconv.Atoi(row.String(j))
	return time.Duration(n), err == nil && n >= 0 && n < 60
}

// clockOfParts reads the columns that hourColumns found.
func clockOfParts(row *cells.Row, columns []int) (stamps.Stamp, bool) {
	stamp, ok := stamps.ParseHour(row.Bytes(columns[0]))
	for i, unit := range []time.Duration{time.Minute, time.Second}[:len(columns)-1] {
		n, valid := sixtieths(row, columns[i+1])
		stamp.Clock, ok = stamp.Clock+n*unit, ok && valid
	}
	return stamp, ok && stamp.Clock <= day
}

// datesRepeat reports whether most rows have the date of the row above.
func datesRepeat(data []*cells.Row, date timeField) bool {
	repeats := 0
	for i := 1; i < len(data); i++ {
		if bytes.Equal(date.text(data[i]), date.text(data[i-1])) {
			repeats++
		}
	}
	return repeats > 0 && 2*repeats >= len(data)
}

func countDifferent(data []*cells.Row, j int) int {
	seen := map[string]bool{}
	for _, row := range data {
		seen[row.String(j)] = true
	}
	return len(seen)
}
