package selection

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
)

// leastSquares drops terms without fitting again. With A = (XᵀX)⁻¹ and
// coefficients b, dropping term j takes A[:,j]·b[j]/A[j,j] from b, and so adds
// Z[:,j]·b[j]/A[j,j] to the validation residuals, where Z = V·A for the validation rows V.
//
// One matrix holds it all, so that a drop is one sweep: row j is A[j,:] and then
// Z[:,j], and the last row is b and then the negated residuals.
type leastSquares struct {
	rows  linalg.Matrix
	terms [][]int // of each group
}

// newLeastSquares takes cross products whose last row and column belong to the target.
func newLeastSquares(training, validation *mat.SymDense, terms [][]int) (fit, error) {
	n := training.SymmetricDim() - 1
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(training.SliceSym(0, n)) || factor.InverseTo(&inverse) != nil {
		return nil, errors.New("the inputs are too large or too alike for least squares")
	}
	pseudo, err := pseudoRows(validation, training)
	if err != nil {
		return nil, err
	}
	l := &leastSquares{rows: linalg.New(n+1, 2*n+1), terms: terms}
	last := l.rows.Row(n)
	for j := range n {
		row := l.rows.Row(j)
		mat.Row(row[:n], j, &inverse)
		for i := range n + 1 {
			row[n+i] = linalg.Dot(row[:n], pseudo.RawRowView(i))
		}
		linalg.AddScaled(last, training.At(j, n), row)
	}
	for i := range n + 1 {
		last[n+i] -= pseudo.At(i, n)
	}
	return l, nil
}

// pseudoRows returns R with RᵀR equal to the cross products: a few rows that
// give every linear model the same sum of squares as all validation rows do.
func pseudoRows(products, training *mat.SymDense) (*mat.Dense, error) {
	// Jitter lets fewer rows than terms be factorised. It follows the training rows too,
	// since a term may sit at its mean in every validation row, and leave only rounding.
	const jitter = 1e-11
	for j := range products.SymmetricDim() {
		products.SetSym(j, j, products.At(j, j)*(1+jitter)+jitter*(training.At(j, j)+jitter))
	}
	var factor mat.Cholesky
	if !factor.Factorize(products) {
		return nil, errors.New("the inputs are too large for least squares")
	}
	return mat.DenseCopyOf(factor.RawU()), nil
}

func (l *leastSquares) size() int { return l.rows.Rows - 1 }

func (l *leastSquares) squares() (float64, error) {
	residuals := l.rows.Row(l.size())[l.size():]
	return linalg.Dot(residuals, residuals), nil
}

func (l *leastSquares) without(group int) (float64, error) {
	terms := l.terms[group]
	part := linalg.New(len(terms)+1, l.rows.Cols)
	for i, j := range append(slices.Clone(terms), l.size()) {
		copy(part.Row(i), l.rows.Row(j))
	}
	for i, j := range terms {
		sweep(part, i, j)
	}
	residuals := part.Row(len(terms))[l.size():]
	return linalg.Dot(residuals, residuals), nil
}

func (l *leastSquares) drop(group int) {
	for _, j := range l.terms[group] {
		sweep(l.rows, j, j)
	}
}

// sweep makes a column zero in every row, by multiples of the pivot row.
func sweep(rows linalg.Matrix, pivotRow, column int) {
	pivot := rows.Row(pivotRow)
	for i := range rows.Rows {
		if row := rows.Row(i); i != pivotRow && row[column] != 0 {
			linalg.AddScaled(row, -row[column]/pivot[column], pivot)
		}
	}
	clear(pivot)
}

func (l *leastSquares) clone() fit {
	return &leastSquares{rows: l.rows.Centred(make([]float64, l.rows.Cols)), terms: l.terms}
}
