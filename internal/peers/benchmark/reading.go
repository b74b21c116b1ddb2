package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/datasets/tables"
)

// reading turns a spectrometer's file into times and numbers. The peer is told the format, and we are not.
func (b *bench) reading(ctx context.Context) ([]comparison, error) {
	c := simulate.Spring()
	c.Length, c.SpectraInterval, c.WavelengthStep, c.OutagesPerWeek = 365*24*time.Hour, 2*time.Minute, 2.5, 0
	c.SCADAInterval, c.ElectrodeInterval, c.TruthInterval, c.SamplesPerWeek = 0, 0, 0, 0
	simulated, err := simulate.Run(c)
	if err != nil {
		return nil, err
	}
	if err := simulated.WriteFiles(b.folder); err != nil {
		return nil, err
	}
	path := filepath.Join(b.folder, simulate.SpectraFile)
	defer os.Remove(path)
	name := fmt.Sprintf("Reading a year of 2 min spectra, %d × %d", len(simulated.Spectra.Rows), len(simulated.Spectra.Channels))
	ours, err := measured(b.repeats, func(uint64) (*datasets.Readings, error) {
		readings, _, err := tables.Read(ctx, []string{path}, datasets.Format{Timezone: simulate.Zone})
		return readings, err
	}, meanValue)
	if err != nil {
		return nil, err
	}
	compared, err := b.compare(ctx, name, "mean value", ours, call{"reading.py", path, simulate.Zone})
	return []comparison{compared}, err
}

func meanValue(readings *datasets.Readings) float64 {
	var sum float64
	for _, row := range readings.Rows {
		sum += floats.Sum(row)
	}
	return sum / float64(len(readings.Rows)*len(readings.Channels))
}
