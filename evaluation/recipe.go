package evaluation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models/sensor"
)

// Input is a channel or a spectrum that a model may use.
type Input struct {
	Name string `json:"name"`
	Keep []int  `json:"keep,omitempty"` // of a spectrum: the positions of the wavelengths to use; none means all
}

// Set is the inputs of a candidate.
type Set []Input

// SetOf returns the set of the named channels and whole spectra.
func SetOf(names ...string) Set {
	set := make(Set, len(names))
	for i, name := range names {
		set[i].Name = name
	}
	return set
}

// Names returns the names of the inputs.
func (s Set) Names() []string {
	names := make([]string, len(s))
	for i, input := range s {
		names[i] = input.Name
	}
	return names
}

// Key is equal for sets with the same inputs, in any order.
func (s Set) Key() string {
	parts := make([]string, len(s))
	for i, input := range s {
		parts[i] = fmt.Sprintf("%q%v", input.Name, input.Keep)
	}
	slices.Sort(parts)
	return strings.Join(parts, ",")
}

// Columns returns the positions of the set's readings, with all wavelengths of its spectra.
func (s Set) Columns(columns []features.Column) []int { return Recipe{}.columns(s, columns) }

// Recipe says how the inputs of a set reach a method. The zero value takes the
// cleaned readings as they are.
type Recipe struct {
	Spectral spectra.Recipe `json:"spectral,omitempty"`
	Scores   bool           `json:"scores,omitempty"` // spectra enter as a few PLS scores
	Clock    bool           `json:"clock,omitempty"`
	History  bool           `json:"history,omitempty"`
	Dilution bool           `json:"dilution,omitempty"`
	Blind    bool           `json:"blind,omitempty"` // no reading at all; with Clock, a daily profile
	Log      bool           `json:"log,omitempty"`   // regressors fit the logarithm of the target
}

// String lists the recipe's parts, as in "snv + clock", or gives "plain".
func (r Recipe) String() string {
	var parts []string
	for _, part := range []struct {
		used bool
		name string
	}{
		{r.Spectral != "" && r.Spectral != spectra.Raw, string(r.Spectral)}, {r.Scores, "scores"},
		{r.Clock && !r.Blind, "clock"}, {r.Blind, "the clock alone"}, {r.History, "history"}, {r.Dilution, "dilution"}, {r.Log, "log target"},
	} {
		if part.used {
			parts = append(parts, part.name)
		}
	}
	if len(parts) == 0 {
		return "plain"
	}
	return strings.Join(parts, " + ")
}

func (r Recipe) columns(set Set, columns []features.Column) []int {
	names := set.Names()
	var positions []int
	for j, column := range columns {
		own := !r.Blind && slices.Contains(names, column.Source)
		var used bool
		switch column.Kind {
		case features.Reading, features.Wavelength:
			used = own
		case features.History:
			used = own && r.History
		case features.Dilution:
			used = own && r.Dilution
		case features.Clock:
			used = r.Clock
		}
		if used {
			positions = append(positions, j)
		}
	}
	return positions
}

// spectraOf returns the inputs that are spectra, in the order of the columns.
func spectraOf(set Set, columns []features.Column) Set {
	start := func(input Input) int {
		first, _ := sensor.SpectrumColumns(columns, input.Name)
		return first
	}
	found := slices.DeleteFunc(slices.Clone(set), func(input Input) bool { return len(Wavelengths(columns, input.Name)) == 0 })
	slices.SortFunc(found, func(a, b Input) int { return start(a) - start(b) })
	return found
}

// Wavelengths returns the grid of the named spectrum, and nothing for a scalar.
func Wavelengths(columns []features.Column, name string) []float64 {
	start, count := sensor.SpectrumColumns(columns, name)
	wavelengths := make([]float64, count)
	for i := range wavelengths {
		wavelengths[i] = columns[start+i].Wavelength
	}
	return wavelengths
}
