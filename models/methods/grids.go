package methods

import (
	"math"
	"slices"
)

// Axis is the values of one setting that a search tries, the simplest model first.
type Axis struct {
	Setting Setting // one of this package's, also for a method from elsewhere
	Values  []float64
	// Min and Max bound the fine search, which halves and doubles the best value.
	// Where Max is zero there is none.
	Min, Max float64
	// PerRow is the power of the row count that keeps a model as smooth when rows
	// that are near copies are added: -1 for a cost, 1 for a leaf size.
	PerRow float64
}

// Shape is the size of a training set.
type Shape struct{ Rows, Inputs int }

const (
	maxComponents = 20
	maxDimensions = 4
)

func plsGrid(s Shape) []Axis {
	return []Axis{{Setting: Components, Values: upTo(min(maxComponents, s.Inputs, s.Rows-1))}}
}

func ridgeGrid(Shape) []Axis {
	return []Axis{{Setting: Lambda, Values: []float64{10, 3, 1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5, 1e-6}}}
}

func mlpGrid(Shape) []Axis {
	return []Axis{{Setting: Neurons, Values: []float64{4, 8}, Min: 2, Max: 128}}
}

func svrGrid(s Shape) []Axis {
	return append(svmGrid(s), Axis{Setting: Epsilon, Values: []float64{0.1}})
}

// svmGrid centres γ on 1/inputs, at which the kernel of two typical standardised rows is e⁻².
func svmGrid(s Shape) []Axis {
	unit := math.Exp2(-math.Round(math.Log2(float64(s.Inputs))))
	return []Axis{
		{Setting: C, Values: []float64{0.25, 1, 4, 16}, Min: 1.0 / 32, Max: 1024, PerRow: -1},
		{Setting: Gamma, Values: []float64{unit / 16, unit / 4, unit}, Min: unit / 256, Max: unit * 16},
	}
}

func forestGrid(s Shape) []Axis {
	return []Axis{
		{Setting: MinLeaf, Values: []float64{10, 3}, PerRow: 1},
		{Setting: Mtry, Values: mtryValues(float64(s.Inputs)/3, s.Inputs)},
		{Setting: Trees, Values: []float64{100}},
	}
}

func classForestGrid(s Shape) []Axis {
	return []Axis{
		{Setting: MinLeaf, Values: []float64{10, 2}, PerRow: 1},
		{Setting: Mtry, Values: mtryValues(math.Sqrt(float64(s.Inputs)), s.Inputs)},
		{Setting: Trees, Values: []float64{500}},
	}
}

// mtryValues offers Breiman's default and, where inputs are few, twice that: one
// input drawn from three is too often a useless one.
func mtryValues(usual float64, inputs int) []float64 {
	const fewInputs = 12
	usual = max(1, math.Floor(usual))
	if inputs > fewInputs {
		return []float64{usual}
	}
	return slices.Compact([]float64{usual, min(2*usual, float64(inputs))})
}

func ldaGrid(s Shape) []Axis {
	return []Axis{{Setting: Dimensions, Values: upTo(min(maxDimensions, s.Inputs))}}
}

func upTo(n int) []float64 {
	values := make([]float64, max(n, 1))
	for i := range values {
		values[i] = float64(i + 1)
	}
	return values
}
