package linalg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Basis is a rank-revealing factorisation a = Coordinatesᵀ·Vectors of the rows of a.
type Basis struct {
	Vectors     Matrix // orthonormal rows, as many as the rank
	Coordinates Matrix // element (k, i) is the share of vector k in row i of a
	Pivots      []int  // vector k came from this row, which has no share in later vectors
}

// Orthonormalise finds a basis for the rows of a, which it overwrites, by modified
// Gram-Schmidt with pivoting. Row i adds a vector only if more than noise[i] of
// its length lies outside the vectors so far.
func Orthonormalise(ctx context.Context, a Matrix, noise []float64) (Basis, error) {
	limit := min(a.Rows, a.Cols)
	vectors, coordinates := New(limit, a.Cols), New(limit, a.Rows)
	lengths := make([]float64, a.Rows) // zero once a row is used
	for i := range lengths {
		lengths[i] = Norm(a.Row(i))
	}
	var pivots []int
	for k := range limit {
		if err := ctx.Err(); err != nil {
			return Basis{}, err
		}
		pivot := clearest(lengths, noise)
		if pivot < 0 {
			break
		}
		pivots = append(pivots, pivot)
		vector, shares := vectors.Row(k), coordinates.Row(k)
		floats.ScaleTo(vector, 1/lengths[pivot], a.Row(pivot))
		shares[pivot], lengths[pivot] = lengths[pivot], 0
		for i := range a.Rows {
			if lengths[i] > 0 {
				shares[i] = Reject(a.Row(i), vector)
				lengths[i] = Norm(a.Row(i))
			}
		}
	}
	rank := len(pivots)
	return Basis{vectors.Slice(0, rank, 0, a.Cols), coordinates.Slice(0, rank, 0, a.Rows), pivots}, nil
}

// clearest returns the row that stands highest above its noise, or -1 if none does.
func clearest(lengths, noise []float64) int {
	best, bestRatio := -1, 1.0
	for i, length := range lengths {
		if ratio := length / noise[i]; ratio > bestRatio {
			best, bestRatio = i, ratio
		}
	}
	return best
}

// Reject removes from v its part along a unit vector, and returns the size of that part.
func Reject(v, unit []float64) float64 {
	along := Dot(v, unit)
	AddScaled(v, -along, unit)
	return along
}

// Norm returns the Euclidean length of v.
func Norm(v []float64) float64 { return math.Sqrt(Dot(v, v)) }
