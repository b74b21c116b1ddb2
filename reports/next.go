package reports

import (
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// next says what to do with the model, and what would improve it.
func (t targetReport) next() []page.Block {
	return []page.Block{page.Facts{{Name: "Use", Value: t.useInWords()}, {Name: "Samples", Value: t.Next.Advice}}, page.Columns{t.learningCurve(), t.nextSamples()}}
}

func (t targetReport) useInWords() string {
	switch t.Verdict.Verdict {
	case evaluation.FitForControl:
		return "Check the model against the lab before it drives a controller, and keep checking: the test covers only this campaign's conditions." +
			words.When(t.Samples.Source == results.ReferenceProbe, " It learnt from a probe, and shares that probe's errors.")
	case evaluation.TrendOnly:
		return "Watch the estimates for rises and falls, but do not dose or control by them."
	default:
		return "Do not put this model into service: it does not clearly beat a baseline. Check the reference values, or add a probe that responds to " + t.Name + "."
	}
}

func (t targetReport) learningCurve() page.Block {
	curve, colour := t.Next.Learning, methodColour(t.chosen.Method)
	if len(curve) < 2 {
		return nil
	}
	medians := lists.Each(curve, func(p evaluation.LearningPoint) charts.Point { return charts.At(p.Rows, p.RMSE.Median) })
	halves := lists.Each(curve, func(p evaluation.LearningPoint) charts.Range { return charts.MiddleHalf(float64(p.Rows), p.RMSE) })
	return page.Figure{
		Title: "Would more samples help?",
		Chart: charts.XY{X: charts.Axis{Title: "Samples to learn from", Whole: true}, Y: t.validationAxis(), Layers: []charts.Layer{
			charts.Band{Name: "middle half of the runs", Colour: colour, Ranges: halves},
			charts.Line{Name: "median", Colour: colour, Points: medians},
			charts.Dots{Colour: colour, Points: medians},
		}},
		Caption: "If the line still falls at its right end, more samples should lower the error.",
	}
}

func (t targetReport) nextSamples() page.Table {
	table := page.Table{
		Title:   "When to take the next samples",
		Columns: page.Words("At a time like", "What is new about it"),
		Caption: "These moments of the campaign are least like the samples so far.",
	}
	for _, s := range t.Next.Samples {
		moment := t.format(s.Time, "Mon"+words.Tie+words.DayLayout+words.Tie+"15:04")
		table.Rows = append(table.Rows, page.Texts(moment+words.When(s.Wet, ", in rain"), noveltyInWords(s.Conditions)))
	}
	return shortened(table)
}

// noveltyInWords names the channels that lie outside the range of the samples. A
// moment can be new with none of them, by their combination or the spectrum's shape.
func noveltyInWords(conditions []results.Condition) string {
	const most = 2
	reading := func(c results.Condition) string {
		return c.Channel + words.Tie + "=" + words.Tie + words.Amount(c.Value, words.When(c.Unit != c.Channel, c.Unit))
	}
	var outside []string
	for _, c := range conditions {
		switch {
		case c.Value > c.Highest:
			outside = append(outside, reading(c)+", sampled up to "+c.Highest.String())
		case c.Value < c.Lowest:
			outside = append(outside, reading(c)+", sampled down to "+c.Lowest.String())
		}
	}
	if len(outside) > 0 {
		return words.Joined("\n", outside[:min(most, len(outside))]...)
	}
	return words.Joined(": ", "seldom sampled", words.Joined(", ", lists.Each(conditions[:min(most, len(conditions))], reading)...))
}
