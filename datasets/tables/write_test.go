package tables_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/tableout"
)

func tableOf(r *datasets.Readings, zone *time.Location) tableout.Table {
	return tableout.Table{TimeColumns: []string{"time"}, Zone: zone, Channels: r.Channels, Rows: func(yield func([]time.Time, []float64) bool) {
		for i := range r.Times {
			if !yield(r.Times[i:i+1], r.Rows[i]) {
				return
			}
		}
	}}
}

func TestAFailedWriteLeavesTheEarlierFile(t *testing.T) {
	paths := save(t, clean)
	readings, _ := read(t, paths, format{})
	table := tableOf(readings, nil)
	table.Err = func() error { return errors.New("the disk is gone") }
	expectError(t, tableout.Write(paths[0], nil, table), "the disk is gone")
	content, _ := os.ReadFile(paths[0])
	if files, _ := os.ReadDir(filepath.Dir(paths[0])); string(content) != clean || len(files) != 1 {
		t.Errorf("%q in %v", content, files)
	}
}

func TestSamplesInParquetReadBackAsALabSheet(t *testing.T) {
	path := filepath.Join(t.TempDir(), "samples.parquet")
	err := tableout.Write(path, nil, tableout.Table{
		TimeColumns: []string{"start", "end"}, Channels: []datasets.Channel{{Name: "COD"}},
		Rows: func(yield func([]time.Time, []float64) bool) {
			yield([]time.Time{start, start.Add(time.Hour)}, []float64{1.234})
		},
	})
	lab, _, errRead := tables.ReadLab(t.Context(), []string{path}, format{}, sampling{})
	if err = errors.Join(err, errRead); err != nil || showLab(lab) != "01-31 10:00 1h 1.234" {
		t.Error(lab, err)
	}
}

func TestScanAllocatesNothingForARow(t *testing.T) {
	allocated := func(rows int) int64 {
		path := filepath.Join(t.TempDir(), "spectra.fp")
		writeSpectra(t, path, rows)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		scanner, err := tables.Scan(t.Context(), []string{path}, format{})
		for err == nil && scanner.Next() {
			rows--
		}
		runtime.ReadMemStats(&after)
		if err != nil || rows != 0 {
			t.Fatal(err, rows)
		}
		return int64(after.TotalAlloc - before.TotalAlloc)
	}
	if few, many := allocated(300), allocated(3300); many-few > 3000*64 {
		t.Errorf("%d bytes for 300 rows and %d for 3300", few, many)
	}
}
