package forest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/vec"
	"github.com/softsensor/softsensor/internal/work"
)

// column is one input, ranked once for all trees.
type column struct {
	ranks  []vec.Rank // of each row
	values []float64  // of each level
}

func rankColumns(ctx context.Context, x *mat.Dense) ([]column, error) {
	_, inputs := x.Dims()
	columns := make([]column, inputs)
	return columns, work.Each(ctx, inputs, func(j int) error {
		columns[j] = rank(mat.Col(nil, j, x))
		return nil
	})
}

func rank(values []float64) column {
	c := column{make([]vec.Rank, len(values)), make([]float64, 0, len(values))}
	for position, key := range risingOrder(values) {
		row := uint32(key)
		if position == 0 || values[row] != c.values[len(c.values)-1] {
			c.values = append(c.values, values[row])
		}
		c.ranks[row] = vec.Rank{Position: int32(position), Level: int32(len(c.values) - 1)}
	}
	return c
}

// risingOrder returns the rows in the order of their values, in the low half of each
// key. It sorts by the values in single precision, a byte at a time, and compares
// only those that single precision cannot tell apart.
func risingOrder(values []float64) []uint64 {
	keys, spare := make([]uint64, len(values)), make([]uint64, len(values))
	for row, v := range values {
		bits := math.Float32bits(float32(max(-math.MaxFloat32, min(v, math.MaxFloat32))))
		bits ^= uint32(int32(bits)>>31) | 1<<31 // now they rise with the value
		keys[row] = uint64(bits)<<32 | uint64(row)
	}
	for shift := 32; shift < 64; shift += 8 {
		sortByByte(spare, keys, shift)
		keys, spare = spare, keys
	}
	for start, end := 0, 0; start < len(keys); start = end {
		for end < len(keys) && keys[end]>>32 == keys[start]>>32 {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(keys[start:end], func(a, b uint64) int { return cmp.Compare(values[uint32(a)], values[uint32(b)]) })
		}
	}
	return keys
}

func sortByByte(dst, keys []uint64, shift int) {
	var next [256]int32
	for _, key := range keys {
		next[byte(key>>shift)]++
	}
	var start int32
	for b, count := range &next {
		next[b], start = start, start+count
	}
	for _, key := range keys {
		place := &next[byte(key>>shift)]
		dst[*place] = key
		*place++
	}
}

// threshold returns t with a ≤ t < b for the values of two levels. It is their
// middle, less the digits that make no difference and would fill the model file.
func (c *column) threshold(low, high int32) float64 {
	a, b := c.values[low], c.values[high]
	middle := float64(a/2) + float64(b/2)
	_, exponent := math.Frexp(b - a)
	const mostDigits = 22 // higher powers of ten are not exact
	if digits := 2 - exponent*3/10; digits <= mostDigits {
		scale := math.Pow10(max(digits, 0))
		if short := math.Floor(float64(middle*scale)+0.5) / scale; a < short && short < b {
			return short
		}
	}
	if a <= middle && middle < b {
		return middle
	}
	return a
}
