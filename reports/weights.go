package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

func isSpectral(w evaluation.Weight) bool { return w.Wavelength > 0 }

// wavelengthWeights shows, for each spectrum, the PLS model that has most of its wavelengths.
func (t targetReport) wavelengthWeights() page.Columns {
	c := t.widest(func(c results.Candidate) int { return len(lists.Only(c.Weights, isSpectral)) })
	if c == nil {
		return nil
	}
	spectral := lists.Only(c.Weights, isSpectral)
	names := slices.Compact(lists.Each(spectral, func(w evaluation.Weight) string { return w.Input }))
	return lists.Each(names, func(name string) page.Block {
		weights := lists.Only(spectral, func(w evaluation.Weight) bool { return w.Input == name })
		line := func(of func(evaluation.Weight) evaluation.Figure) charts.Layer {
			return charts.Line{Colour: methodColour(c.Method), Points: alongSpectrum(weights, of)}
		}
		return page.Figure{
			Title: "Importance by wavelength, in " + c.Name() + words.When(len(names) > 1, ": "+name),
			Chart: charts.Stack{X: charts.Wavelengths, Panels: []charts.XY{
				{Y: charts.Axis{Title: "VIP score", Include: []float64{0, 1}}, Height: 95, Layers: []charts.Layer{
					charts.Rule{At: 1}, line(func(w evaluation.Weight) evaluation.Figure { return w.VIP }),
				}},
				{Y: charts.Axis{Title: "Coefficient" + recipeOf(c), Include: charts.FromZero}, Height: 70, Layers: []charts.Layer{
					line(func(w evaluation.Weight) evaluation.Figure { return w.Coefficient }),
				}},
			}},
			Caption: "Wavelengths above the dashed line matter more than most." + unlessChosen(c),
		}
	})
}

func recipeOf(c *results.Candidate) string {
	if len(c.Lineup) == 0 || c.Lineup[0].Recipe == (evaluation.Recipe{}) {
		return ""
	}
	return ", with the recipe “" + c.Lineup[0].Recipe.String() + "”"
}

// alongSpectrum breaks the line where elimination has taken bands out.
func alongSpectrum(weights []evaluation.Weight, of func(evaluation.Weight) evaluation.Figure) []charts.Point {
	var points []charts.Point
	for i, w := range weights {
		if i > 1 && w.Wavelength-weights[i-1].Wavelength > 3*(weights[i-1].Wavelength-weights[i-2].Wavelength) {
			points = append(points, charts.At(w.Wavelength, evaluation.Undefined()))
		}
		points = append(points, charts.At(w.Wavelength, of(w)))
	}
	return points
}

// weightTable lists the inputs of a PLS model that are not wavelengths.
func (t targetReport) weightTable() page.Block {
	scalars := func(c results.Candidate) []evaluation.Weight {
		return lists.Only(c.Weights, func(w evaluation.Weight) bool { return !isSpectral(w) })
	}
	c := t.leader(func(c results.Candidate) bool { return len(scalars(c)) > 1 })
	if c == nil {
		return nil
	}
	table := page.Table{
		Columns: slices.Concat(page.Words("Input"), page.Numbers("", "VIP score", "Coefficient")),
		Caption: "A score above 1 matters more than most. Coefficients are per unit of the input" + recipeOf(c) + ".",
	}
	weights := scalars(*c)
	slices.SortStableFunc(weights, func(a, b evaluation.Weight) int { return (-a.VIP).Compare(-b.VIP) })
	for _, w := range weights {
		table.Rows = append(table.Rows, page.Texts(w.Input, w.VIP.String(), w.Coefficient.String()))
	}
	return page.Fold{Title: "VIP scores and coefficients of " + c.Name(), Blocks: []page.Block{shortened(table)}}
}
