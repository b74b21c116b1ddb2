package forest

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/work"
)

// column is one input, ranked once for all trees.
type column struct {
	position []int32   // of each row in rising order; equal values get different ones
	level    []int32   // of each row's value among the distinct values
	values   []float64 // of each level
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
	order := make([]int32, len(values))
	for row := range order {
		order[row] = int32(row)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
	c := column{make([]int32, len(values)), make([]int32, len(values)), make([]float64, 0, len(values))}
	for position, row := range order {
		if position == 0 || values[row] != c.values[len(c.values)-1] {
			c.values = append(c.values, values[row])
		}
		c.position[row], c.level[row] = int32(position), int32(len(c.values)-1)
	}
	return c
}

// threshold returns t with low ≤ t < high, halfway between the two levels.
func (c *column) threshold(low, high int32) float64 {
	a, b := c.values[low], c.values[high]
	if middle := a/2 + b/2; a <= middle && middle < b {
		return middle
	}
	return a
}
