package evaluation

import (
	"math"
	"slices"
	"strconv"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

// Quintiles returns edges that share the values among five classes, rounded to
// the fewest digits that keep the classes about equal. Values with many ties give fewer.
func Quintiles(values []float64) sensor.Classes {
	const classes = 5
	sorted := defined(values)
	slices.Sort(sorted)
	var edges sensor.Classes
	for i := 1; i < classes && len(sorted) > 0; i++ {
		p := float64(i) / classes
		edge := roundWithin(float64(quantile(sorted, p)), float64(quantile(sorted, p-0.04)), float64(quantile(sorted, p+0.04)))
		if grown := append(slices.Clone(edges), edge); EveryClassFilled(grown, sorted) {
			edges = grown
		}
	}
	if above := slices.IndexFunc(sorted, func(v float64) bool { return v > sorted[0] }); len(edges) == 0 && above > 0 {
		return sensor.Classes{sorted[above]}
	}
	return edges
}

func roundWithin(value, low, high float64) float64 {
	for digits := 1; digits < 17; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
		if rounded >= low && rounded <= high {
			return rounded
		}
	}
	return value
}

// EveryClassFilled reports whether each class holds at least one of the values.
func EveryClassFilled(classes sensor.Classes, values []float64) bool {
	filled := make([]bool, classes.Count())
	for _, value := range values {
		filled[classes.Of(value)] = true
	}
	return !slices.Contains(filled, false)
}

// label returns the class of each value, and the concentration that each class
// stands for: the mean of its values or, where it has none, its middle or edge.
func label(classes sensor.Classes, values []float64, balance bool) (models.Labels, []float64) {
	labels := models.Labels{Of: make([]int, len(values)), Classes: classes.Count()}
	means, counts := make([]float64, labels.Classes), make([]float64, labels.Classes)
	for i, value := range values {
		class := classes.Of(value)
		labels.Of[i] = class
		counts[class]++
		means[class] += (value - means[class]) / counts[class] // a running mean cannot round out of its class
	}
	for class, count := range counts {
		if count == 0 && len(classes) > 0 {
			means[class] = (classes[max(class-1, 0)] + classes[min(class, len(classes)-1)]) / 2
		}
		if balance {
			labels.Weights = append(labels.Weights, float64(len(values))/(float64(labels.Classes)*math.Max(count, 1)))
		}
	}
	return labels, means
}
