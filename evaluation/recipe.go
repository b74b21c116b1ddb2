package evaluation

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
)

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

// Columns returns the positions of the columns that the recipe takes for the set.
func (r Recipe) Columns(set Set, columns []features.Column) []int {
	names := set.Names()
	var positions []int
	for j, column := range columns {
		own := !r.Blind && slices.Contains(names, column.Source)
		var used bool
		switch column.Kind {
		case features.ColumnReading, features.ColumnWavelength:
			used = own
		case features.ColumnHistory:
			used = own && r.History
		case features.ColumnDilution:
			used = own && r.Dilution
		case features.ColumnClock:
			used = r.Clock
		}
		if used {
			positions = append(positions, j)
		}
	}
	return positions
}
