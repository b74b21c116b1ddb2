package evaluation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	leastScores, mostScores = 3, 8
	rowsPerScore            = 15
	logShift                = 0.05 // of the mean, so that zeros have a logarithm in any unit
	logCap                  = 3    // times the largest training value
)

// design is the training rows as a method sees them. The runtime's encoder
// makes them, so that training and service cannot drift apart.
type design struct {
	inputs sensor.Inputs
	log    *sensor.LogTarget
	x      *mat.Dense
	values []float64 // in the target's unit
	y      []float64 // what a regressor fits
}

// unusableRows are rows for which a recipe has no result, as SNV has none for a flat spectrum.
type unusableRows []int

func (u unusableRows) Error() string {
	return fmt.Sprintf("the recipe has no result for %d samples", len(u))
}

func (b *Bench) design(ctx context.Context, set Set, recipe Recipe, rows []int) (*design, error) {
	if err := cmp.Or(b.Check(set), b.Table.checkRows(rows)); err != nil {
		return nil, err
	}
	d, err := b.designOfAll(ctx, set, recipe, rows)
	if unusable, found := errors.AsType[unusableRows](err); found {
		return b.design(ctx, set, recipe, slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return slices.Contains(unusable, row) }))
	}
	return d, err
}

func (b *Bench) designOfAll(ctx context.Context, set Set, recipe Recipe, rows []int) (*design, error) {
	if recipe.Blind {
		set = nil
	}
	columns := recipe.Columns(set, b.Table.Columns)
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !b.Table.Samples[row].Complete(columns) })
	if len(rows) < 2 || len(columns) == 0 {
		return nil, errors.New("fewer than 2 samples have all its inputs")
	}
	d := &design{inputs: b.Table.scalarInputs(columns, rows), values: b.Table.Values(rows)}
	d.y = d.values
	if recipe.Log {
		d.log, d.y = logarithms(d.values)
	}
	for _, input := range spectraOf(set, b.Table.Columns) {
		spectrum, err := b.spectrumInput(ctx, input, recipe, rows, d.y)
		if err != nil {
			return nil, fmt.Errorf("spectrum %q: %w", input.Name, err)
		}
		d.inputs.Spectra = append(d.inputs.Spectra, spectrum)
	}
	if d.inputs.Width() == 0 {
		d.inputs.Scalars = []string{b.Table.Columns[columns[len(columns)-1]].Name} // the clock alone, and it shows nothing: the model is the mean
	}
	var err error
	if d.x, err = b.encodeUnscaled(d.inputs, rows); err != nil {
		return nil, err
	}
	d.standardise()
	if d.inputs.TimeOfDay != nil { // a stray sample in unsampled hours takes the centres, which are known only now
		d.x, _, err = b.encode(&d.inputs, rows)
	}
	return d, err
}

func logarithms(values []float64) (*sensor.LogTarget, []float64) {
	shift := logShift*floats.Norm(values, 1)/float64(len(values)) + max(0, -floats.Min(values))
	if shift == 0 {
		shift = 1
	}
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = math.Log(value + shift)
	}
	return &sensor.LogTarget{Shift: shift, Max: floats.Max(logs) + math.Log(logCap)}, logs
}

func (b *Bench) spectrumInput(ctx context.Context, input Input, recipe Recipe, rows []int, y []float64) (sensor.SpectrumInput, error) {
	start, count := features.SpectrumColumns(b.Table.Columns, input.Name)
	training := make([][]float64, len(rows))
	for i, row := range rows {
		training[i] = b.Table.Samples[row].Inputs[start : start+count]
	}
	transform, err := spectra.Fit(recipe.Spectral, b.Spectra, features.Wavelengths(b.Table.Columns, input.Name), training)
	spectrum := sensor.SpectrumInput{Name: input.Name, Transform: transform, Keep: input.Keep}
	if err != nil || !recipe.Scores {
		return spectrum, err
	}
	x, err := b.encodeUnscaled(sensor.Inputs{Spectra: []sensor.SpectrumInput{spectrum}}, rows)
	if err != nil {
		return spectrum, err
	}
	scores := scoreCount(len(rows))
	decomposition, err := linear.PLS{Components: scores}.Decompose(ctx, x, y)
	if err != nil {
		return spectrum, err
	}
	if _, spectrum.Weights = decomposition.Projection(scores); len(spectrum.Weights) == 0 {
		spectrum.Weights = [][]float64{make([]float64, spectrum.Width())} // nothing varies, and one constant says so
	}
	return spectrum, nil
}

func scoreCount(rows int) int { return min(max(rows/rowsPerScore, leastScores), mostScores) }

func (b *Bench) encodeUnscaled(inputs sensor.Inputs, rows []int) (*mat.Dense, error) {
	width := inputs.Width()
	inputs.Centre, inputs.Scale = make([]float64, width), slices.Repeat([]float64{1}, width)
	x, incomplete, err := b.encode(&inputs, rows)
	if len(incomplete) == 0 {
		return x, err
	}
	for i, position := range incomplete {
		incomplete[i] = rows[position]
	}
	return nil, unusableRows(incomplete)
}

// encode returns the model's rows, and the positions of those that lack an input, which hold zeros.
func (b *Bench) encode(inputs *sensor.Inputs, rows []int) (x *mat.Dense, incomplete []int, err error) {
	encoder, err := inputs.Bind(b.Table.Columns)
	if err != nil {
		return nil, nil, err
	}
	x = mat.NewDense(len(rows), len(inputs.Centre), nil)
	for i, row := range rows {
		if !encoder.Encode(x.RawRowView(i), b.Table.Samples[row].Inputs) {
			clear(x.RawRowView(i))
			incomplete = append(incomplete, i)
		}
	}
	return x, incomplete, nil
}

// standardise gives each input mean 0 and variance 1. The wavelengths of a
// spectrum share one scale, so that those with only noise are not blown up.
func (d *design) standardise() {
	x := linalg.View(d.x)
	centre, scale := x.ColumnMeans(), make([]float64, x.Cols)
	for i := range x.Rows {
		row := x.Row(i)
		linalg.Subtract(row, row, centre)
		for j, deviation := range row {
			scale[j] += deviation * deviation
		}
	}
	rest := scale[len(d.inputs.Scalars):]
	if clock := d.inputs.TimeOfDay; clock != nil {
		rest = rest[len(clock.Weights):]
	}
	for _, spectrum := range d.inputs.Spectra {
		if own := rest[:spectrum.Width()]; len(spectrum.Weights) == 0 {
			copy(own, slices.Repeat([]float64{sums.Mean(own)}, len(own)))
		}
		rest = rest[spectrum.Width():]
	}
	for j, squares := range scale {
		if scale[j] = math.Sqrt(squares / float64(x.Rows)); negligible(scale[j], centre[j]) || !models.Finite(scale[j]) {
			scale[j] = max(1, math.Abs(centre[j]))
		}
	}
	for i := range x.Rows {
		floats.Div(x.Row(i), scale)
	}
	d.inputs.Centre, d.inputs.Scale = centre, scale
}
