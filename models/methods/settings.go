package methods

import (
	"strconv"
	"strings"
)

// Setting names one tunable number, as the job file spells it.
type Setting string

// The settings of all methods.
const (
	Components Setting = "components"
	Lambda     Setting = "lambda"
	Neurons    Setting = "neurons"
	C          Setting = "c"
	Gamma      Setting = "gamma"
	Epsilon    Setting = "epsilon"
	Dimensions Setting = "dimensions"
	Trees      Setting = "trees"
	Mtry       Setting = "mtry"
	MinLeaf    Setting = "min_leaf"
)

var allSettings = []Setting{Components, Lambda, Neurons, C, Gamma, Epsilon, Dimensions, Trees, Mtry, MinLeaf}

// Settings is one point of a grid. A method ignores the settings of other
// methods, and takes its default for those left at zero.
type Settings struct {
	Components float64 `json:"components,omitempty"`
	Lambda     float64 `json:"lambda,omitempty"`
	Neurons    float64 `json:"neurons,omitempty"`
	C          float64 `json:"c,omitempty"`
	Gamma      float64 `json:"gamma,omitempty"`
	Epsilon    float64 `json:"epsilon,omitempty"`
	Dimensions float64 `json:"dimensions,omitempty"`
	Trees      float64 `json:"trees,omitempty"`
	Mtry       float64 `json:"mtry,omitempty"`
	MinLeaf    float64 `json:"min_leaf,omitempty"`
}

// Get returns the value of one setting.
func (s Settings) Get(name Setting) float64 { return *s.field(name) }

// With returns a copy in which one setting has another value.
func (s Settings) With(name Setting, value float64) Settings {
	*s.field(name) = value
	return s
}

// String lists the settings that are not zero, as in "c 4, gamma 0.125".
func (s Settings) String() string {
	var parts []string
	for _, name := range allSettings {
		if value := s.Get(name); value != 0 {
			parts = append(parts, string(name)+" "+strconv.FormatFloat(value, 'g', 4, 64))
		}
	}
	return strings.Join(parts, ", ")
}

func (s *Settings) field(name Setting) *float64 {
	switch name {
	case Components:
		return &s.Components
	case Lambda:
		return &s.Lambda
	case Neurons:
		return &s.Neurons
	case C:
		return &s.C
	case Gamma:
		return &s.Gamma
	case Epsilon:
		return &s.Epsilon
	case Dimensions:
		return &s.Dimensions
	case Trees:
		return &s.Trees
	case Mtry:
		return &s.Mtry
	case MinLeaf:
		return &s.MinLeaf
	}
	return new(float64)
}

// Axis is the values of one setting that a search tries, the simplest model first.
type Axis struct {
	Setting Setting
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

// Limit returns the largest value that makes sense for a setting, and whether it counts something.
func (s Setting) Limit() (most float64, whole bool) {
	switch s {
	case Lambda, C, Gamma, Epsilon:
		return 1e9, false
	case Neurons:
		return 500, true
	default:
		return 100_000, true
	}
}
