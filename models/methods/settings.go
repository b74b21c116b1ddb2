package methods

import (
	"slices"
	"strconv"
	"strings"
)

// Setting names one tunable number, as the job file spells it.
type Setting string

// The settings of all methods. Each sets the learner's field of the same name.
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

// definition is all that is known of a setting.
type definition struct {
	name  Setting
	field func(*Settings) *float64
	most  float64
	whole bool
}

const largestNumber, largestCount, mostNeurons = 1e9, 100_000, 500

var definitions = []definition{
	{Components, func(s *Settings) *float64 { return &s.Components }, largestCount, true},
	{Lambda, func(s *Settings) *float64 { return &s.Lambda }, largestNumber, false},
	{Neurons, func(s *Settings) *float64 { return &s.Neurons }, mostNeurons, true},
	{C, func(s *Settings) *float64 { return &s.C }, largestNumber, false},
	{Gamma, func(s *Settings) *float64 { return &s.Gamma }, largestNumber, false},
	{Epsilon, func(s *Settings) *float64 { return &s.Epsilon }, largestNumber, false},
	{Dimensions, func(s *Settings) *float64 { return &s.Dimensions }, largestCount, true},
	{Trees, func(s *Settings) *float64 { return &s.Trees }, largestCount, true},
	{Mtry, func(s *Settings) *float64 { return &s.Mtry }, largestCount, true},
	{MinLeaf, func(s *Settings) *float64 { return &s.MinLeaf }, largestCount, true},
}

func (s Setting) definition() definition {
	if i := slices.IndexFunc(definitions, func(d definition) bool { return d.name == s }); i >= 0 {
		return definitions[i]
	}
	return definition{field: func(*Settings) *float64 { return new(float64) }}
}

// Limit returns the largest value that makes sense for a setting, and whether it
// counts something. An unknown setting has the limit 0.
func (s Setting) Limit() (most float64, whole bool) {
	d := s.definition()
	return d.most, d.whole
}

// Get returns the value of one setting, and 0 for an unknown one.
func (s Settings) Get(name Setting) float64 { return *name.definition().field(&s) }

// With returns a copy in which one setting has another value. An unknown setting changes nothing.
func (s Settings) With(name Setting, value float64) Settings {
	*name.definition().field(&s) = value
	return s
}

// String lists the settings that are not zero, as in "c 4, gamma 0.125".
func (s Settings) String() string {
	var parts []string
	for _, d := range definitions {
		if value := *d.field(&s); value != 0 {
			parts = append(parts, string(d.name)+" "+strconv.FormatFloat(value, 'g', 4, 64))
		}
	}
	return strings.Join(parts, ", ")
}
