package evaluation

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/hours"
	"github.com/softsensor/softsensor/models/sensor"
)

// A model learns from samples and answers for every step. A derived column that the
// samples hardly vary in would be scaled up, and its noise with it, unseen by any score.
const (
	leastShareRange     = 0.1 // of day off, rain and excess flow, which run from 0 to 1
	leastHarmonicSpread = 0.2 // a standard deviation; over a whole day it is 0.71
)

// scalarInputs returns the inputs for those of the columns that are no wavelengths, and that the rows can teach.
func (t Table) scalarInputs(columns, rows []int) sensor.Inputs {
	var inputs sensor.Inputs
	var harmonics []int
	for _, j := range columns {
		switch column := t.Columns[j]; {
		case column.Kind == features.ColumnWavelength:
		case column.Harmonic > 0:
			harmonics = append(harmonics, j)
		case column.Kind == features.ColumnReading || column.Kind == features.ColumnHistory || t.span(j, rows) >= leastShareRange:
			inputs.Scalars = append(inputs.Scalars, column.Name)
		}
	}
	switch shown := t.timeOfDay(harmonics, rows); {
	case len(shown.Weights) == len(harmonics) && len(shown.Unsampled) == 0:
		inputs.Scalars = append(inputs.Scalars, shown.Harmonics...)
	case len(shown.Weights) > 0:
		inputs.TimeOfDay = shown
	}
	return inputs
}

func (t Table) span(column int, rows []int) float64 {
	by := func(a, b int) int { return cmp.Compare(t.Samples[a].Inputs[column], t.Samples[b].Inputs[column]) }
	return t.Samples[slices.MaxFunc(rows, by)].Inputs[column] - t.Samples[slices.MinFunc(rows, by)].Inputs[column]
}

// timeOfDay returns the principal components of the harmonics that the rows vary in, and the hours that they leave out.
func (t Table) timeOfDay(harmonics, rows []int) *sensor.TimeOfDay {
	shown := &sensor.TimeOfDay{}
	if len(harmonics) < 2 {
		return shown
	}
	for _, j := range harmonics {
		shown.Harmonics = append(shown.Harmonics, t.Columns[j].Name)
	}
	x := mat.NewDense(len(rows), len(harmonics), nil)
	x.Apply(func(i, k int, _ float64) float64 { return t.Samples[rows[i]].Inputs[harmonics[k]] }, x)
	sampled := make([]hours.Span, len(rows))
	for i, row := range rows {
		middle, half := time.Duration(math.Atan2(x.At(i, 0), x.At(i, 1))/(2*math.Pi)*float64(day)), t.Samples[row].Duration()/2
		sampled[i] = hours.Span{From: middle - half, To: middle + half}
	}
	for _, gap := range hours.Unsampled(sampled) {
		shown.Unsampled = append(shown.Unsampled, sensor.Hours{From: datasets.Duration(gap.From), To: datasets.Duration(gap.To)})
	}
	var covariance mat.SymDense
	var eigen mat.EigenSym
	var vectors mat.Dense
	if stat.CovarianceMatrix(&covariance, x, nil); !eigen.Factorize(&covariance, true) {
		return shown
	}
	eigen.VectorsTo(&vectors)
	for k, variance := range slices.Backward(eigen.Values(nil)) {
		if variance >= leastHarmonicSpread*leastHarmonicSpread {
			shown.Weights = append(shown.Weights, mat.Col(nil, k, &vectors))
		}
	}
	return shown
}
