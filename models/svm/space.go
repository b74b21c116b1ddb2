package svm

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// space holds the training rows in single precision, centred and scaled so that
// the kernel is 2^(−‖a − b‖²).
type space struct {
	dims   int
	values []float32
}

// farthest is the distance from the centre at which single precision still places
// a row to within a thousandth of the kernel's width.
const farthest = 1 << 14

func newSpace(x *mat.Dense, gamma float64) (space, error) {
	rows, dims := x.Dims()
	s := space{dims, make([]float32, rows*dims)}
	centre, scale := roughMedians(x), math.Sqrt(gamma*math.Log2E)
	for i := range rows {
		point := s.point(i)
		for j, v := range x.RawRowView(i) {
			z := (v - centre[j]) * scale
			if !(math.Abs(z) <= farthest) {
				return space{}, fmt.Errorf("input %d of row %d is %g, too far from the usual %g for gamma %g; "+
					"standardise the inputs or lower gamma", j+1, i+1, v, centre[j], gamma)
			}
			point[j] = float32(z)
		}
	}
	return s, nil
}

func (s space) point(row int) []float32 { return s.values[row*s.dims:][:s.dims] }

// roughMedians returns the median of each column over a few evenly spread rows.
func roughMedians(x *mat.Dense) []float64 {
	rows, dims := x.Dims()
	medians := make([]float64, dims)
	var sample [7]float64
	for j := range medians {
		for k := range sample {
			sample[k] = x.At(k*rows/len(sample), j)
		}
		slices.Sort(sample[:])
		medians[j] = sample[len(sample)/2]
	}
	return medians
}
