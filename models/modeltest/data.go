package modeltest

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

const (
	trainRows = 240
	testRows  = 200
	inputs    = 4
	classes   = 3
)

// table is a set of rows with a target.
type table struct {
	x *mat.Dense
	y []float64
}

// noise returns independent standard normal inputs and target.
func noise(seed uint64, rows, cols int) table {
	random := rand.New(rand.NewPCG(seed, 0))
	t := table{mat.NewDense(rows, cols, nil), make([]float64, rows)}
	for i := range rows {
		for j := range cols {
			t.x.Set(i, j, random.NormFloat64())
		}
		t.y[i] = random.NormFloat64()
	}
	return t
}

// signal returns a target near 200 ± 45 that every method can learn from the first two inputs.
func signal(seed uint64, rows int) table {
	t := noise(seed, rows, inputs)
	for i := range t.y {
		t.y[i] = 200 + 40*t.x.At(i, 0) - 20*t.x.At(i, 1) + 4*t.y[i]
	}
	return t
}

func training() table { return signal(1, trainRows) }
func later() table    { return signal(2, testRows) }

// withColumns returns the table with each row replaced by change(row).
func (t table) withColumns(change func(row []float64) []float64) table {
	var values []float64
	for i := range t.y {
		values = append(values, change(mat.Row(nil, i, t.x))...)
	}
	return table{mat.NewDense(len(t.y), len(values)/len(t.y), values), t.y}
}

// asView returns the same table as a part of a wider matrix, whose other cells are NaN.
func (t table) asView() table {
	padded := t.withColumns(func(row []float64) []float64 {
		return slices.Concat([]float64{math.NaN()}, row, []float64{math.NaN()})
	})
	rows, cols := t.x.Dims()
	return table{padded.x.Slice(0, rows, 1, 1+cols).(*mat.Dense), t.y}
}

// withTarget returns the table with each target replaced by change(target).
func (t table) withTarget(change func(y float64) float64) table {
	y := make([]float64, len(t.y))
	for i := range y {
		y[i] = change(t.y[i])
	}
	return table{t.x, y}
}

// labels cuts the target into classes, which are about equally common for signal.
func (t table) labels() models.Labels {
	labels := models.Labels{Of: make([]int, len(t.y)), Classes: classes}
	for i, y := range t.y {
		for _, edge := range [classes - 1]float64{180, 220} {
			if y >= edge {
				labels.Of[i]++
			}
		}
	}
	return labels
}

// unrelated returns a target like that of signal, and inputs that say nothing about it.
func unrelated(seed uint64, rows, cols int) table {
	return noise(seed, rows, cols).withTarget(func(y float64) float64 { return 200 + 45*y })
}
