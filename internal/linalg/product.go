package linalg

import (
	"slices"
	"sync"
)

const (
	panelDepth = 256 // columns summed in one sweep
	panelRows  = 96  // rows of b that are kept in the cache during a sweep
)

// AddProduct adds scale·a·bᵀ to c.
func AddProduct(c Matrix, scale float64, a, b Matrix) { addProduct(c, scale, a, b, false) }

// AddGram adds scale·a·aᵀ to the lower triangle of c. What it leaves above the
// diagonal has no meaning.
func AddGram(c Matrix, scale float64, a Matrix) { addProduct(c, scale, a, a, true) }

// AddColumnGram adds scale·aᵀ·a to the lower triangle of c, as AddGram does.
func AddColumnGram(c Matrix, scale float64, a Matrix) {
	buffer := panels.Get().(*[]float64)
	defer panels.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], a.Cols*min(panelDepth, a.Rows))
	for top := 0; top < a.Rows; top += panelDepth {
		depth := min(panelDepth, a.Rows-top)
		panel := Matrix{Rows: a.Cols, Cols: depth, stride: depth, data: (*buffer)[:a.Cols*depth]}
		a.Slice(top, top+depth, 0, a.Cols).transposeTo(panel)
		AddGram(c, scale, panel)
	}
}

// panels are reused, because for few columns fresh memory costs more than the products.
var panels = sync.Pool{New: func() any { return new([]float64) }}

func addProduct(c Matrix, scale float64, a, b Matrix, lower bool) {
	if c.Rows != a.Rows || c.Cols != b.Rows || a.Cols != b.Cols {
		panic("linalg: the sizes of a product do not match")
	}
	for k := 0; k < a.Cols; k += panelDepth {
		depth := min(panelDepth, a.Cols-k)
		aPart, bPart := a.Slice(0, a.Rows, k, k+depth), b.Slice(0, b.Rows, k, k+depth)
		for left := 0; left < c.Cols; left += panelRows {
			for i := 0; i < c.Rows; i += tileRows {
				right := min(left+panelRows, c.Cols)
				if lower {
					right = min(right, i+tileRows)
				}
				addStrip(&c, scale, &aPart, &bPart, i, left, right)
			}
		}
	}
}

// addStrip fills the columns from left to right-1 in the tileRows rows of c
// from top. A whole tile may reach beyond right.
func addStrip(c *Matrix, scale float64, a, b *Matrix, top, left, right int) {
	bottom := min(top+tileRows, c.Rows)
	j := left
	for ; bottom-top == tileRows && j < right && j+tileCols <= c.Cols; j += tileCols {
		active.tile(c.data[top*c.stride+j:], c.stride, scale, a.data[top*a.stride:], a.stride, b.data[j*b.stride:], b.stride, a.Cols)
	}
	for ; j < right; j++ {
		for i := top; i < bottom; i++ {
			c.data[i*c.stride+j] += scale * Dot(a.Row(i), b.Row(j))
		}
	}
}
