package reports

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

var terms = page.Facts{
	{Name: "Test period", Value: "The latest samples. They were set aside before any choice was made, and scored once."},
	{Name: "Validation", Value: "Repeated runs that learn from a part of the earlier samples and score the rest. They decide which model is chosen."},
	{Name: "Input set", Value: "The channels that a model may read. The job names its sets; “selected” is what backward elimination left."},
	{Name: "Candidate", Value: "A method on an input set, written as set/method. The chosen one is saved as the model file."},
	{Name: "Baseline", Value: "An estimate that needs no model: the mean, the daily profile, the last known value, or a probe's own reading."},
	{Name: "RMSE, MAE", Value: "The root of the mean squared error, and the mean absolute error. Both are in the target's unit."},
	{Name: "Bias", Value: "The mean of estimated − measured. Above 0, the estimates are too high."},
	{Name: "NMSE, R²", Value: "NMSE is the mean squared error over the variance of the measured values: 0 is perfect, and 1 is as good as their own mean. R² is 1 − NMSE."},
	{Name: "Composite", Value: "A sample mixed over a period. For the composite NMSE, single readings are averaged over 2 h. A classifier's estimate is the mean of its class."},
}

var recipeParts = page.Facts{
	{Name: "plain", Value: "The cleaned readings as they are"},
	{Name: "clock", Value: "Time of day, and working day or day off"},
	{Name: "history", Value: "Each channel's means over the last hours"},
	{Name: "dilution", Value: "Terms from the flow, and the state of rain"},
	{Name: "log target", Value: "The model fits the logarithm of the target"},
	{Name: "baseline", Value: "Each spectrum less a line fitted through it"},
	{Name: "compensated", Value: "Each spectrum less the scattering by particles"},
	{Name: "snv", Value: "Each spectrum scaled, so that only its shape counts"},
	{Name: "derivative1", Value: "The slope of each spectrum"},
	{Name: "derivative2", Value: "The curvature of each spectrum"},
	{Name: "scores", Value: "A spectrum condensed to a few PLS scores"},
}

// glossary explains the terms, and the methods and recipes that the run has.
func (r runReport) glossary() []page.Block {
	var names, parts []string
	for _, t := range r.targets() {
		for _, c := range t.Candidates {
			names = append(names, c.Method)
			for _, trial := range c.Lineup {
				names, parts = append(names, trial.Method), append(parts, strings.Split(trial.Recipe.String(), " + ")...)
			}
		}
	}
	var methods page.Facts
	for _, name := range lists.Distinct(names) {
		methods = append(methods, page.Fact{Name: name, Value: words.Capital(looks[name].title)})
	}
	recipes := page.Facts(lists.Only(recipeParts, func(f page.Fact) bool { return slices.Contains(parts, f.Name) }))
	return []page.Block{terms, page.Columns{
		page.Group{Title: "Methods and baselines", Blocks: []page.Block{methods}},
		page.Group{Title: "Recipes", Blocks: []page.Block{recipes}},
	}}
}
