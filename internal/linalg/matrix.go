// Package linalg holds the dense loops in which the linear methods and the
// network spend their time. It uses AVX2 and FMA where the processor has them,
// so the last bits of a result may differ between machines, but never between runs.
//
// Everything works along rows, which are contiguous. Mismatched sizes are a
// fault of the caller and panic.
package linalg

import "gonum.org/v1/gonum/mat"

// Matrix is a row-major view of numbers. Unlike mat.Dense, it may be empty.
type Matrix struct {
	Rows, Cols int
	stride     int
	data       []float64
}

// New returns a matrix of zeros.
func New(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, stride: cols, data: make([]float64, rows*cols)}
}

// View returns a matrix that shares its numbers with m.
func View(m *mat.Dense) Matrix {
	raw := m.RawMatrix()
	return Matrix{Rows: raw.Rows, Cols: raw.Cols, stride: raw.Stride, data: raw.Data}
}

// Row returns row i, not a copy of it.
func (m Matrix) Row(i int) []float64 { return m.data[i*m.stride:][:m.Cols:m.Cols] }

// Slice returns a view of the rows from top to bottom-1 and the columns from left to right-1.
func (m Matrix) Slice(top, bottom, left, right int) Matrix {
	start := min(top*m.stride+left, len(m.data))
	return Matrix{Rows: bottom - top, Cols: right - left, stride: m.stride, data: m.data[start:]}
}

// Clear sets every element to zero.
func (m Matrix) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// Transposed returns a copy of m with its columns as rows.
func (m Matrix) Transposed() Matrix {
	t := New(m.Cols, m.Rows)
	m.transposeTo(t)
	return t
}

func (m Matrix) transposeTo(t Matrix) {
	const band = 32 // rows read together, so that both sides stay in the cache
	for top := 0; top < m.Rows; top += band {
		for j := range m.Cols {
			from := top*m.stride + j
			to := t.Row(j)[top:min(top+band, m.Rows)]
			for i := range to {
				to[i] = m.data[from+i*m.stride]
			}
		}
	}
}

// Apply returns m·v.
func (m Matrix) Apply(v []float64) []float64 {
	product := make([]float64, m.Rows)
	for i := range product {
		product[i] = Dot(m.Row(i), v)
	}
	return product
}

// Combine sets dst to the weighted sum of the rows, mᵀ·weights.
func (m Matrix) Combine(dst, weights []float64) {
	clear(dst)
	for i, weight := range weights[:m.Rows] {
		AddScaled(dst, weight, m.Row(i))
	}
}

// Project sets scores to t = (m − centre)·v and returns (m − centre)ᵀ·t, in one
// pass over m and without a centred copy of it.
func (m Matrix) Project(scores, centre, v []float64) []float64 {
	back := make([]float64, m.Cols)
	centre, v = centre[:m.Cols], v[:m.Cols]
	i := 0
	for ; i+groupRows <= m.Rows; i += groupRows {
		active.project(back, scores[i:i+groupRows], m.data[i*m.stride:], m.stride, centre, v)
	}
	for ; i < m.Rows; i++ {
		scores[i] = projectRow(back, m.Row(i), centre, v)
	}
	return back
}

// ColumnMeans returns the mean of each column. That of a constant column is
// exact, so that centring leaves zeros rather than rounding noise.
func (m Matrix) ColumnMeans() []float64 {
	first := m.Row(0)
	means, offset := make([]float64, m.Cols), make([]float64, m.Cols)
	for i := range m.Rows {
		Subtract(offset, m.Row(i), first)
		AddScaled(means, 1, offset)
	}
	for j := range means {
		means[j] = first[j] + means[j]/float64(m.Rows)
	}
	return means
}

// Centred returns a copy of m with centre taken from each row.
func (m Matrix) Centred(centre []float64) Matrix {
	centred := New(m.Rows, m.Cols)
	for i := range m.Rows {
		Subtract(centred.Row(i), m.Row(i), centre)
	}
	return centred
}

// Centre returns the deviations of values from their mean, and that mean.
// The deviations of equal values are exactly zero.
func Centre(values []float64) (deviations []float64, mean float64) {
	for _, v := range values {
		mean += v - values[0]
	}
	mean = values[0] + mean/float64(len(values))
	deviations = make([]float64, len(values))
	for i, v := range values {
		deviations[i] = v - mean
	}
	return deviations, mean
}
