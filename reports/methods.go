package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// methods shows how every candidate did, and why one was chosen.
func (t targetReport) methods() []page.Block {
	rivals := lists.Only(t.Candidates, func(c results.Candidate) bool { return c.Inputs == t.chosen.Inputs || c.Kind == results.KindBaseline })
	shown, all := t.scoreTable(rivals), page.Fold{Title: "All " + words.Counted(len(t.Candidates), "candidate") + " in one table"}
	shown.Title = "Methods on the input set “" + t.chosen.Inputs + "”, and baselines"
	if len(rivals) < len(t.Candidates) {
		all.Blocks = []page.Block{t.scoreTable(t.Candidates)}
	}
	return slices.Concat(
		[]page.Block{t.choiceFacts(), page.Columns{t.runBoxes(), t.splitContrast()}, shown, all},
		t.classErrors(), t.tuning(),
	)
}

func (t targetReport) choiceFacts() page.Facts {
	facts := page.Facts{
		{Name: "Chosen", Value: words.Joined(": ", t.chosen.Name(), t.Model.Reason)},
		{Name: "Made of", Value: lineupInWords(t.chosen.Lineup, true)},
		{Name: "Validation", Value: t.schemeInWords()},
	}
	if n := t.Model.Nested; n != nil {
		facts = append(facts, page.Fact{Name: "Optimism", Value: fmt.Sprintf(
			"%s: repeating the whole search inside each of %s gives an RMSE of %s, against %s after searching once",
			words.Percent(n.Optimism), words.Counted(n.Runs, "run"), words.Amount(n.Nested, t.Unit), words.Amount(n.TunedOnce, t.Unit),
		)})
	}
	return facts
}

func (t targetReport) schemeInWords() string {
	s := t.Scheme
	text := words.Counted(s.Runs, "run") + " on the training period, "
	switch s.Split {
	case "random":
		text += "each holding out shuffled samples"
	case "campaign":
		text += "each holding out one campaign" + words.When(len(s.Campaigns) > 0, " ("+words.Listed(s.Campaigns, 8)+")")
	default:
		text += "each holding out some of its " + words.Counted(s.Blocks, "block") + words.When(s.Block > 0, " of "+words.Length(s.Block)) +
			words.When(s.Gap > 0, ", with a gap of "+words.Length(s.Gap))
	}
	return words.Joined("; ", text, words.When(s.Folds > 0, "tuned on "+words.Counted(s.Folds, "fold")),
		words.When(s.Rows > 0 && s.Rows < t.Samples.Training.Values.N, "thinned to "+words.Counted(s.Rows, "sample")))
}

// candidateRows returns a row for each candidate, by input set and the best first.
func (t targetReport) candidateRows(fill func(results.Candidate, *charts.Row)) []charts.Row {
	var rows []charts.Row
	for _, sets := range t.distinctSets() {
		heading := "Input set “" + strings.Join(sets, "” = “") + "”"
		for _, c := range byValidation(t.candidatesOf(sets[0])) {
			row := charts.Row{Group: heading, Label: c.Method, Colour: methodColour(c.Method)}
			row.Strong = c.Method == t.chosen.Method && slices.Contains(sets, t.chosen.Inputs)
			if c.Kind == results.KindBaseline {
				row.Group = "Baselines"
			}
			fill(c, &row)
			rows = append(rows, row)
		}
	}
	return rows
}

func (t targetReport) candidatesOf(set string) []results.Candidate {
	return lists.Only(t.Candidates, func(c results.Candidate) bool { return c.Inputs == set })
}

// distinctSets returns the names of the input sets. Those with the very same
// results stand together, as when elimination selects a set that the job names too.
func (t targetReport) distinctSets() [][]string {
	same := func(a, b results.Candidate) bool {
		return a.Method == b.Method && a.Validation.RMSE == b.Validation.RMSE && a.Test.RMSE == b.Test.RMSE
	}
	var groups [][]string
	for _, set := range lists.Distinct(lists.Each(t.Candidates, func(c results.Candidate) string { return c.Inputs })) {
		i := slices.IndexFunc(groups, func(g []string) bool { return slices.EqualFunc(t.candidatesOf(g[0]), t.candidatesOf(set), same) })
		if i < 0 {
			groups = append(groups, []string{set})
		} else {
			groups[i] = append(groups[i], set)
		}
	}
	return groups
}

// errorAxis stops a little beyond the worst usual error, so that one wild run does not squeeze the rest.
func (t targetReport) errorAxis() charts.Axis {
	var worst float64
	for _, c := range t.Candidates {
		worst = max(worst, highest(c.Validation.RMSE.Upper, c.Test.RMSE))
	}
	v := t.Verdict
	limit := min(1.3*worst, 2.5*highest(v.Validation.RMSE, v.Validation.BaselineRMSE, v.Test.RMSE, v.Test.BaselineRMSE))
	return charts.Axis{Title: words.Titled("RMSE", t.Unit), Include: charts.FromZero, Limits: &charts.Span{To: limit}}
}

func (t targetReport) runBoxes() page.Figure {
	return page.Figure{
		Title: "Error in the validation runs and in the test period",
		Chart: charts.Rows{
			X: t.errorAxis(),
			Legend: []charts.Key{
				{Name: "middle half of the runs", Colour: charts.Grey, Symbol: charts.AreaSymbol},
				{Name: "test period", Colour: charts.Ink, Symbol: charts.SquareSymbol},
			},
			Rows: t.candidateRows(func(c results.Candidate, row *charts.Row) {
				row.Box, row.Value = charts.BoxOf(c.Validation.RMSE), c.Validation.RMSE.Median.String()
				row.Marks = []charts.Mark{{At: float64(c.Test.RMSE), Colour: charts.Ink, Square: true}}
			}),
		},
		Caption: "Left is better. Whiskers span all runs, numbers are medians, bold is the chosen model. An arrow marks a value beyond the axis.",
	}
}

func splitName(split string) string {
	return cmp.Or(map[string]string{"random": "shuffled", "campaign": "by campaign"}[split], split)
}

func (t targetReport) splitContrast() page.Block {
	if !slices.ContainsFunc(t.Candidates, func(c results.Candidate) bool { return c.Contrast != nil }) {
		return nil
	}
	own, other := splitName(t.Scheme.Split), splitName(t.Scheme.Contrast)
	return page.Figure{
		Title: words.Capital(own) + " against " + other + " validation",
		Chart: charts.Rows{
			X:      t.errorAxis(),
			Legend: []charts.Key{{Name: own, Colour: charts.Grey, Symbol: charts.AreaSymbol}, {Name: other, Colour: charts.Ink, Symbol: charts.DotSymbol}},
			Rows: t.candidateRows(func(c results.Candidate, row *charts.Row) {
				contrast := evaluation.Undefined()
				if c.Contrast != nil {
					contrast = c.Contrast.RMSE.Median
				}
				row.Bar, row.Marks = &charts.Span{To: float64(c.Validation.RMSE.Median)}, []charts.Mark{{At: float64(contrast), Colour: charts.Ink}}
				row.Value = c.Validation.RMSE.Median.String() + " / " + contrast.String()
			}),
		},
		Caption: "Medians, " + own + " / " + other + ". Shuffling flatters where neighbours are alike.",
	}
}

func (t targetReport) scoreTable(candidates []results.Candidate) page.Table {
	averaged := slices.ContainsFunc(candidates, func(c results.Candidate) bool {
		return c.Test.Composite.NMSE.String() != c.Test.NMSE.String() || c.Validation.CompositeNMSE.Median.String() != c.Validation.NMSE.Median.String()
	})
	table := page.Table{
		Columns: slices.Concat(
			page.Words("Method", "Inputs", "Kind"),
			page.Numbers("Validation", "RMSE", "Behind by", "NMSE", "Composite NMSE"),
			page.Numbers("Test period", "RMSE", "MAE", "Bias", "R²", "NMSE", "Composite NMSE"),
		),
		Caption: words.When(t.Unit != "", "RMSE, MAE and bias are in "+t.Unit+". ") +
			"Validation gives medians of the runs. “Behind by” is the 95 % interval of the gap in RMSE to the chosen model; where it includes 0, the gap may be chance." +
			words.When(!averaged && t.Samples.Composite > 0, " The samples are composites already."),
	}
	mixed := slices.ContainsFunc(candidates, func(c results.Candidate) bool { return c.Kind != results.KindBaseline && c.Inputs != t.chosen.Inputs })
	for _, c := range byValidation(candidates) {
		v := c.Validation
		row := page.Texts("", words.When(mixed && c.Kind != results.KindBaseline, c.Inputs), string(c.Kind),
			v.RMSE.Median.String(), cmp.Or(words.When(c.Chosen, "chosen"), words.Between(c.Behind.Lower, c.Behind.Upper)),
			v.NMSE.Median.String(), words.When(averaged, v.CompositeNMSE.Median.String()),
			c.Test.RMSE.String(), c.Test.MAE.String(), c.Test.Bias.String(), c.Test.R2.String(), c.Test.NMSE.String(),
			words.When(averaged, c.Test.Composite.NMSE.String()),
		)
		row.Cells[0], row.Strong = methodCell(c.Method), c.Chosen
		table.Caption += words.When(c.Note != "", " "+c.Method+": "+c.Note+".")
		table.Rows = append(table.Rows, row)
	}
	return table
}
