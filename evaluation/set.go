package evaluation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/features"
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

// Equal reports whether both sets have the same inputs, in any order.
func (s Set) Equal(other Set) bool { return s.key() == other.key() }

func (s Set) key() string {
	parts := make([]string, len(s))
	for i, input := range s {
		parts[i] = fmt.Sprintf("%q%v", input.Name, input.Keep)
	}
	slices.Sort(parts)
	return strings.Join(parts, ",")
}

// Columns returns the positions of the set's readings, with all wavelengths of its spectra.
func (s Set) Columns(columns []features.Column) []int { return Recipe{}.Columns(s, columns) }

// spectraOf returns the inputs that are spectra, in the order of the columns.
func spectraOf(set Set, columns []features.Column) Set {
	start := func(input Input) int {
		first, _ := features.SpectrumColumns(columns, input.Name)
		return first
	}
	found := slices.DeleteFunc(slices.Clone(set), func(input Input) bool { return len(features.Wavelengths(columns, input.Name)) == 0 })
	slices.SortFunc(found, func(a, b Input) int { return start(a) - start(b) })
	return found
}
