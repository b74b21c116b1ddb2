package tables_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

var berlin = format{Timezone: "Europe/Berlin"}

func dated(stamps ...string) string { return "time,a\n" + strings.Join(stamps, ",1\n") + ",1\n" }

func TestOrderOfDayAndMonth(t *testing.T) {
	const days = "a|03-01 00:00 1|03-02 00:00 1|03-03 00:00 1"
	expect(t, format{}, days, "day first, because only that makes a regular series", dated("01/03/2024", "02/03/2024", "03/03/2024"))
	expect(t, format{}, days, "month first", dated("3/1/24", "3/2/24", "3/3/24"))
	expect(t, format{}, days, "year first", dated("24-03-01", "24-03-02", "24-03-03"))
	expect(t, format{}, "a|04-03 00:00 1|06-05 00:00 1", "custom for dates with dots", dated("03.04.2024", "05.06.2024"))
	expect(t, format{}, "a|01-01 00:05 1", "", dated("1-01-24 0:05"))
	expect(t, format{}, "a|03-04 00:00 1|03-14 00:00 1", "", dated("03/04/2024"), dated("03/14/2024"))
	for want, content := range map[string]string{
		`a.csv:2: "03/04/2024" could be 3 April or 4 March; set date_order = "dmy" or "mdy"`: dated("03/04/2024", "07/05/2024", "01/09/2024"),
		`a.csv:3: "01/14/2024" fits only the order "mdy"`:                                    dated("13/01/2024", "01/14/2024"),
	} {
		_, _, err := tables.Read(t.Context(), save(t, content), format{})
		expectError(t, err, want)
	}
}

// autumnLines returns wall-clock stamps across the change, each with its row's number after the suffix.
func autumnLines(t *testing.T, step time.Duration, suffix string) (lines []string, from time.Time) {
	t.Helper()
	zone, _ := datasets.LoadZone(berlin.Timezone)
	from = time.Date(2024, 10, 26, 22, 0, 0, 0, time.UTC).In(zone)
	text := series(from, step, int(6*time.Hour/step), time.DateTime, func(i int) string { return fmt.Sprint(suffix, ",", i) })
	return slices.Collect(strings.Lines(text)), from
}

func TestTheRepeatedHourIsToldApartByRowOrder(t *testing.T) {
	for _, step := range []time.Duration{20 * time.Minute, time.Hour} {
		lines, from := autumnLines(t, step, "")
		reversed := slices.Clone(lines)
		slices.Reverse(reversed)
		var long, filtered string
		a, _ := autumnLines(t, step, ",a")
		b, _ := autumnLines(t, step, ",b")
		for i := range a {
			long, filtered = long+a[i]+b[i], filtered+b[i]+a[i]
		}
		half := len(lines) / 2
		for name, c := range map[string]struct {
			where map[string]datasets.Cell
			files []string
		}{
			"one file":     {nil, []string{"time,a\n" + strings.Join(lines, "")}},
			"newest first": {nil, []string{"time,a\n" + strings.Join(reversed, "")}},
			"two files":    {nil, []string{"time,a\n" + strings.Join(lines[half:], ""), "time,a\n" + strings.Join(lines[:half], "")}},
			"long":         {nil, []string{"time,tag,value\n" + long}},
			"filtered":     {map[string]datasets.Cell{"line": "a"}, []string{"time,line,a\n" + filtered}},
		} {
			readings, summary := read(t, save(t, c.files...), format{Timezone: berlin.Timezone, Where: c.where})
			ok := len(readings.Times) == len(lines) && len(summary.Warnings) == 0
			for i, at := range readings.Times {
				ok = ok && at.Equal(from.Add(time.Duration(i)*step)) && readings.Rows[i][0] == float64(i)
			}
			if !ok {
				t.Errorf("%s at %s: %s %q", name, step, show(readings), summary.Warnings)
			}
		}
	}
}

func TestTheRepeatedHourSeenOnce(t *testing.T) {
	expect(t, berlin, "a|10-26 23:30 1|10-27 00:30 1|10-27 02:30 1", "comes only once", dated("2024-10-27 01:30", "2024-10-27 02:30", "2024-10-27 03:30"))
}

func TestRowsThatAreFilteredOutStillShowTheStepBack(t *testing.T) {
	f := format{Timezone: berlin.Timezone, Where: map[string]datasets.Cell{"valve": "7"}}
	expect(t, f, "a|10-27 00:10 1|10-27 01:30 4", "", "time,valve,a\n2024-10-27 02:10,7,1\n2024-10-27 02:50,1,2\n2024-10-27 02:05,2,3\n2024-10-27 02:30,7,4\n")
}

func TestTheSkippedHourIsRefused(t *testing.T) {
	content := dated("2024-03-31 01:30", "2024-03-31 02:30")
	_, _, err := tables.Read(t.Context(), save(t, content), berlin)
	expectError(t, err, `a.csv:3:|Europe/Berlin|fixed offset such as "+01:00"`)
	expect(t, format{Timezone: "+01:00"}, "a|03-31 00:30 1|03-31 01:30 1", "", content)
}
