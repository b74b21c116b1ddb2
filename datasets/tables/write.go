package tables

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"strings"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/atomicfile"
	"github.com/softsensor/softsensor/internal/columnar"
	"github.com/softsensor/softsensor/internal/csvout"
)

const timeHeading = "time"

// Table is rows to be written: some columns of times, followed by columns of numbers.
type Table struct {
	TimeColumns []string           // such as "time", or "start" and "end"
	Zone        *time.Location     // in which the times are written; default UTC
	Channels    []datasets.Channel // Parquet and Arrow keep their units
	Rows        iter.Seq2[[]time.Time, []float64]
	Err         func() error // optional: why Rows stopped early
}

// Table returns the rest of the readings as a table with the column "time".
func (s *Scanner) Table() Table {
	rows := func(yield func([]time.Time, []float64) bool) {
		for times := make([]time.Time, 1); s.Next(); {
			if times[0] = s.Time(); !yield(times, s.Row()) {
				return
			}
		}
	}
	return Table{TimeColumns: []string{timeHeading}, Zone: s.zone, Channels: s.channels, Rows: rows, Err: s.Err}
}

// CheckOutput returns an error for a path whose extension Write does not know.
func CheckOutput(path string) error {
	_, err := outputKind(path)
	return err
}

func outputKind(path string) (columnar.Kind, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path == "" || extension == ".csv":
		return "", nil
	case extension == ".parquet":
		return columnar.Parquet, nil
	case extension == ".arrow":
		return columnar.Arrow, nil
	}
	return "", fmt.Errorf("%s: the name must end in .csv, .parquet or .arrow", path)
}

// Write is the one way in which commands write a table to the file that --out names:
// as CSV, Parquet or Arrow by its extension, or as CSV to stdout where path is empty.
// The file is replaced in one step, so a failure leaves an earlier one whole.
func Write(path string, stdout io.Writer, table Table) error {
	kind, err := outputKind(path)
	if err != nil {
		return err
	}
	if table.Zone == nil {
		table.Zone = time.UTC
	}
	write := func(out io.Writer) error {
		if err := table.write(out, kind); err != nil || table.Err == nil {
			return err
		}
		return table.Err()
	}
	if path == "" {
		return write(stdout)
	}
	return atomicfile.Write(path, write)
}

func (t Table) write(out io.Writer, kind columnar.Kind) error {
	if kind == "" {
		return t.writeCSV(out)
	}
	buffered := bufio.NewWriter(out)
	w, err := columnar.NewWriter(buffered, kind, t.TimeColumns, t.Zone, t.Channels)
	if err != nil {
		return err
	}
	for times, values := range t.Rows {
		if err := w.Write(times, values); err != nil {
			return err
		}
	}
	return errors.Join(w.Close(), buffered.Flush())
}

func (t Table) writeCSV(out io.Writer) error {
	w := csvout.New(out)
	w.Text(t.TimeColumns...)
	for _, channel := range t.Channels {
		w.Text(channel.Name)
	}
	if err := w.EndRow(); err != nil {
		return err
	}
	for times, values := range t.Rows {
		for _, at := range times {
			w.Time(at.In(t.Zone))
		}
		w.Float(values...)
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return w.Flush()
}
