// Package testjob writes job files and small data files, for tests.
package testjob

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/job"
)

// Start is the time of the first row of a CSV, a Monday at midnight.
var Start = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// Files are the contents of files, by name.
type Files map[string]string

// Write puts the files into a folder.
func (f Files) Write(tb testing.TB, folder string) {
	tb.Helper()
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			tb.Fatal(err)
		}
	}
}

// Load writes the files and job.toml into a new folder, and loads the job.
func Load(tb testing.TB, text string, files Files) *job.Job {
	tb.Helper()
	folder := tb.TempDir()
	files.Write(tb, folder)
	return LoadIn(tb, folder, text)
}

// LoadIn writes job.toml into the folder, and loads it.
func LoadIn(tb testing.TB, folder, text string) *job.Job {
	tb.Helper()
	Files{"job.toml": text}.Write(tb, folder)
	j, err := job.Load(filepath.Join(folder, "job.toml"))
	if err != nil {
		tb.Fatal(err)
	}
	return j
}

// CSV returns a table with a time column and those further columns. Row i is at
// Start + i·interval; nil leaves a row out, and NaN a cell.
func CSV(columns string, rows int, interval time.Duration, row func(i int) []float64) string {
	var text strings.Builder
	fmt.Fprintf(&text, "time,%s\n", columns)
	for i := range rows {
		values := row(i)
		if values == nil {
			continue
		}
		text.WriteString(Start.Add(time.Duration(i) * interval).Format(time.DateTime))
		for _, value := range values {
			if text.WriteByte(','); !math.IsNaN(value) {
				text.WriteString(strconv.FormatFloat(value, 'f', -1, 64))
			}
		}
		text.WriteByte('\n')
	}
	return text.String()
}
