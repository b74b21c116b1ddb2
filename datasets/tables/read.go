// Package tables reads logger files and lab sheets as they come: delimited text,
// xlsx, Parquet and Arrow, plain or in gzip, wide or long. It works out encoding,
// separator, header, units, decimal mark and time format, reports each guess, and
// refuses what is ambiguous.
package tables

import (
	"context"

	"github.com/softsensor/softsensor/datasets"
)

// Read returns the readings in the files of one logger, in time order. Of rows with
// the same stamp the first counts, and a later one that agrees with it fills its gaps.
// A channel has the unit of the earliest file that states one.
func Read(ctx context.Context, paths []string, format datasets.Format) (*datasets.Readings, *Summary, error) {
	set, err := openSet(ctx, paths, format, nil)
	if err != nil {
		return nil, nil, err
	}
	return set.readAll(ctx)
}

func (s *fileSet) readAll(ctx context.Context) (*datasets.Readings, *Summary, error) {
	var rows collector
	if err := s.settle(ctx, &rows); err != nil {
		return nil, nil, err
	}
	readings := rows.sorted()
	return readings, s.summary(rows.merges), nil
}
