package evaluation

import (
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/hours"
)

// Table holds the samples of one target, ordered by their start. Wherever this
// package speaks of rows, they are positions among the samples, in rising order.
type Table struct {
	Columns []features.Column
	Samples []Sample
}

// Sample is a measured value of the target with the inputs that belong to it.
type Sample struct {
	datasets.Period
	Value  float64
	Inputs []float64 // one for each of the table's columns; NaN where missing
	Wet    bool
	// Previous is the latest value that was known when the sample began, or NaN.
	Previous float64
	// Partial marks a sample that some candidates lack the inputs for. It is
	// trained on where possible, and never scored, so that scores compare.
	Partial bool
}

// Values returns the target's value in each of those rows.
func (t Table) Values(rows []int) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = t.Samples[row].Value
	}
	return values
}

// Periods returns the period of each of those rows.
func (t Table) Periods(rows []int) []datasets.Period {
	periods := make([]datasets.Period, len(rows))
	for i, row := range rows {
		periods[i] = t.Samples[row].Period
	}
	return periods
}

// LongComposite is the length beyond which a composite says little about single steps.
const LongComposite = hours.Long

// CompositeLength returns the median length of those rows' periods, which is 0 for grab samples.
func (t Table) CompositeLength(rows []int) time.Duration {
	lengths := make([]float64, len(rows))
	for i, row := range rows {
		lengths[i] = float64(t.Samples[row].Duration())
	}
	return time.Duration(SpreadOf(lengths).Median)
}

// Rows returns the numbers of all rows.
func (t Table) Rows() []int {
	rows := make([]int, len(t.Samples))
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// Complete reports whether the sample has a value in each of those columns.
func (s Sample) Complete(columns []int) bool {
	return !slices.ContainsFunc(columns, func(j int) bool { return math.IsNaN(s.Inputs[j]) })
}
