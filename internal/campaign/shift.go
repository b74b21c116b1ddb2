package campaign

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	longestShift     = 8 * time.Hour
	shiftSamples     = 300
	shiftScalars     = 12
	shiftWavelengths = 6
	leastShiftRows   = 8
	clearlyBetter    = 0.8 // the error with a shift, as a share of that without
	shiftEvidence    = 5   // the least log-likelihood ratio, since many shifts are tried
	shiftedFit       = 0.5 // the most NMSE with the shift; a bad fit proves nothing
)

// shiftCheck asks whether the samples would fit the readings better at another hour.
type shiftCheck struct {
	target   *Target
	samples  []Sample
	columns  []features.Column
	shifts   []time.Duration // the first is 0
	aligners []*Aligner      // by shift; none where the samples are the logger's own rows
}

func (c *Campaign) newShiftCheck(t *Target, samples []Sample) *shiftCheck {
	check := &shiftCheck{target: t, samples: slices.Clone(thin.Evenly(samples, shiftSamples))}
	if t.Source != results.LabSheet {
		return check
	}
	var scalars, wavelengths []int
	for _, j := range evaluation.SetOf(c.UsedInputs(t)...).Columns(c.Columns) {
		switch {
		case c.IsEmpty(c.Columns[j].Source):
		case c.Columns[j].Kind == features.ColumnWavelength:
			wavelengths = append(wavelengths, j)
		default:
			scalars = append(scalars, j)
		}
	}
	columns := slices.Concat(thin.Evenly(scalars, shiftScalars), thin.Evenly(wavelengths, shiftWavelengths))
	for _, j := range columns {
		check.columns = append(check.columns, features.Column{Name: c.Columns[j].Name, Source: "readings", Kind: features.ColumnReading})
	}
	if len(columns) == 0 {
		return check
	}
	check.shifts = shiftsFor(check.samples)
	for _, shift := range check.shifts {
		periods := Periods(check.samples)
		for i, p := range periods {
			periods[i] = datasets.Period{Start: p.Start.Add(shift), End: p.End.Add(shift)}
		}
		check.aligners = append(check.aligners, t.Alignment.OfFrames(c.Plan, periods, columns))
	}
	return check
}

// shiftsFor returns whole hours, but for long composites their own length: they hardly
// feel an hour, and the usual mistake is to take their start for their end.
func shiftsFor(samples []Sample) []time.Duration {
	lengths := lists.Each(samples, func(s Sample) float64 { return float64(s.Duration()) })
	if usual := evaluation.SpreadOf(lengths).Median; usual > evaluation.Figure(evaluation.LongComposite) {
		return []time.Duration{0, -time.Duration(usual), time.Duration(usual)}
	}
	shifts := []time.Duration{0}
	for shift := time.Hour; shift <= longestShift; shift += time.Hour {
		shifts = append(shifts, -shift, shift)
	}
	return shifts
}

func (s *shiftCheck) add(frame *features.Frame) {
	for _, aligner := range s.aligners {
		aligner.AddFrame(frame)
	}
}

func (s *shiftCheck) warn(ctx context.Context) error {
	means := make([][][]float64, len(s.aligners))
	for i, aligner := range s.aligners {
		means[i] = aligner.Finish()
	}
	bestShare, best := clearlyBetter, time.Duration(0)
	for i, shifted := range means {
		share, err := s.errorShare(ctx, shifted, means[0])
		if err != nil {
			return err
		}
		if share < bestShare {
			bestShare, best = share, s.shifts[i]
		}
	}
	if best != 0 {
		direction := "later"
		if best < 0 {
			direction = "earlier"
		}
		s.target.Warn(results.WarnClockShift, true,
			"The samples of %s fit the readings clearly better when shifted %.4g h %s: the error of a linear model falls by %.0f %%. "+
				"The lab's clock may be off the logger's. Nothing was shifted; check timezone, stamp and delay under [lab].",
			s.target.Name, best.Abs().Hours(), direction, 100*(1-bestShare))
	}
	return nil
}

// errorShare returns the error with a shift over that without, on the samples that both cover, or 1 where the evidence is weak.
func (s *shiftCheck) errorShare(ctx context.Context, shifted, given [][]float64) (float64, error) {
	with, without := evaluation.Table{Columns: s.columns}, evaluation.Table{Columns: s.columns}
	for i, sample := range s.samples {
		if models.Finite(shifted[i]...) && models.Finite(given[i]...) {
			with.Samples = append(with.Samples, evaluation.Sample{Period: sample.Period, Value: sample.Value, Inputs: slices.Clone(shifted[i][:len(s.columns)])})
			without.Samples = append(without.Samples, evaluation.Sample{Period: sample.Period, Value: sample.Value, Inputs: slices.Clone(given[i][:len(s.columns)])})
		}
	}
	if len(with.Samples) < leastShiftRows {
		return 1, nil
	}
	shiftedRMSE, givenRMSE := linearError(ctx, with), linearError(ctx, without)
	share, spread := shiftedRMSE/givenRMSE, float64(evaluation.SpreadOf(with.Values(with.Rows())).SD)
	if -float64(len(with.Samples))*math.Log(share) > shiftEvidence && shiftedRMSE < math.Sqrt(shiftedFit)*spread {
		return share, ctx.Err()
	}
	return 1, ctx.Err()
}

// linearError returns the RMSE of a ridge regression on consecutive folds, or NaN
// where none can be fitted. It clips the table first, so that one wild sample,
// such as a first flush, does not decide.
func linearError(ctx context.Context, table evaluation.Table) float64 {
	clip(table.Samples, func(s *evaluation.Sample) *float64 { return &s.Value })
	for j := range table.Columns {
		clip(table.Samples, func(s *evaluation.Sample) *float64 { return &s.Inputs[j] })
	}
	bench := evaluation.Bench{Table: table}
	_, residuals, err := bench.LinearResiduals(ctx, evaluation.SetOf("readings"), table.Rows())
	if err != nil {
		return math.NaN()
	}
	return floats.Norm(residuals, 2) / math.Sqrt(float64(len(residuals)))
}

// clip brings values to within one interquartile range of the quartiles.
func clip(samples []evaluation.Sample, field func(*evaluation.Sample) *float64) {
	values := make([]float64, len(samples))
	for i := range samples {
		values[i] = *field(&samples[i])
	}
	spread := evaluation.SpreadOf(values)
	for i, value := range values {
		*field(&samples[i]) = min(max(value, float64(2*spread.Lower-spread.Upper)), float64(2*spread.Upper-spread.Lower))
	}
}
