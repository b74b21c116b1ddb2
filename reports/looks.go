package reports

import (
	"cmp"

	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/reports/results"
)

// look is how a method or a baseline appears in every report.
type look struct {
	title  string
	colour charts.Colour
}

var looks = map[string]look{
	"blend":        {"average of several models", charts.Blue},
	"mlr":          {"multiple linear regression", charts.Indigo},
	"pls":          {"partial least squares", charts.Green},
	"ridge":        {"ridge regression", charts.Teal},
	"mlp":          {"neural network", charts.Purple},
	"svr":          {"support vector regression", charts.Vermillion},
	"forest":       {"random forest", charts.Olive},
	"lda":          {"linear discriminant classifier", charts.Sky},
	"svm":          {"support vector classifier", charts.Orange},
	"forest-class": {"random forest classifier", charts.Wine},

	results.MeanBaseline:      {"the training mean", charts.Grey},
	results.ProfileBaseline:   {"the daily profile", charts.Grey},
	results.LastValueBaseline: {"the last known value", charts.Grey},
	results.ReadingBaseline:   {"the probe's own reading", charts.Grey},
}

// methodTitle spells a method out. One that has no look keeps its name.
func methodTitle(method string) string { return cmp.Or(looks[method].title, method) }

func methodColour(method string) charts.Colour { return cmp.Or(looks[method].colour, charts.Grey) }

func methodCell(method string) page.Cell {
	return page.Cell{Text: method, Swatch: methodColour(method)}
}
