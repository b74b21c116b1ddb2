package reports

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// trust shows where and when the chosen model errs, and what it does in service.
func (t targetReport) trust() []page.Block {
	return []page.Block{
		remarks("on "+t.Name, t.Warnings),
		page.Columns{t.evidenceTable(), t.strataTable()},
		page.Columns{t.measuredAgainstEstimated(), t.errorsByLevel(), t.errorsOverTime(), t.autocorrelation()},
		page.Fold{Title: "Tests of whether the errors are independent", Blocks: []page.Block{t.independence()}},
		page.Fold{Title: "In service: " + t.serviceTopics(), Blocks: []page.Block{page.Columns{t.statusTable(), t.fallbackTable(), t.feedbackTable(), t.forecastTable()}}},
	}
}

func (t targetReport) evidenceTable() page.Table {
	row := func(name, limit string, cell func(evaluation.Evidence) page.Cell) page.Row {
		return page.Row{Cells: []page.Cell{{Text: name}, cell(t.Verdict.Validation), cell(t.Verdict.Test), {Text: limit}}}
	}
	return page.Table{
		Title:   "What the verdict rests on",
		Columns: slices.Concat(page.Words(""), page.Numbers("", "Validation", "Test", "Limit")),
		Rows: []page.Row{
			row("Best baseline", "", func(e evaluation.Evidence) page.Cell { return page.Cell{Text: cmp.Or(e.Baseline, words.Dash)} }),
			row(words.Titled("Its RMSE", t.Unit), "", func(e evaluation.Evidence) page.Cell { return page.Cell{Text: e.BaselineRMSE.String()} }),
			row(words.Titled("Model's RMSE", t.Unit), words.Exact(evaluation.BaselineShare)+" × baseline", func(e evaluation.Evidence) page.Cell {
				return limited(e.RMSE.String(), e.RMSE > evaluation.BaselineShare*e.BaselineRMSE)
			}),
			row("RMSE / mean", words.Percent(evaluation.ControlError), func(e evaluation.Evidence) page.Cell {
				return limited(words.FinePercent(e.Relative), e.Relative > evaluation.ControlError)
			}),
			row("Composite NMSE", words.Exact(evaluation.ControlNMSE), func(e evaluation.Evidence) page.Cell {
				return limited(e.NMSE.String(), e.NMSE > evaluation.ControlNMSE)
			}),
		},
		Caption: "The trend needs the first limit to hold, and control all three; “!” marks a miss." + t.optimismInWords(),
	}
}

// optimismInWords explains why the verdict has a higher validation error than the tables under Methods.
func (t targetReport) optimismInWords() string {
	if n := t.Model.Nested; n != nil && n.Optimism > 0 {
		return " The model's validation error is raised by the optimism of the search, " + words.Percent(n.Optimism) + " (see Methods)."
	}
	return ""
}

func limited(text string, missed bool) page.Cell {
	if missed {
		return page.Cell{Text: text + words.Tie + "!", Tone: page.Poor}
	}
	return page.Cell{Text: text}
}

func (t targetReport) strataTable() page.Table {
	table := page.Table{
		Title: "Error and " + t.intervalName() + " in the test period",
		Columns: slices.Concat(
			page.Words(""), page.Numbers("", "Samples", "RMSE", "Bias"), page.Numbers("Interval", "Covers", "Width"),
		),
		Caption: words.When(t.Unit != "", "Errors and width are in "+t.Unit+". ") + "Rows with many samples should cover about " + words.Percent(evaluation.Figure(t.Trust.Level)) + ".",
	}
	add := func(name string, s results.Stratum) {
		table.Rows = append(table.Rows, page.Texts(name, words.Grouped(s.N), s.RMSE.String(), s.Bias.String(), words.Percent(s.Coverage), s.Width.String()))
	}
	add("All", results.Stratum{Errors: t.chosen.Test.Errors, Coverage: t.Trust.Coverage, Width: t.Trust.Width})
	table.Rows[0].Strong = true
	for _, s := range t.Trust.ByLevel {
		add(words.Capital(s.Name)+" estimates", s)
	}
	for _, s := range t.Trust.Weather {
		add(words.Capital(s.Name)+" weather", s)
	}
	return table
}

func (t targetReport) serviceTopics() string {
	return words.Listed(lists.Only([]string{
		words.When(len(t.Trust.Statuses) > 0, "statuses"), words.When(len(t.Model.Fallbacks) > 0, "failing probes"),
		words.When(t.Trust.Feedback != nil, "lab feedback"), words.When(len(t.Trust.Forecast) > 0, "forecasts"),
	}, func(topic string) bool { return topic != "" }), 4)
}

var statusMeanings = map[string]string{
	"ok":            "the model answered, on inputs like those it learnt from",
	"warming_up":    "the history of the readings was still short",
	"out_of_domain": "the readings, the hour or the weather were unlike any in training",
	"degraded":      "a probe was out, and a fallback answered",
	"invalid":       "there was no estimate",
}

func (t targetReport) statusTable() page.Table {
	table := page.Table{Title: "Statuses in the test period", Columns: slices.Concat(page.Words("Status", "Meaning"), page.Numbers("", "Steps"))}
	for _, s := range t.Trust.Statuses {
		row := page.Texts(s.Kind, statusMeanings[s.Kind], words.Grouped(s.Count))
		row.Cells[0].Code = true
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (t targetReport) fallbackTable() page.Table {
	table := page.Table{
		Title:   "When probes fail",
		Columns: slices.Concat(page.Words("Without", "Model", "From"), page.Numbers("", words.Titled("RMSE", t.Unit))),
		Caption: "These models are in the model file too. They are scored on consecutive folds of the training period.",
	}
	for _, f := range t.Model.Fallbacks {
		table.Rows = append(table.Rows, page.Texts(cmp.Or(words.Listed(f.Without, 8), "all probes"), f.Model, cmp.Or(words.Listed(f.Inputs, 8), "the clock"), f.RMSE.String()))
	}
	return table
}

func (t targetReport) feedbackTable() page.Block {
	f := t.Trust.Feedback
	if f == nil {
		return nil
	}
	row := func(name string, e evaluation.Errors) page.Row {
		return page.Texts(name, e.RMSE.String(), e.MAE.String(), e.Bias.String())
	}
	return page.Table{
		Title:   "With lab feedback",
		Columns: slices.Concat(page.Words("Feedback"), page.Numbers(words.Titled("Test period", t.Unit), "RMSE", "MAE", "Bias")),
		Rows:    []page.Row{row("Without", f.Without), row("With", f.With)},
		Caption: fmt.Sprintf("Each lab result corrects the bias once it is known, %s after the sample.", words.Length(f.Turnaround)),
	}
}

func (t targetReport) forecastTable() page.Table {
	table := page.Table{
		Title: "Forecasts in the test period",
		Columns: slices.Concat(
			page.Words("Ahead"), page.Numbers("", "Scored"), page.Numbers(words.Titled("RMSE", t.Unit), "Forecast", "No change"),
			page.Numbers("", "Skill", "Interval covers"),
		),
		Caption: "Skill is how much less error the forecast has than keeping the latest estimate.",
	}
	if t.Trust.ForecastOfEstimates {
		table.Caption += " The composites are too long to show the hours, so forecasts are scored against the sensor's own later estimates."
	}
	for _, h := range t.Trust.Forecast {
		table.Rows = append(table.Rows, page.Texts(words.Length(h.Ahead), words.Grouped(h.N), h.RMSE.String(), h.NoChange.String(), words.Percent(h.Skill), words.Percent(h.Coverage)))
	}
	return table
}
