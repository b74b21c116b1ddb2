package reports

import (
	"fmt"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/internal/charts"
	"github.com/softsensor/softsensor/reports/internal/page"
	"github.com/softsensor/softsensor/reports/results"
)

// next says what to do with the model, and what would improve it.
func (t targetReport) next() []page.Block {
	return []page.Block{page.Text(joined(" ", t.useInWords(), t.Next.Advice)), page.Columns{t.learningCurve(), t.nextSamples()}}
}

func (t targetReport) useInWords() string {
	switch t.Verdict.Verdict {
	case evaluation.FitForControl:
		return "Run the model beside the lab before it drives a controller, and keep checking it with samples: the test covers only the conditions of this campaign."
	case evaluation.TrendOnly:
		return "Use the estimates to see rises and falls, but do not dose or control by them."
	default:
		return "Do not put this model into service: it does not clearly beat a baseline. Check the reference values, or add a probe that responds to " + t.Name + "."
	}
}

func (t targetReport) learningCurve() page.Block {
	curve, colour := t.Next.Learning, methodColour(t.chosen.Method)
	if len(curve) < 2 {
		return nil
	}
	medians := each(curve, func(p evaluation.LearningPoint) charts.Point { return point(p.Rows, p.RMSE.Median) })
	return page.Figure{
		Title: "Would more samples help?",
		Chart: charts.XY{X: charts.Axis{Title: "Samples to learn from", Whole: true}, Y: t.validationAxis(), Layers: []charts.Layer{
			charts.Band{Name: "middle half of the runs", Colour: colour, Ranges: each(curve, func(p evaluation.LearningPoint) charts.Range { return middleHalf(float64(p.Rows), p.RMSE) })},
			charts.Line{Name: "median", Colour: colour, Points: medians},
			charts.Dots{Colour: colour, Points: medians},
		}},
		Caption: "If the line still falls at its right end, more samples should lower the error.",
	}
}

func (t targetReport) nextSamples() page.Table {
	table := page.Table{
		Title:   "When to take the next samples",
		Columns: page.Words("At a time like", "Conditions, and what the samples cover so far"),
		Caption: "These moments of the campaign are least like the samples so far, so the model would learn most from them.",
	}
	for _, s := range t.Next.Samples {
		conditions := each(s.Conditions[:min(2, len(s.Conditions))], func(c results.Condition) string {
			return fmt.Sprintf("%s %s (%s)", c.Channel, amount(c.Value, c.Unit), between(c.Lowest, c.Highest))
		})
		moment := s.Time.In(t.zone).Format("Mon"+tie) + t.moment(s.Time)
		table.Rows = append(table.Rows, page.Texts(moment, joined("; ", when(s.Wet, "rain"), joined("; ", conditions...))))
	}
	return shortened(table)
}
