package campaign

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/tableout"
)

// Prepared is a table with one row a sample: the targets, then the cleaned channels.
type Prepared struct {
	Columns []datasets.Channel
	Periods []datasets.Period
	Rows    [][]float64
}

// Table returns the rows to write, with their times in that zone.
func (p *Prepared) Table(zone *time.Location) tableout.Table {
	rows := func(yield func([]time.Time, []float64) bool) {
		for i, period := range p.Periods {
			if !yield([]time.Time{period.Start, period.End}, p.Rows[i]) {
				return
			}
		}
	}
	return tableout.Table{TimeColumns: []string{"start", "end"}, Zone: zone, Channels: p.Columns, Rows: rows}
}

type preparedRow struct {
	Sample // of the first target that has it
	values []float64
}

// Prepare aligns the readings to the samples of all targets. It leaves the
// global filter out, which belongs to training.
func (c *Campaign) Prepare(ctx context.Context) (*Prepared, error) {
	prepared := &Prepared{}
	for _, t := range c.Targets {
		prepared.Columns = append(prepared.Columns, datasets.Channel{Name: t.Name, Unit: t.Unit})
	}
	columns := c.printedColumns(prepared)
	aligners, checks := make([]*Aligner, len(c.Targets)), make([]*shiftCheck, len(c.Targets))
	for i, t := range c.Targets {
		aligners[i], checks[i] = t.Alignment.OfFrames(c.Plan, Periods(t.Samples), nil), c.newShiftCheck(t, t.Samples)
	}
	stream, err := features.NewStream(c.Plan)
	if err != nil {
		return nil, err
	}
	err = replay(ctx, stream, c.Loggers, func(frame *features.Frame) {
		for i := range aligners {
			aligners[i].AddFrame(frame)
			checks[i].add(frame)
		}
	})
	if err != nil {
		return nil, err
	}
	c.noteCleaning(stream.Counts())
	var rows []preparedRow
	for i := range c.Targets {
		if err := checks[i].warn(ctx); err != nil {
			return nil, err
		}
		rows = c.addRows(rows, i, aligners[i].Finish(), columns)
	}
	slices.SortStableFunc(rows, func(a, b preparedRow) int { return a.Start.Compare(b.Start) })
	for _, row := range rows {
		prepared.Periods, prepared.Rows = append(prepared.Periods, row.Period), append(prepared.Rows, row.values)
	}
	return prepared, nil
}

// printedColumns adds the channels that some target may use to the table, and returns their positions.
func (c *Campaign) printedColumns(prepared *Prepared) []int {
	var columns []int
	for j, column := range c.Columns {
		isInput := slices.ContainsFunc(c.Targets, func(t *Target) bool { return slices.Contains(t.Inputs, column.Source) })
		if !isInput || c.isTarget(column.Source) || column.Kind != features.ColumnReading && column.Kind != features.ColumnWavelength {
			continue
		}
		channel := datasets.Channel{Name: column.Name, Unit: column.Unit}
		if column.Kind == features.ColumnWavelength {
			channel.Spectrum, channel.Wavelength = column.Source, column.Wavelength
		}
		if slices.ContainsFunc(c.Targets, func(t *Target) bool { return t.Name == column.Name }) {
			channel.Name += ".probe"
		}
		columns, prepared.Columns = append(columns, j), append(prepared.Columns, channel)
	}
	return columns
}

func (c *Campaign) isTarget(signal string) bool {
	return slices.ContainsFunc(c.Targets, func(t *Target) bool { return t.signal != nil && t.signal.Name == signal })
}

// addRows enters one target's values, into the row of the same sample where another target has made one.
func (c *Campaign) addRows(rows []preparedRow, target int, means [][]float64, columns []int) []preparedRow {
	type identity struct {
		start, end int64
		place      datasets.Place
	}
	identify := func(s Sample) identity { return identity{s.Start.UnixNano(), s.End.UnixNano(), s.Place} }
	known := make(map[identity]int, len(rows))
	for i, row := range rows {
		known[identify(row.Sample)] = i
	}
	t := c.Targets[target]
	used := evaluation.SetOf(c.UsedInputs(t)...).Columns(c.Columns)
	t.drop(c.Plan.Step.Std(), func(i int, s Sample) string {
		if reason := t.Alignment.uncovered(s, means[i], used); reason != "" {
			return reason
		}
		row, found := known[identify(s)]
		if !found {
			values := slices.Repeat([]float64{math.NaN()}, len(c.Targets))
			for _, j := range columns {
				values = append(values, means[i][j])
			}
			row, rows = len(rows), append(rows, preparedRow{Sample: s, values: values})
		}
		rows[row].values[target] = s.Value
		return ""
	})
	return rows
}
