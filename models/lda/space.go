package lda

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/internal/linalg"
)

// space holds the coordinates in which the analysis runs. They leave out constant
// inputs and, where inputs outnumber rows, all directions that no row takes. That
// changes no result, and makes wide spectra cheap.
type space struct {
	centre       []float64
	varying      []int          // the inputs that are not constant
	rotation     *linalg.Matrix // orthonormal rows over the varying inputs; nil for none
	meanVariance float64        // of the varying inputs
}

// newSpace also returns the rows of x in the new coordinates.
func newSpace(ctx context.Context, x linalg.Matrix) (space, linalg.Matrix, error) {
	s := space{centre: x.ColumnMeans(), varying: varyingColumns(x)}
	rows := linalg.New(x.Rows, len(s.varying))
	noise := make([]float64, x.Rows)
	for i := range x.Rows {
		from, to := x.Row(i), rows.Row(i)
		for k, j := range s.varying {
			to[k] = from[j] - s.centre[j]
		}
		length := linalg.Norm(to)
		s.meanVariance += length * length / float64(x.Rows*max(1, rows.Cols))
		noise[i] = 1e-7 * length
	}
	if rows.Cols <= rows.Rows {
		return s, rows, ctx.Err()
	}
	basis, err := linalg.Orthonormalise(ctx, rows, noise)
	s.rotation = &basis.Vectors
	return s, basis.Coordinates.Transposed(), err
}

func varyingColumns(x linalg.Matrix) []int {
	var varying []int
	for j, first := range x.Row(0) {
		for i := range x.Rows {
			if x.Row(i)[j] != first {
				varying = append(varying, j)
				break
			}
		}
	}
	return varying
}

// restore turns a model in these coordinates into one for the inputs as given.
func (s space) restore(m *Model) *Model {
	restored := &Model{Present: m.Present, Intercepts: slices.Clone(m.Intercepts)}
	for k, coefficients := range m.Coefficients {
		if s.rotation != nil {
			coefficients = make([]float64, len(s.varying))
			s.rotation.Combine(coefficients, m.Coefficients[k])
		}
		full := make([]float64, len(s.centre))
		for i, j := range s.varying {
			full[j] = coefficients[i]
		}
		restored.Intercepts[k] -= linalg.Dot(full, s.centre)
		restored.Coefficients = append(restored.Coefficients, full)
	}
	return restored
}
