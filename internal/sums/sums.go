// Package sums adds numbers in their order. Gonum's Sum, and with it its means,
// round by where a slice happens to lie in memory, so two runs could differ.
package sums

// Sum returns the sum of the values.
func Sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

// Mean returns the mean of the values, and NaN for none.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }

// Squares returns the mean, and the sum of the squared deviations from it.
func Squares(values []float64) (mean, squares float64) {
	mean = Mean(values)
	for _, value := range values {
		squares += (value - mean) * (value - mean)
	}
	return mean, squares
}
