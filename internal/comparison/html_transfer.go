package comparison

import (
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// mostCards is the number of transfers up to which each has its card on the first screen.
const mostCards = 4

var adviceTones = map[Advice]page.Tone{
	Keep: page.Good, Correct: page.Fair, Retrain: page.Poor,
	CannotRun: page.Poor, SameData: page.Fair, TooFew: page.Fair,
}

func (r *Result) transferCount() int {
	n := 0
	for _, t := range r.Targets {
		n += len(t.Transfers)
	}
	return n
}

func (r *Result) fewTransfers() bool { return r.transferCount() <= mostCards }

func (r *Result) transfer() []page.Block {
	if r.transferCount() == 0 {
		return nil
	}
	rules := lists.Each(r.Rules, func(rule string) page.Block { return page.Text(rule) })
	return append(r.byTarget(targetReport.transfer), page.Group{Title: "How the advice is reached", Blocks: rules})
}

func (t targetReport) transfer() []page.Block {
	if len(t.Transfers) == 0 {
		return nil
	}
	matrices := page.Columns{
		t.errorMatrix("As it is", func(s *Scores) evaluation.Figure { return s.AsIs.RMSE },
			"Each row is a model, each column the campaign that it ran in. "+
				"These errors are on all samples but the first few, so they differ from those behind the advice. The diagonal is a campaign's own model in its test period."),
		t.errorMatrix("With the quick correction", func(s *Scores) evaluation.Figure { return s.AfterQuick.RMSE },
			"The same samples after a slope and offset from the first few. The diagonal is not corrected."),
	}
	var scatters page.Columns
	for _, transfer := range t.scored() {
		scatters = append(scatters, t.scatter(transfer))
	}
	if len(scatters) == 0 {
		matrices = matrices[:1]
	}
	details := page.Fold{Title: "All figures of each transfer", Blocks: []page.Block{t.transferTable()}}
	if t.all.fewTransfers() {
		return []page.Block{matrices, scatters, details}
	}
	return []page.Block{
		matrices, page.Fold{Title: "The reasons for each advice", Blocks: []page.Block{t.cards()}},
		page.Fold{Title: "Measured against estimated", Blocks: []page.Block{scatters}}, details,
	}
}

func (t targetReport) scored() []Transfer {
	return lists.Only(t.Transfers, func(transfer Transfer) bool { return transfer.Scores != nil })
}

// adviceTitle keeps "correct" from reading as praise.
func adviceTitle(advice Advice) string {
	return words.Capital(string(advice)) + words.When(advice == Keep || advice == Correct || advice == Retrain, " it")
}

func transferTitle(transfer Transfer) string {
	return transfer.Model + " model in " + transfer.Data
}

func (t targetReport) cards() page.Columns {
	return lists.Each(t.Transfers, func(transfer Transfer) page.Block {
		return page.Card{
			Title: t.Name + ": " + transferTitle(transfer), Verdict: adviceTitle(transfer.Advice), Tone: adviceTones[transfer.Advice],
			Blocks: []page.Block{
				page.Text(transfer.Reason), t.testBars(transfer),
				page.Notes(lists.Each(transfer.Notes, func(note string) page.Note { return page.Note{Text: note} })),
			},
		}
	})
}

func (t targetReport) testBars(transfer Transfer) page.Block {
	if transfer.Scores == nil || transfer.Scores.Test.N == 0 {
		return nil
	}
	test := transfer.Scores.Test
	bar := func(label string, rmse evaluation.Figure, campaign string, advice Advice) charts.Row {
		return charts.Row{
			Label: label, Value: rmse.String(), Bar: &charts.Span{To: float64(rmse)}, Colour: t.all.colour(campaign), Strong: transfer.Advice == advice,
		}
	}
	return page.Figure{
		Chart: charts.Rows{X: charts.Axis{Title: words.Titled("RMSE", t.Unit), Include: charts.FromZero}, Rows: []charts.Row{
			bar("as it is", test.AsIs, transfer.Model, Keep),
			bar("quick correction", test.AfterQuick, transfer.Model, ""),
			bar("full correction", test.AfterFull, transfer.Model, Correct),
			bar("own model", test.Own, transfer.Data, Retrain),
		}},
		Caption: fmt.Sprintf("Errors on the same %s of the test period of %s; shorter is better. The quick correction is a line through the first %s, the full one through %s.",
			words.Counted(test.N, "sample"), transfer.Data, words.Counted(transfer.Scores.Quick.Samples, "sample"), words.Grouped(transfer.Scores.Full.Samples)),
	}
}

// matrix has a row for each campaign's model, and a column for each campaign's data.
func (t targetReport) matrix(own func(CampaignTarget) page.Cell, other func(*Transfer) page.Cell) page.Table {
	table := page.Table{Matrix: true, Columns: slices.Concat(page.Words("Model of"), page.Numbers("Run in", t.names()...))}
	for _, model := range t.Campaigns {
		row := t.all.campaignRow(model.Campaign)
		for _, data := range t.names() {
			if transfer := t.Transfer(model.Campaign, data); transfer != nil {
				row.Cells = append(row.Cells, other(transfer))
			} else {
				row.Cells = append(row.Cells, own(model))
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (t targetReport) adviceMatrix() page.Block {
	if len(t.Transfers) == 0 {
		return nil
	}
	table := t.matrix(func(CampaignTarget) page.Cell { return page.Cell{Text: "own"} }, func(transfer *Transfer) page.Cell {
		return page.Cell{Text: adviceInBrief(transfer), Tone: adviceTones[transfer.Advice]}
	})
	table.Title, table.Caption = t.Name, "What to do with the model of each row in the campaign of each column. The figures and reasons are under Transfer."
	return table
}

func adviceInBrief(transfer *Transfer) string {
	if n := len(transfer.Obstacles); n > 0 {
		return adviceTitle(transfer.Advice) + ":\n" + transfer.Obstacles[0].Brief + words.When(n > 1, fmt.Sprintf(" (and %d more)", n-1))
	}
	return adviceTitle(transfer.Advice)
}

func (t targetReport) errorMatrix(title string, figure func(*Scores) evaluation.Figure, caption string) page.Block {
	table := t.matrix(func(c CampaignTarget) page.Cell { return page.Cell{Text: c.Test.RMSE.String() + " (own)"} }, func(transfer *Transfer) page.Cell {
		if transfer.Scores == nil {
			return page.Cell{Text: adviceInBrief(transfer)}
		}
		return page.Cell{Text: figure(transfer.Scores).String()}
	})
	table.Title, table.Caption = title+": "+words.Titled("RMSE", t.Unit), caption
	return table
}

func (t targetReport) scatter(transfer Transfer) page.Block {
	s := transfer.Scores
	points := lists.Each(s.Scatter, func(p results.Prediction) charts.Point { return charts.At(p.Estimate, p.Measured) })
	line := func(c Correction) []charts.Point {
		estimates := lists.Each(s.Scatter, func(p results.Prediction) evaluation.Figure { return p.Estimate })
		ends := []evaluation.Figure{slices.Min(estimates), slices.Max(estimates)}
		return lists.Each(ends, func(x evaluation.Figure) charts.Point { return charts.At(x, c.Slope*x+c.Offset) })
	}
	return page.Figure{
		Title: transferTitle(transfer),
		Chart: charts.XY{
			X: charts.Axis{Title: words.Titled("Estimated as it is", t.Unit)}, Y: charts.Axis{Title: words.Titled("Measured", t.Unit)}, Equal: true,
			Layers: []charts.Layer{
				charts.Rule{Name: "no error", Direction: charts.Diagonal},
				charts.Dots{Name: "later samples", Colour: t.all.colour(transfer.Data), Points: points},
				charts.Line{Name: "quick correction", Colour: charts.Grey, Points: line(s.Quick), Thin: true},
				charts.Line{Name: "full correction", Colour: charts.Ink, Points: line(s.Full)},
			},
		},
		Caption: "Dots on the dashed line are right as they are; on a solid line, once corrected.",
	}
}

func (t targetReport) transferTable() page.Block {
	table := page.Table{
		Columns: slices.Concat(
			page.Words("Model of", "Run in"), page.Numbers("Later samples", "Scored", "Out of domain"),
			page.Numbers("As it is", "RMSE", "Bias", "NMSE"),
			page.Numbers("Quick correction", "Samples", "Slope", "Offset", "RMSE", "Bias", "NMSE"),
			page.Numbers("Full correction", "Samples", "Slope", "Offset", "NMSE"),
		),
		Caption: words.When(t.Unit != "", "Offset, RMSE and bias are in "+t.Unit+". ") +
			"Out of domain: the readings were unlike those that the model learnt from. The full correction has seen the later samples up to the test period.",
	}
	for _, transfer := range t.scored() {
		s := transfer.Scores
		table.Rows = append(table.Rows, t.all.campaignRow(transfer.Model, slices.Concat(
			[]string{transfer.Data, words.Grouped(s.AsIs.N), words.Percent(s.OutOfDomain)}, errorTexts(s.AsIs),
			s.Quick.texts(), errorTexts(s.AfterQuick), s.Full.texts(), []string{s.AfterFull.NMSE.String()},
		)...))
	}
	return table
}

func errorTexts(e evaluation.Errors) []string {
	return []string{e.RMSE.String(), e.Bias.String(), e.NMSE.String()}
}

func (c Correction) texts() []string {
	slope := c.Slope.String()
	if c.OffsetOnly {
		slope = "1 (fixed)"
	}
	return []string{words.Grouped(c.Samples), slope, c.Offset.String()}
}
