package tables_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
)

var start = time.Date(2024, 1, 31, 10, 0, 0, 0, time.UTC)

type format = datasets.Format

// save writes each content to a file of its own: a.csv, b.csv and so on.
func save(tb testing.TB, contents ...string) (paths []string) {
	tb.Helper()
	folder := tb.TempDir()
	for i, content := range contents {
		paths = append(paths, filepath.Join(folder, string(rune('a'+i))+".csv"))
		if err := os.WriteFile(paths[i], []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return paths
}

// show writes readings as "a [unit],b|01-31 10:00 1 2|...", in UTC.
func show(r *datasets.Readings) string {
	var names []string
	for _, channel := range r.Channels {
		names = append(names, strings.TrimSuffix(channel.Name+" ["+channel.Unit+"]", " []"))
	}
	lines := []string{strings.Join(names, ",")}
	for i, at := range r.Times {
		stamp := strings.TrimSuffix(strings.TrimPrefix(at.UTC().Format("2006-01-02 15:04:05.999"), "2024-"), ":00")
		lines = append(lines, stamp+" "+strings.Trim(fmt.Sprint(r.Rows[i]), "[]"))
	}
	return strings.Join(lines, "|")
}

// read also checks that Scan gives what Read does.
func read(tb testing.TB, paths []string, f format) (*datasets.Readings, *tables.Summary) {
	tb.Helper()
	readings, summary, err := tables.Read(tb.Context(), paths, f)
	if err != nil {
		tb.Fatal(err)
	}
	scanner, err := tables.Scan(tb.Context(), paths, f)
	if err != nil {
		tb.Fatal(err)
	}
	defer scanner.Close()
	scanned := &datasets.Readings{Channels: scanner.Channels()}
	for scanner.Next() {
		scanned.Times, scanned.Rows = append(scanned.Times, scanner.Time()), append(scanned.Rows, append([]float64{}, scanner.Row()...))
	}
	if scanner.Err() != nil || show(scanned) != show(readings) || !reflect.DeepEqual(scanner.Summary(), summary) {
		tb.Errorf("Scan differs from Read: %v\n%.300s\n%.300s", scanner.Err(), show(scanned), show(readings))
	}
	return readings, summary
}

// expect reads files, and wants a warning with each part of warnings, which "|" separates, and no other.
func expect(t *testing.T, f format, want, warnings string, contents ...string) *tables.Summary {
	t.Helper()
	readings, summary := read(t, save(t, contents...), f)
	if got := show(readings); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	expectWarnings(t, summary, warnings)
	return summary
}

func expectWarnings(t *testing.T, summary *tables.Summary, warnings string) {
	t.Helper()
	parts := strings.FieldsFunc(warnings, func(r rune) bool { return r == '|' })
	ok := len(parts) == len(summary.Warnings)
	for _, part := range parts {
		ok = ok && strings.Contains(strings.Join(summary.Warnings, "\n"), part)
	}
	if !ok {
		t.Errorf("warnings %q, want %q", summary.Warnings, parts)
	}
}

func expectError(t *testing.T, err error, parts string) {
	t.Helper()
	for part := range strings.SplitSeq(parts, "|") {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v, want one with %q", err, part)
		}
	}
}

func gzipped(tb testing.TB, content string) string {
	tb.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(content)); errors.Join(err, w.Close()) != nil {
		tb.Fatal(err)
	}
	return packed.String()
}

// series returns n lines, a step apart from the given time.
func series(from time.Time, step time.Duration, n int, layout string, rest func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(from.Add(time.Duration(i)*step).Format(layout) + rest(i) + "\n")
	}
	return text.String()
}
