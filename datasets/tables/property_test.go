package tables_test

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/tableout"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	os.Exit(m.Run())
}

func pick[T any](t *rapid.T, label string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, label)
}

// anyReadings start on a day that cannot be a month, and with a value that shows the decimal mark.
func anyReadings(t *rapid.T) *datasets.Readings {
	channels := []datasets.Channel{{Name: "Q", Unit: "m³/h"}, {Name: "pH"}, {Name: "Trübung", Unit: "FNU"}, {Name: "NH4-N", Unit: "mg/l"}, {Name: "T", Unit: "°C"}, {Name: "UV254"}}
	r := &datasets.Readings{Channels: rapid.Permutation(channels).Draw(t, "channels")[:rapid.IntRange(1, len(channels)).Draw(t, "scalars")]}
	for j := range rapid.IntRange(0, 4).Draw(t, "wavelengths") {
		r.Channels = append(r.Channels, datasets.WavelengthChannel(datasets.DefaultSpectrum, 200+2.5*float64(j)))
	}
	at := time.Date(rapid.IntRange(1990, 2060).Draw(t, "year"), time.Month(rapid.IntRange(1, 12).Draw(t, "month")), rapid.IntRange(13, 28).Draw(t, "day"), 7, 0, 0, 0, time.UTC)
	value := rapid.OneOf(rapid.Just(math.NaN()), rapid.Float64Range(-900, 1e9), rapid.Map(rapid.IntRange(-9e5, 5e6), func(n int) float64 { return float64(n) / 1000 }))
	for range rapid.IntRange(1, 25).Draw(t, "rows") {
		r.Times, r.Rows = append(r.Times, at), append(r.Rows, rapid.SliceOfN(value, len(r.Channels), len(r.Channels)).Draw(t, "row"))
		at = at.Add(time.Duration(rapid.IntRange(1, 50000).Draw(t, "seconds")) * time.Second)
	}
	r.Rows[0][0] = 0.5
	return r
}

func anyStampWriter(t *rapid.T, separator string) func(time.Time) string {
	layouts := []string{time.RFC3339, time.DateTime, "02.01.2006 15:04:05", "2006.01.02  15:04:05", "1/2/2006 3:04:05 PM", "2-Jan-2006 15:04:05", "20060102T150405", "unix", "serial"}
	layout := pick(t, "layout", layouts...)
	return func(at time.Time) string {
		switch layout {
		case "unix":
			return strconv.FormatInt(at.Unix(), 10)
		case "serial":
			return strconv.FormatFloat(float64(at.Unix())/86400+25569, 'f', 7, 64)
		}
		return strings.ReplaceAll(at.Format(layout), separator+separator, separator)
	}
}

func anyText(t *rapid.T, r *datasets.Readings) string {
	separator, decimal := pick(t, "separator", ",", ";", "\t", "|", " "), pick(t, "decimal", ".", ",")
	quoted, stamp, missing := pick(t, "quoted", false, true), anyStampWriter(t, separator), pick(t, "missing", "NaN", "", "?", "#N/A", "-9999")
	line := func(cells ...string) string {
		for j, cell := range cells {
			if quoted || separator == "," && strings.Contains(cell, ",") || separator == " " && cell == "" {
				cells[j] = `"` + cell + `"`
			}
		}
		return strings.Join(cells, separator)
	}
	names, units := []string{pick(t, "time", "time", "Zeit", "Date/Time")}, []string{""}
	unitRow := pick(t, "unit row", false, true)
	for _, channel := range r.Channels {
		if !unitRow && channel.Unit != "" {
			channel.Name += " [" + channel.Unit + "]"
		}
		names, units = append(names, channel.Name), append(units, channel.Unit)
	}
	lines := append(pick(t, "preamble", nil, []string{"Inflow"}, []string{line("Serial", "1234"), ""}), line(names...))
	if unitRow {
		lines = append(lines, line(units...))
	}
	var rows []string
	for i, at := range r.Times {
		cells := []string{stamp(at)}
		for _, value := range r.Rows[i] {
			cells = append(cells, strings.NewReplacer(".", decimal, "NaN", missing).Replace(strconv.FormatFloat(value, 'g', -1, 64)))
		}
		rows = append(rows, line(cells...))
	}
	text := strings.Join(slices.Concat(lines, rapid.Permutation(rows).Draw(t, "order"), []string{""}), pick(t, "line end", "\n", "\r\n", "\r"))
	return must(pick[encoding.Encoding](t, "encoding", unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)).NewEncoder().String(text))
}

func readsBack(t *rapid.T, path string, want *datasets.Readings) {
	got, _, err := tables.Read(t.Context(), []string{path}, format{})
	if err != nil {
		t.Fatal(err)
	}
	if show(got) != show(want) || !slices.Equal(got.Channels, want.Channels) {
		t.Fatalf("got  %s\nwant %s", show(got), show(want))
	}
}

func TestAnyTableInAnyTextFormReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table")
	rapid.Check(t, func(rt *rapid.T) {
		readings := anyReadings(rt)
		content := anyText(rt, readings)
		rt.Logf("%q", content)
		if pick(rt, "gzip", false, false, true) {
			content = gzipped(t, content)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			rt.Fatal(err)
		}
		readsBack(rt, path, readings)
	})
}

func TestAnyTableInAWorkbookReadsBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.xlsx")
	rapid.Check(t, func(rt *rapid.T) {
		readings := anyReadings(rt)
		rows := [][]any{{"time"}}
		for _, channel := range readings.Channels {
			rows[0] = append(rows[0], channel.Name+" ["+channel.Unit+"]")
		}
		for i, at := range readings.Times {
			row := []any{at}
			for j, value := range readings.Rows[i] {
				readings.Rows[i][j], _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64) // all that a workbook holds
				row = append(row, readings.Rows[i][j])
			}
			rows = append(rows, row)
		}
		if err := os.WriteFile(path, []byte(workbook(t, rows, asItIs)), 0o600); err != nil {
			rt.Fatal(err)
		}
		readsBack(rt, path, readings)
	})
}

func TestAnyWrittenTableReadsBack(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		readings, extension := anyReadings(t), pick(t, "extension", ".csv", ".parquet", ".arrow")
		readings.Channels[0].Name = pick(t, "name", "a", "=1+1", "x,y", "<script>")
		for j := range readings.Channels {
			if extension == ".csv" {
				readings.Channels[j].Unit = ""
			}
		}
		zone, _ := datasets.LoadZone(pick(t, "zone", "", "+05:30", "America/New_York"))
		path := filepath.Join(folder, "table"+extension)
		if err := tableout.Write(path, nil, tableOf(readings, zone)); err != nil {
			t.Fatal(err)
		}
		readsBack(t, path, readings)
	})
}
