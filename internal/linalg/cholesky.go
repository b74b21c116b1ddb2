package linalg

import "math"

// Cholesky is the factor L of a positive definite matrix L·Lᵀ. The zero value is
// ready to use, and keeps its memory from one Factorize to the next.
type Cholesky struct {
	l       Matrix
	inverse []float64 // of the diagonal of l
}

// Factorize factorises a + shift·I, reading only the lower triangle of a. It
// reports false if that matrix is too near to singular: if the rows before some
// row explain all of its diagonal element but a share of tolerance or less.
func (c *Cholesky) Factorize(a Matrix, shift, tolerance float64) bool {
	const band = 2 * tileCols
	n := a.Rows
	if c.l.Rows != n {
		c.l, c.inverse = New(n, n), make([]float64, n)
	}
	for i := range n {
		copy(c.l.Row(i), a.Row(i)[:i+1])
		c.l.Row(i)[i] += shift
	}
	for left := 0; left < n; left += band {
		right := min(left+band, n)
		panel := c.l.Slice(left, n, left, right)
		AddProduct(panel, -1, c.l.Slice(left, n, 0, left), c.l.Slice(left, right, 0, left))
		for j := range panel.Cols {
			pivot := panel.Row(j)[j] - dotPortable(panel.Row(j)[:j], panel.Row(j)[:j])
			if !(pivot > tolerance*math.Abs(a.Row(left + j)[left+j]+shift)) {
				return false
			}
			c.inverse[left+j] = 1 / math.Sqrt(pivot)
			eliminate(panel, j, c.inverse[left+j])
		}
	}
	return true
}

// eliminate finishes column j of a panel, below the diagonal.
func eliminate(panel Matrix, j int, inverse float64) {
	done := panel.Row(j)[:j]
	for i := j + 1; i < panel.Rows; i++ {
		row := panel.data[i*panel.stride:][:j+1]
		rest := row[j]
		for k, v := range done {
			rest -= v * row[k]
		}
		row[j] = rest * inverse
	}
}

// Solve replaces v by (L·Lᵀ)⁻¹·v.
func (c *Cholesky) Solve(v []float64) {
	for i, inverse := range c.inverse {
		v[i] = (v[i] - Dot(v[:i], c.l.Row(i))) * inverse
	}
	for i := len(c.inverse) - 1; i >= 0; i-- {
		v[i] *= c.inverse[i]
		AddScaled(v[:i], -v[i], c.l.Row(i))
	}
}
