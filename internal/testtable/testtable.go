// Package testtable makes tables of samples with a known rule, for tests.
package testtable

import (
	"math/rand/v2"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
)

// Start is the time of the first sample, a Monday at midnight.
var Start = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// New returns hourly samples whose inputs are standard normal. The rule gets the
// inputs, which it may change, and a source of noise, and returns the value.
func New(rows int, columns []features.Column, seed uint64, rule func(x []float64, noise func() float64) float64) evaluation.Table {
	random := rand.New(rand.NewPCG(seed, 7))
	table := evaluation.Table{Columns: columns}
	for i := range rows {
		x := make([]float64, len(columns))
		for j := range x {
			x[j] = random.NormFloat64()
		}
		t := Start.Add(time.Duration(i) * time.Hour)
		table.Samples = append(table.Samples, evaluation.Sample{Period: datasets.Period{Start: t, End: t}, Inputs: x, Value: rule(x, random.NormFloat64)})
	}
	return table
}

// Scalars returns the columns of those channels.
func Scalars(names ...string) []features.Column {
	columns := make([]features.Column, len(names))
	for j, name := range names {
		columns[j] = features.Column{Name: name, Source: name, Kind: features.ColumnReading}
	}
	return columns
}

// Spectrum returns the columns of a spectrum with that many wavelengths, from 200 nm in steps of 10.
func Spectrum(wavelengths int) []features.Column {
	columns := make([]features.Column, wavelengths)
	for j := range columns {
		channel := datasets.WavelengthChannel(datasets.DefaultSpectrum, 200+10*float64(j))
		columns[j] = features.Column{Name: channel.Name, Source: channel.Spectrum, Kind: features.ColumnWavelength, Wavelength: channel.Wavelength}
	}
	return columns
}

// DailySplits returns 70:30 splits of whole days, and the number of days.
func DailySplits(table evaluation.Table, runs int) ([]*evaluation.Split, int) {
	splitter := evaluation.Splitter{Table: table}
	blocks := splitter.Blocks(table.Rows(), 24*time.Hour, time.UTC)
	return splitter.Draws(blocks, runs, 1), len(blocks)
}
