package evaluation

import (
	"math"
	"slices"

	"github.com/softsensor/softsensor/internal/sums"
)

// Spread describes a set of values as a box plot does.
type Spread struct {
	N      int    `json:"n"`
	Min    Figure `json:"min"`
	Lower  Figure `json:"lower_quartile"`
	Median Figure `json:"median"`
	Upper  Figure `json:"upper_quartile"`
	Max    Figure `json:"max"`
	Mean   Figure `json:"mean"`
	SD     Figure `json:"sd"`
}

// SpreadOf summarises the values that are defined.
func SpreadOf[F ~float64](values []F) Spread {
	sorted := defined(values)
	slices.Sort(sorted)
	mean, squares := sums.Squares(sorted)
	sd := math.Sqrt(squares / float64(max(len(sorted)-1, 0)))
	return Spread{
		N: len(sorted), Min: quantile(sorted, 0), Lower: quantile(sorted, 0.25), Median: quantile(sorted, 0.5),
		Upper: quantile(sorted, 0.75), Max: quantile(sorted, 1), Mean: Figure(mean), SD: Figure(sd),
	}
}

func defined[F ~float64](values []F) []float64 {
	return slices.DeleteFunc(convert[float64](values), func(v float64) bool { return !Figure(v).Defined() })
}

// quantile interpolates at rank p·(n−1), as R and NumPy do. Neither of gonum's
// definitions gives the usual median of an even number of values.
func quantile(sorted []float64, p float64) Figure {
	if len(sorted) == 0 {
		return Undefined()
	}
	rank, share := math.Modf(p * float64(len(sorted)-1))
	below := int(rank)
	above := min(below+1, len(sorted)-1)
	return Figure(sorted[below] + share*(sorted[above]-sorted[below]))
}
