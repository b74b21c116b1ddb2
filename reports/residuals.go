package reports

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// mostScattered is the number of dots beyond which more only add bytes.
const mostScattered = 5000

func (t targetReport) scattered() []results.Prediction {
	if len(t.Trust.Scatter) > 0 {
		return thin.Evenly(t.Trust.Scatter, mostScattered)
	}
	return thin.Evenly(t.Trust.Series, mostScattered)
}

// sampleDots places the test samples, with those of wet weather as squares.
func (t targetReport) sampleDots(rule charts.Rule, place func(results.Prediction) charts.Point) []charts.Layer {
	samples := t.scattered()
	wet := lists.Only(samples, func(p results.Prediction) bool { return p.Wet })
	dry := lists.Only(samples, func(p results.Prediction) bool { return !p.Wet })
	return []charts.Layer{
		rule,
		charts.Dots{Name: words.When(len(wet) > 0, "dry weather"), Colour: methodColour(t.chosen.Method), Points: lists.Each(dry, place), Among: len(samples)},
		charts.Dots{Name: "wet weather", Colour: charts.Ink, Points: lists.Each(wet, place), Square: true, Among: len(samples)},
	}
}

func (t targetReport) measuredAgainstEstimated() page.Figure {
	shown := len(t.scattered())
	return page.Figure{
		Title: "Measured against estimated",
		Chart: charts.XY{
			X: charts.Axis{Title: words.Titled("Estimated", t.Unit)}, Y: charts.Axis{Title: words.Titled("Measured", t.Unit)}, Equal: true,
			Layers: t.sampleDots(charts.Rule{Direction: charts.Diagonal}, func(p results.Prediction) charts.Point { return charts.At(p.Estimate, p.Measured) }),
		},
		Caption: "A perfect model puts every test sample on the dashed line." +
			words.When(shown < t.chosen.Test.N, " Shown: "+words.Grouped(shown)+" of "+words.Grouped(t.chosen.Test.N)+"."),
	}
}

func (t targetReport) residualAxis() charts.Axis {
	return charts.Axis{Title: words.Titled("Estimated − measured", t.Unit), Include: charts.FromZero}
}

func (t targetReport) errorsByLevel() page.Figure {
	return page.Figure{
		Title: "Errors by level",
		Chart: charts.XY{
			X: charts.Axis{Title: words.Titled("Estimated", t.Unit)}, Y: t.residualAxis(),
			Layers: t.sampleDots(charts.Rule{}, func(p results.Prediction) charts.Point { return charts.At(p.Estimate, p.Estimate-p.Measured) }),
		},
		Caption: "A funnel means larger errors at high levels; a slope, a wrong gain.",
	}
}

func (t targetReport) errorsOverTime() page.Figure {
	return page.Figure{
		Title: "Errors over time",
		Chart: charts.XY{
			X: t.timeAxis(t.Samples.Test.Period), Y: t.residualAxis(), Height: 150,
			Layers: t.sampleDots(charts.Rule{}, func(p results.Prediction) charts.Point { return charts.At(t.middleOf(p.Period), p.Estimate-p.Measured) }),
		},
		Caption: "A slow slope suggests drift or fouling; a step, that a probe was cleaned or recalibrated.",
	}
}

func (t targetReport) autocorrelation() page.Block {
	checks := t.Trust.Residuals
	if checks == nil || !slices.ContainsFunc(checks.Autocorrelation, evaluation.Figure.Defined) {
		return nil
	}
	var stems []charts.Range
	var tips []charts.Point
	for i, r := range checks.Autocorrelation {
		stems, tips = append(stems, charts.Range{X: float64(i + 1), Upper: float64(r)}), append(tips, charts.At(i+1, r))
	}
	limit, colour := float64(checks.AutocorrelationLimit), methodColour(t.chosen.Method)
	return page.Figure{
		Title: "Autocorrelation of the errors",
		Chart: charts.XY{
			X: charts.Axis{Title: "Lag, samples", Whole: true}, Y: charts.Axis{Title: "Correlation", Include: []float64{-limit, 1}}, Height: 150,
			Layers: []charts.Layer{
				charts.Band{Colour: colour, Ranges: stems, Bars: true}, charts.Dots{Colour: colour, Points: tips, Among: mostDots},
				charts.Rule{At: limit}, charts.Rule{At: -limit},
			},
		},
		Caption: "Chance stays between the dashed lines. Beyond them, errors persist.",
	}
}

func (t targetReport) independence() page.Block {
	checks := t.Trust.Residuals
	if checks == nil {
		return nil
	}
	const significance = 0.05
	row := func(name, value string, figure evaluation.Figure, fails bool) page.Row {
		finding := "no sign of dependence"
		if !figure.Defined() {
			finding = words.Dash
		} else if fails {
			finding = "not independent"
		}
		return page.Texts(name, value, finding)
	}
	distance, limit := checks.PeriodogramDistance, checks.PeriodogramLimit
	return page.Columns{
		page.Table{
			Title: "On " + words.Counted(checks.N, "error") + " in time order", Columns: page.Words("Test", "Result", "Finding"),
			Rows: []page.Row{
				row("Portmanteau (Ljung-Box)", pValue(checks.Portmanteau), checks.Portmanteau, checks.Portmanteau < significance),
				row("Runs (Wald-Wolfowitz)", pValue(checks.Runs), checks.Runs, checks.Runs < significance),
				row("Cumulative periodogram", "distance "+distance.String()+", limit "+limit.String(), distance, distance > limit),
			},
			Caption: "Each test is at the 5 % level.",
		},
		periodogram(checks),
	}
}

func pValue(p evaluation.Figure) string {
	switch {
	case !p.Defined():
		return words.Dash
	case p < 0.001:
		return "p < 0.001"
	}
	return "p = " + p.String()
}

func periodogram(checks *evaluation.ResidualChecks) page.Block {
	if !slices.ContainsFunc(checks.Periodogram, evaluation.Figure.Defined) {
		return nil
	}
	points := []charts.Point{{}}
	for i, share := range checks.Periodogram {
		points = append(points, charts.At(0.5*float64(i+1)/float64(len(checks.Periodogram)), share))
	}
	limit := float64(checks.PeriodogramLimit)
	return page.Figure{
		Title: "Cumulative periodogram",
		Chart: charts.XY{
			X: charts.Axis{Title: "Frequency, cycles per sample"}, Y: charts.Axis{Title: "Share of the variance", Limits: &charts.Span{To: 1}}, Height: 150,
			Layers: []charts.Layer{
				charts.Band{Colour: charts.Grey, Ranges: []charts.Range{{Lower: -limit, Upper: limit}, {X: 0.5, Lower: 1 - limit, Upper: 1 + limit}}},
				charts.Line{Colour: charts.Ink, Points: points},
			},
		},
		Caption: "Independent errors stay in the band. A line above it means that slow errors dominate.",
	}
}
