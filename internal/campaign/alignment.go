package campaign

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/align"
	"github.com/softsensor/softsensor/reports/results"
)

// Alignment says how steps are averaged over the periods of a target's samples.
type Alignment struct {
	Weight      string            `json:"weight,omitempty"` // the channel that composites are proportional to
	Tolerance   datasets.Duration `json:"tolerance"`        // how far a grab sample may lie from its reading
	MinCoverage float64           `json:"min_coverage"`
	Exact       bool              `json:"exact,omitempty"` // each sample is one of the steps
}

// Aligner averages values over periods.
type Aligner struct {
	Alignment
	averager *align.Averager
	weight   int   // among a frame's values; -1 for none
	columns  []int // that AddFrame takes
	row      []float64
}

// OfFrames returns an aligner of those columns (nil: all), followed by the share of wet weather.
func (a Alignment) OfFrames(plan *features.Plan, periods []datasets.Period, columns []int) *Aligner {
	options := plan.Averaging()
	if columns == nil {
		columns = make([]int, len(plan.Columns()))
		for j := range columns {
			columns[j] = j
		}
	}
	if lags := options.Lags; len(lags) > 0 {
		options.Lags = make([]time.Duration, len(columns))
		for i, j := range columns {
			options.Lags[i] = lags[min(j, len(lags)-1)]
		}
	}
	aligner := a.of(plan, options, periods, len(columns)+1)
	aligner.columns = columns
	return aligner
}

// OfEstimates returns an aligner of width values that are computed from those columns.
func (a Alignment) OfEstimates(plan *features.Plan, periods []datasets.Period, needed []int, width int) *Aligner {
	return a.of(plan, plan.AveragingOf(needed), periods, width)
}

func (a Alignment) of(plan *features.Plan, options align.Options, periods []datasets.Period, width int) *Aligner {
	if options.Tolerance = a.Tolerance.Std(); a.Exact {
		options.Tolerance, options.Lags = 0, nil
	}
	return &Aligner{Alignment: a, averager: align.NewAverager(periods, width, options), weight: readingColumn(plan.Columns(), a.Weight), row: make([]float64, width)}
}

// Weighs reports whether steps differ in weight.
func (a *Aligner) Weighs() bool { return a.weight >= 0 }

// WeightOf returns the weight of a step with those values.
func (a *Aligner) WeightOf(values []float64) float64 {
	if a.weight < 0 {
		return 1
	}
	return values[a.weight]
}

// AddFrame takes the next step, for an aligner of frames.
func (a *Aligner) AddFrame(frame *features.Frame) {
	for i, j := range a.columns {
		a.row[i] = frame.Values[j]
	}
	if a.row[len(a.columns)] = 0; frame.Wet {
		a.row[len(a.columns)] = 1
	}
	a.Add(frame.Time, a.row, a.WeightOf(frame.Values))
}

// Add takes the next values.
func (a *Aligner) Add(t time.Time, values []float64, weight float64) {
	a.averager.Add(t, values, weight)
}

// Finish returns the means by period, with NaN where too little of it is covered.
func (a *Aligner) Finish() [][]float64 {
	means := a.averager.Finish()
	rows := make([][]float64, len(means))
	for i, mean := range means {
		rows[i] = mean.Values
		for j, coverage := range mean.Coverage {
			if coverage < a.MinCoverage-1e-9 {
				rows[i][j] = math.NaN()
			}
		}
	}
	return rows
}

// alignment takes a grab sample's reading from within one interval of a fast
// logger, but at least 15 min, and from within an hour of a slow or irregular one.
func (c *Campaign) alignment(t *Target, loggers []*datasets.Readings) Alignment {
	a := Alignment{MinCoverage: c.Job.Lab.MinCoverage, Tolerance: c.Job.Lab.Tolerance}
	if t.Source == results.LabSheet {
		a.Weight = c.Job.Lab.Weight
	}
	if a.Tolerance > 0 {
		return a
	}
	tolerance := max(15*time.Minute, min(c.Job.Step.Std(), sparseInterval))
	for _, logger := range loggers {
		usual, regular := datasets.UsualInterval(logger.Times)
		if tolerance = max(tolerance, min(usual, time.Hour)); regular {
			tolerance = max(tolerance, min(usual/2, sparseInterval))
		}
	}
	a.Tolerance = datasets.Duration(tolerance)
	return a
}

// uncovered returns why a sample has none of the used inputs, or "" where it has some.
func (a Alignment) uncovered(s Sample, row []float64, used []int) string {
	switch {
	case slices.ContainsFunc(used, func(j int) bool { return !math.IsNaN(row[j]) }):
		return ""
	case s.Duration() > 0 && a.Weight != "":
		return fmt.Sprintf("valid readings with a value of %s cover less than %.0f %% of its window", a.Weight, 100*a.MinCoverage)
	case s.Duration() > 0:
		return fmt.Sprintf("valid readings cover less than %.0f %% of its window", 100*a.MinCoverage)
	case a.Exact:
		return "no input has a valid reading at its time"
	}
	return fmt.Sprintf("no valid reading lies within %v of it", a.Tolerance)
}
