package reports

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
	"github.com/softsensor/softsensor/selection"
)

// mostRows is the number of inputs that a chart names.
const mostRows = 20

// inputs answers which probes the target needs.
func (t targetReport) inputs() []page.Block {
	var ranks, sizes page.Block
	var bands page.Columns
	if s := t.Selection; s != nil {
		unit := cmp.Or(s.By, "input")
		ranks, sizes = t.ranks(s.Ranking, unit), t.errorBySize(s.Ranking, unit)
		if s.Bands != nil {
			bands = page.Columns{t.bandRanks(*s.Bands), t.errorBySize(*s.Bands, "band")}
		}
	}
	return []page.Block{
		t.setTable(), t.prices(),
		page.Columns{page.Group{Blocks: []page.Block{ranks, t.importances()}}, sizes}, t.wavelengthWeights(),
		page.Fold{Title: "Which wavelength bands are enough", Blocks: []page.Block{bands}}, t.weightTable(),
	}
}

func (t targetReport) chosenSet() results.InputSet {
	if i := slices.IndexFunc(t.Sets, func(s results.InputSet) bool { return s.Name == t.chosen.Inputs }); i >= 0 {
		return t.Sets[i]
	}
	return results.InputSet{Name: t.chosen.Inputs}
}

func (t targetReport) setTable() page.Table {
	table := page.Table{
		Columns: slices.Concat(page.Words("Input set", "Probes", "Method"), page.Numbers(words.Titled("RMSE", t.Unit), "Validation", "Test")),
		Caption: "What each set of probes achieves with its best method. Bold is the chosen model.",
	}
	add := func(name, probes string, pass func(results.Candidate) bool) {
		if c := t.leader(pass); c != nil {
			row := page.Texts(name, probes, "", c.Validation.RMSE.Median.String(), c.Test.RMSE.String())
			row.Cells[2], row.Strong = methodCell(c.Method), c.Chosen
			table.Rows = append(table.Rows, row)
		}
	}
	for _, set := range t.Sets {
		add(set.Name, t.probesInWords(set), func(c results.Candidate) bool { return c.Inputs == set.Name && c.Kind != results.KindBaseline })
	}
	for _, method := range bestBaselines(t.Target) {
		add("baseline", "no model", func(c results.Candidate) bool { return c.Kind == results.KindBaseline && c.Method == method })
	}
	return table
}

// bestBaselines names the best baseline in validation and, where it is another, the best in the test period.
func bestBaselines(target *results.Target) []string {
	return lists.Distinct([]string{target.Verdict.Validation.Baseline, target.Verdict.Test.Baseline})
}

// probesInWords names the bands in place of the spectrometer where elimination chose among them.
func (t targetReport) probesInWords(set results.InputSet) string {
	if s := t.Selection; s != nil && s.By == "band" && set.Name == results.SelectedSet && s.Selected > 0 && s.Selected < len(s.Ranks) {
		return words.Listed(lists.Each(s.Ranks[:s.Selected], func(r selection.Rank) string { return r.Name }), 6)
	}
	return words.Listed(set.Probes, 12)
}

// leader returns the candidate that best stands for those that pass, or nil: the
// chosen one, or else the best in validation on its inputs, or else on any.
func (t targetReport) leader(pass func(results.Candidate) bool) *results.Candidate {
	if pass(*t.chosen) {
		return t.chosen
	}
	for _, candidates := range [][]results.Candidate{t.candidatesOf(t.chosen.Inputs), t.Candidates} {
		if ranked := byValidation(lists.Only(candidates, pass)); len(ranked) > 0 {
			return &ranked[0]
		}
	}
	return nil
}

// widest returns the leader among the candidates that have most of something, or nil if none has several.
func (t targetReport) widest(count func(results.Candidate) int) *results.Candidate {
	most := slices.Max(lists.Each(t.Candidates, count))
	return t.leader(func(c results.Candidate) bool { return most > 1 && count(c) == most })
}

func byValidation(candidates []results.Candidate) []results.Candidate {
	return slices.SortedStableFunc(slices.Values(candidates), func(a, b results.Candidate) int {
		return a.Validation.RMSE.Median.Compare(b.Validation.RMSE.Median)
	})
}

func (t targetReport) validationAxis() charts.Axis {
	return charts.Axis{Title: words.Titled("Validation RMSE", t.Unit), Include: charts.FromZero}
}

func (t targetReport) ranks(ranking selection.Ranking, unit string) page.Block {
	if len(ranking.Ranks) < 2 {
		return nil
	}
	var rows []charts.Row
	for i, rank := range ranking.Ranks[:min(mostRows, len(ranking.Ranks))] {
		row := charts.Row{Label: rank.Name + words.When(rank.Keep, " (must stay)"), Colour: charts.Grey, Box: charts.BoxOf(rank.Rank)}
		if i < ranking.Selected {
			row.Strong, row.Colour, row.Value = true, charts.Ink, "selected"
		}
		rows = append(rows, row)
	}
	return page.Figure{
		Title:   "Which " + unit + "s last longest in elimination",
		Chart:   charts.Rows{X: charts.Axis{Title: "Rank (1 is the last one left)", Whole: true}, Rows: rows},
		Caption: "Further left matters more. Boxes hold the middle half of the runs." + firstOf(len(ranking.Ranks)),
	}
}

func firstOf(count int) string {
	return words.When(count > mostRows, fmt.Sprintf(" These are the first %d of %d.", mostRows, count))
}

func (t targetReport) bandRanks(ranking selection.Ranking) page.Block {
	if len(ranking.Ranks) < 2 {
		return nil
	}
	var medians []charts.Point
	var halves []charts.Range
	var selected []charts.Span
	for i, rank := range ranking.Ranks {
		if rank.To == 0 {
			continue
		}
		nm := (rank.From + rank.To) / 2
		medians, halves = append(medians, charts.At(nm, rank.Rank.Median)), append(halves, charts.MiddleHalf(nm, rank.Rank))
		if i < ranking.Selected {
			selected = append(selected, charts.Span{From: rank.From, To: rank.To})
		}
	}
	axis := charts.Wavelengths
	for _, span := range selected {
		axis.Include = append(axis.Include, span.From, span.To)
	}
	return page.Figure{
		Title: "Which wavelength bands last longest",
		Chart: charts.XY{X: axis, Y: charts.Axis{Title: "Rank (1 is the last one left)", Whole: true}, Layers: []charts.Layer{
			charts.Shade{Name: "selected", Colour: charts.Orange, Spans: selected},
			charts.Band{Name: "middle half of the runs", Colour: charts.Grey, Ranges: halves, Bars: true},
			charts.Dots{Name: "median", Colour: charts.Ink, Points: medians},
		}},
		Caption: "Lower matters more. Neighbouring bands can stand in for one another.",
	}
}

func (t targetReport) errorBySize(ranking selection.Ranking, unit string) page.Block {
	if len(ranking.Sizes) < 2 {
		return nil
	}
	median := func(s selection.Size) charts.Point { return charts.At(s.Groups, s.RMSE.Median) }
	half := func(s selection.Size) charts.Range { return charts.MiddleHalf(float64(s.Groups), s.RMSE) }
	selected := lists.Only(ranking.Sizes, func(s selection.Size) bool { return s.Groups == ranking.Selected })
	key := "selected"
	if len(selected) > 0 {
		key = fmt.Sprintf("selected: %s, R² %s", words.Counted(ranking.Selected, unit), selected[0].R2.Median)
	}
	return page.Figure{
		Title: "Error against the number of " + unit + "s",
		Chart: charts.XY{X: charts.Axis{Title: "Number of " + unit + "s, the best ranked first", Whole: true}, Y: t.validationAxis(), Layers: []charts.Layer{
			charts.Band{Name: "middle half of the runs", Colour: charts.Grey, Ranges: lists.Each(ranking.Sizes, half)},
			charts.Line{Name: words.Joined(", ", "median", t.Selection.Method), Colour: methodColour(t.Selection.Method), Points: lists.Each(ranking.Sizes, median)},
			charts.Dots{Name: key, Colour: charts.Ink, Points: lists.Each(selected, median)},
		}},
		Caption: "Where the line flattens or rises, more " + unit + "s add nothing.",
	}
}

func (t targetReport) importances() page.Block {
	c := t.chosen
	if len(c.Importances) < 2 {
		c = t.widest(func(c results.Candidate) int { return len(c.Importances) })
	}
	if c == nil || !c.Chosen && len(c.Importances) < 3 { // one input and the clock of another model tell nothing
		return nil
	}
	rows := lists.Each(c.Importances[:min(mostRows, len(c.Importances))], func(i evaluation.Importance) charts.Row {
		return charts.Row{Label: i.Input, Colour: methodColour(c.Method), Bar: &charts.Span{To: float64(i.Rise.Mean)}, Value: i.Rise.Mean.String()}
	})
	return page.Figure{
		Title:   "What " + c.Name() + " relies on",
		Chart:   charts.Rows{X: charts.Axis{Title: words.Titled("Rise in RMSE", t.Unit)}, Rows: rows},
		Caption: "How much the error grows on held-out samples when one input is scrambled." + firstOf(len(c.Importances)) + unlessChosen(c),
	}
}

// unlessChosen ends the caption of a chart that a reader could take for the chosen model's.
func unlessChosen(c *results.Candidate) string {
	return words.When(!c.Chosen, " This is not the chosen model.")
}
