package reports

import (
	"cmp"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
)

// settingAxis is a setting that a tuning curve can run along.
type settingAxis struct {
	setting methods.Setting
	axis    charts.Axis
}

var settingAxes = []settingAxis{
	{methods.Components, charts.Axis{Title: "Components", Whole: true}},
	{methods.Lambda, charts.Axis{Title: "Penalty λ", Log: true}},
	{methods.Neurons, charts.Axis{Title: "Neurons", Log: true, Whole: true}},
	{methods.C, charts.Axis{Title: "Cost C", Log: true}},
	{methods.Gamma, charts.Axis{Title: "Kernel γ", Log: true}},
	{methods.Epsilon, charts.Axis{Title: "Tube ε, in standard deviations", Log: true}},
	{methods.Dimensions, charts.Axis{Title: "Dimensions", Whole: true}},
	{methods.Mtry, charts.Axis{Title: "Inputs tried at a split (mtry)", Whole: true}},
	{methods.MinLeaf, charts.Axis{Title: "Smallest leaf, samples", Whole: true}},
	{methods.Trees, charts.Axis{Title: "Trees", Whole: true}},
}

// tuning folds away what the search tried and found.
func (t targetReport) tuning() []page.Block {
	curves := lists.Each(t.candidatesOf(t.chosen.Inputs), t.tuningCurve)
	return []page.Block{
		page.Fold{Title: "Tuning curves on the input set “" + t.chosen.Inputs + "”", Blocks: []page.Block{page.Columns(curves)}},
		page.Fold{Title: "Recipes and settings", Blocks: []page.Block{t.settingsTable(), t.screenedTable()}},
	}
}

// widestAxis returns the setting that took most values, and their number.
func widestAxis(points []evaluation.Point) (widest settingAxis, most int) {
	for _, s := range settingAxes {
		values := lists.Each(points, func(p evaluation.Point) float64 { return p.Settings.Get(s.setting) })
		slices.Sort(values)
		if n := len(slices.Compact(values)); n > most {
			widest, most = s, n
		}
	}
	return widest, most
}

// tuningCurve draws a line along one setting for each combination of the others.
func (t targetReport) tuningCurve(c results.Candidate) page.Block {
	along, values := widestAxis(c.Points)
	if values < 2 || len(c.Lineup) != 1 {
		return nil
	}
	place := func(p evaluation.Point) charts.Point { return charts.At(p.Settings.Get(along.setting), p.RMSE) }
	others := func(s methods.Settings) methods.Settings { return s.With(along.setting, 0) }
	kept := c.Lineup[0].Settings
	var layers []charts.Layer
	var drawn []methods.Settings
	for _, p := range c.Points {
		rest := others(p.Settings)
		if slices.Contains(drawn, rest) {
			continue
		}
		drawn = append(drawn, rest)
		points := lists.Each(lists.Only(c.Points, func(q evaluation.Point) bool { return others(q.Settings) == rest }), place)
		slices.SortStableFunc(points, func(a, b charts.Point) int { return cmp.Compare(a.X, b.X) })
		if rest == others(kept) {
			colour := methodColour(c.Method)
			layers = append(layers, charts.Line{Name: rest.String(), Colour: colour, Points: points}, charts.Dots{Colour: colour, Points: points, Among: mostDots})
		} else {
			layers = slices.Insert(layers, 0, charts.Layer(charts.Line{Name: "other settings", Colour: charts.Grey, Points: points, Thin: true}))
		}
	}
	taken := lists.Only(c.Points, func(p evaluation.Point) bool { return p.Settings == kept })
	layers = append(layers, charts.Dots{Name: "taken", Colour: charts.Ink, Points: lists.Each(taken, place)})
	return page.Figure{
		Title:   words.Capital(methodTitle(c.Method)) + " (" + c.Method + ")",
		Chart:   charts.XY{X: along.axis, Y: charts.Axis{Title: words.Titled("RMSE on the tuning folds", t.Unit)}, Height: 130, Layers: layers},
		Caption: "Lower is better. The simplest setting that is as good as the best is taken.",
	}
}

// lineupInWords lists the models of a candidate with their recipes and settings.
func lineupInWords(lineup evaluation.Lineup, named bool) string {
	return words.Joined("\n", lists.Each(lineup, func(trial evaluation.Trial) string {
		details := words.Joined("; ", trial.Recipe.String(), trial.Settings.String())
		if named {
			return trial.Method + " (" + details + ")"
		}
		return details
	})...)
}

func (t targetReport) settingsTable() page.Table {
	table := page.Table{
		Columns: slices.Concat(page.Words("Method", "Inputs", "Recipe and settings"), page.Numbers("", "AIC", "BIC")),
		Caption: "A recipe says how the inputs reach a method; see Terms.",
	}
	for _, c := range lists.Only(t.Candidates, func(c results.Candidate) bool { return len(c.Lineup) > 0 }) {
		row := page.Texts("", c.Inputs, lineupInWords(c.Lineup, len(c.Lineup) > 1), "", "")
		if c.Criteria != nil {
			row.Cells[3].Text, row.Cells[4].Text = c.Criteria.AIC.String(), c.Criteria.BIC.String()
		}
		row.Cells[0], row.Strong = methodCell(c.Method), c.Chosen
		table.Rows = append(table.Rows, row)
	}
	if slices.ContainsFunc(t.Candidates, func(c results.Candidate) bool { return c.Criteria != nil }) {
		table.Caption += " AIC and BIC are advisory: both favour too large a model where errors are correlated."
	}
	return table
}

func (t targetReport) screenedTable() page.Block {
	screened := slices.Clone(t.chosenSet().Screened)
	slices.SortStableFunc(screened, func(a, b evaluation.Screened) int { return a.RMSE.Compare(b.RMSE) })
	table := page.Table{
		Title:   "Recipes screened on the input set “" + t.chosen.Inputs + "”",
		Columns: slices.Concat(page.Words("Method", "Recipe"), page.Numbers("", words.Titled("RMSE on the tuning folds", t.Unit))),
	}
	for _, s := range screened {
		row := page.Texts("", s.Recipe.String(), s.RMSE.String())
		row.Cells[0] = methodCell(s.Method)
		table.Rows = append(table.Rows, row)
	}
	return shortened(table)
}
