// Package tableout writes the tables of convert and prepare, as CSV, Parquet or Arrow.
package tableout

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

// TimeHeading names the only column of times in a table of readings.
const TimeHeading = "time"

// Table is rows to be written: some columns of times, followed by columns of numbers.
type Table struct {
	TimeColumns []string           // such as "time", or "start" and "end"
	Zone        *time.Location     // in which the times are written; default UTC
	Channels    []datasets.Channel // Parquet and Arrow keep their units
	Rows        iter.Seq2[[]time.Time, []float64]
	Err         func() error // optional: why Rows stopped early
}

// CheckName returns an error for a path whose extension Write does not know.
func CheckName(path string) error {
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

// Write writes a table to a file as CSV, Parquet or Arrow by its extension, or as CSV to stdout where path is empty.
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
