package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// summary is the first screen: whether each sensor is good enough, and what it needs.
func (r runReport) summary() []page.Block {
	var cards page.Columns
	for _, t := range r.targets() {
		cards = append(cards, page.Later(t.card))
	}
	return []page.Block{r.simulatedNote(), notesOf(r.run.Warnings, true), page.Later(r.verdictTable), cards}
}

// verdictTable keeps every verdict on the first screen where there are more cards than fit.
func (r runReport) verdictTable() page.Block {
	targets := r.targets()
	if len(targets) <= 2 {
		return nil
	}
	table := page.Table{Columns: slices.Concat(
		page.Words("Target", "Verdict"), page.Numbers("", "Test error", "Of the mean", "Warnings"), page.Words("Probes"),
	)}
	for _, t := range targets {
		v, warnings := t.Verdict, len(notesOf(t.Warnings, true))
		row := page.Texts(
			t.Name, words.Capital(string(v.Verdict)), words.Amount(v.Test.RMSE, t.Unit), words.FinePercent(v.Test.Relative),
			words.When(warnings > 0, words.Grouped(warnings)), words.Listed(t.Model.Probes, 6),
		)
		row.Cells[1].Tone = verdictTone(v.Verdict)
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (r runReport) simulatedNote() page.Notes {
	if !r.run.Simulated && !slices.ContainsFunc(r.run.Warnings, func(w results.Warning) bool { return w.Kind == results.WarnSimulated }) {
		return nil
	}
	return page.Notes{{Label: "Simulated data.", Text: "The figures show how the software works, and say nothing about a real plant.", Serious: true}}
}

// notesOf returns the warnings that are serious, or the others. Simulated data have a note of their own.
func notesOf(warnings []results.Warning, serious bool) page.Notes {
	var notes page.Notes
	for _, w := range warnings {
		if w.Serious == serious && w.Kind != results.WarnSimulated {
			notes = append(notes, page.Note{Text: w.Message, Serious: serious})
		}
	}
	return notes
}

func verdictTone(verdict evaluation.Verdict) page.Tone {
	switch verdict {
	case evaluation.FitForControl:
		return page.Good
	case evaluation.TrendOnly:
		return page.Fair
	default:
		return page.Poor
	}
}

func (t targetReport) card() page.Block {
	return page.Card{
		Title: t.Name, Verdict: words.Capital(string(t.Verdict.Verdict)), Tone: verdictTone(t.Verdict.Verdict),
		Blocks: []page.Block{
			t.headlineFigures(),
			page.Facts{{Name: "Model", Value: t.modelInWords()}, {Name: "Probes", Value: words.Listed(t.Model.Probes, 12)}},
			notesOf(t.Warnings, true),
			t.estimatesOverTime(),
			page.Text(t.Verdict.Reason),
		},
	}
}

func (t targetReport) headlineFigures() page.Tiles {
	test, gain := t.Verdict.Test, t.Verdict.Gain
	comparison := "less error"
	if gain < 0 {
		gain, comparison = -gain, "more error"
	}
	return page.Tiles{
		{
			Name: "Test error (RMSE)", Value: test.RMSE.String(), Unit: words.When(test.RMSE.Defined(), t.Unit),
			Note: words.When(test.Relative.Defined(), words.FinePercent(test.Relative)+" of the mean measured value"),
		},
		{
			Name: "Against the best baseline", Value: words.Percent(gain), Unit: words.When(gain.Defined(), comparison),
			Note: words.When(gain.Defined(), fmt.Sprintf("than %s (RMSE %s)", methodTitle(test.Baseline), words.Amount(test.BaselineRMSE, t.Unit))),
		},
		{
			Name: "Inside the " + t.intervalName(), Value: words.Percent(t.Trust.Coverage),
			Note: "of " + t.testSamplesInWords(),
		},
	}
}

func (t targetReport) testSamplesInWords() string {
	switch n := t.chosen.Test.N; {
	case t.Samples.Source == results.ReferenceProbe:
		return words.Counted(n, "reading") + " of the reference probe"
	case t.Samples.Composite > 0:
		return words.Counted(n, "lab sample") + " (" + words.Length(t.Samples.Composite) + words.Tie + "composites)"
	default:
		return words.Counted(n, "sample")
	}
}

func (t targetReport) intervalName() string {
	return words.Percent(evaluation.Figure(t.Trust.Level)) + " interval"
}

func (t targetReport) modelInWords() string {
	what := words.Capital(methodTitle(t.chosen.Method))
	if len(t.chosen.Lineup) > 1 {
		members := lists.Distinct(lists.Each(t.chosen.Lineup, func(trial evaluation.Trial) string { return trial.Method }))
		what = fmt.Sprintf("Blend of %s (%s)", words.Counted(len(t.chosen.Lineup), "model"), strings.Join(members, ", "))
	}
	return fmt.Sprintf("%s, on the input set “%s”", what, t.chosen.Inputs)
}

func (t targetReport) estimatesOverTime() page.Figure {
	at, colour := func(p results.Prediction) float64 { return t.middleOf(p.Period) }, methodColour(t.chosen.Method)
	series := withBreaks(t.Trust.Series, at, results.Prediction{}) // a sample without a time is not drawn
	measured := lists.Each(series, func(p results.Prediction) charts.Point { return charts.At(at(p), p.Measured) })
	estimated := charts.Line{Name: "estimated", Colour: colour, Points: lists.Each(series, func(p results.Prediction) charts.Point { return charts.At(at(p), p.Estimate) })}
	layers := []charts.Layer{
		charts.Shade{Name: "degraded: a probe out", Colour: charts.Ink, Strip: true, Spans: t.spansWith(series, sensor.Degraded)},
		charts.Shade{Name: "out of domain: unfamiliar inputs", Colour: charts.Orange, Strip: true, Spans: t.spansWith(series, sensor.OutOfDomain)},
		charts.Band{Name: t.intervalName(), Colour: colour, Ranges: lists.Each(series, func(p results.Prediction) charts.Range {
			return charts.Range{X: at(p), Lower: float64(p.Lower), Upper: float64(p.Upper)}
		})},
	}
	if len(series) > mostDots {
		layers = append(layers, charts.Line{Name: "measured", Colour: charts.Ink, Points: measured, Thin: true}, estimated)
	} else {
		layers = append(layers, estimated, charts.Dots{Name: "measured", Colour: charts.Ink, Points: measured})
	}
	chart := charts.XY{X: t.timeAxis(t.Samples.Test.Period), Y: t.valueAxis(), Layers: layers}
	if len(t.run.Targets) == 1 {
		chart.Height = 270
	}
	return page.Figure{Chart: chart, Caption: "The model had not seen this period. Most measured values should lie in the band."}
}

// valueAxis shows every measured and estimated value, but cuts off an interval that would dwarf them.
func (t targetReport) valueAxis() charts.Axis {
	axis := charts.Axis{Title: words.Titled(t.Name, t.Unit)}
	var values []evaluation.Figure
	for _, p := range t.Trust.Series {
		values = append(values, p.Measured, p.Estimate)
	}
	if values = lists.Only(values, evaluation.Figure.Defined); len(values) > 0 {
		low, high := float64(slices.Min(values)), float64(slices.Max(values))
		axis.Limits = &charts.Span{From: low - (high - low), To: high + (high - low)}
	}
	return axis
}

// spansWith returns the stretches in which the samples have that status.
func (c clock) spansWith(series []results.Prediction, status sensor.Status) []charts.Span {
	var spans []charts.Span
	for i, p := range series {
		switch {
		case p.Status != status:
		case i > 0 && series[i-1].Status == status:
			spans[len(spans)-1].To = c.at(p.End)
		default:
			spans = append(spans, c.spanOf(p.Period))
		}
	}
	return spans
}
