package linear

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// MLR is multiple linear regression: it minimises |y − a − X·b|² by orthogonal
// factorisation. Where constant or collinear columns, or too few rows, leave a
// choice, it takes the shortest b. The zero value is ready to use.
type MLR struct{}

// Fit returns a *Model.
func (MLR) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	return Ridge{}.Fit(ctx, x, y)
}

// leastSquares returns the shortest b that minimises |y − X·b|² + penalty·|b|².
func (p *problem) leastSquares(ctx context.Context, penalty float64) ([]float64, error) {
	columns, err := p.compress(ctx, penalty)
	if err != nil {
		return nil, err
	}
	inputs := p.x.Cols
	noise := make([]float64, inputs)
	for j := range noise {
		noise[j] = p.columnNoise(j, linalg.Norm(columns.Row(j)))
	}
	basis, err := linalg.Orthonormalise(ctx, columns.Slice(0, inputs, 0, columns.Cols), noise)
	if err != nil {
		return nil, err
	}
	target := make([]float64, basis.Vectors.Rows)
	for k := range target {
		target[k] = linalg.Reject(columns.Row(inputs), basis.Vectors.Row(k))
	}
	if len(target) == inputs {
		return backSubstitute(basis, target), nil
	}
	return shortestSolution(ctx, basis.Coordinates, target)
}

// compress returns the columns of an equivalent problem, target last, that has
// at most one row more than it has inputs.
func (p *problem) compress(ctx context.Context, penalty float64) (linalg.Matrix, error) {
	inputs := p.x.Cols
	if p.x.Rows <= inputs && penalty == 0 {
		rows := linalg.New(p.x.Rows, inputs+1)
		for i := range rows.Rows {
			p.centredRow(rows.Row(i), i)
		}
		return rows.Transposed(), nil
	}
	triangle := linalg.New(inputs+1, inputs+1)
	for j := range inputs {
		triangle.Row(j)[j] = math.Sqrt(penalty)
	}
	err := p.eachBlock(ctx, func(columns linalg.Matrix) { absorb(triangle, columns) })
	return triangle.Transposed(), err
}

// absorb updates the upper triangle R of a QR factorisation with further rows,
// given as columns, by Householder reflections.
func absorb(triangle, columns linalg.Matrix) {
	for j := range triangle.Rows {
		row, column := triangle.Row(j), columns.Row(j)
		below := linalg.Norm(column)
		if below == 0 {
			continue
		}
		diagonal := -math.Copysign(math.Hypot(row[j], below), row[j])
		head := row[j] - diagonal
		for k := j + 1; k < triangle.Cols; k++ {
			share := (row[k] + linalg.Dot(column, columns.Row(k))/head) / diagonal
			row[k] += share * head
			linalg.AddScaled(columns.Row(k), share, column)
		}
		row[j] = diagonal
	}
}

// backSubstitute solves Coordinates·b = target for a basis of full rank.
func backSubstitute(basis linalg.Basis, target []float64) []float64 {
	b := make([]float64, len(target))
	for k := len(target) - 1; k >= 0; k-- {
		row, j := basis.Coordinates.Row(k), basis.Pivots[k]
		b[j] = (target[k] - linalg.Dot(row, b)) / row[j]
	}
	return b
}

// shortestSolution returns the shortest b with a·b = target, for independent
// rows a, which it overwrites.
func shortestSolution(ctx context.Context, a linalg.Matrix, target []float64) ([]float64, error) {
	basis, err := linalg.Orthonormalise(ctx, a, make([]float64, a.Rows))
	if err != nil {
		return nil, err
	}
	shares := make([]float64, len(basis.Pivots))
	for k, i := range basis.Pivots {
		shares[k] = target[i] / basis.Coordinates.Row(k)[i]
		linalg.AddScaled(target, -shares[k], basis.Coordinates.Row(k))
	}
	// Summing backwards, with a rejection at each step, makes up for vectors that
	// rounding has left not quite orthogonal (Björck).
	b := make([]float64, a.Cols)
	for k := len(shares) - 1; k >= 0; k-- {
		linalg.Reject(b, basis.Vectors.Row(k))
		linalg.AddScaled(b, shares[k], basis.Vectors.Row(k))
	}
	return b, nil
}
