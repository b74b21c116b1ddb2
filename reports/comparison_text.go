package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/csvout"
	"github.com/softsensor/softsensor/reports/results"
)

var transferFigures = []struct {
	name  string
	own   bool // the diagonal has it too
	value func(*results.Scores) evaluation.Figure
}{
	{"samples", true, func(s *results.Scores) evaluation.Figure { return evaluation.Figure(s.AsIs.N) }},
	{"rmse", true, func(s *results.Scores) evaluation.Figure { return s.AsIs.RMSE }},
	{"bias", true, func(s *results.Scores) evaluation.Figure { return s.AsIs.Bias }},
	{"nmse", true, func(s *results.Scores) evaluation.Figure { return s.AsIs.NMSE }},
	{"corrected_rmse", false, func(s *results.Scores) evaluation.Figure { return s.Corrected.RMSE }},
	{"corrected_bias", false, func(s *results.Scores) evaluation.Figure { return s.Corrected.Bias }},
	{"corrected_nmse", false, func(s *results.Scores) evaluation.Figure { return s.Corrected.NMSE }},
	{"slope", false, func(s *results.Scores) evaluation.Figure { return s.Correction.Slope }},
	{"offset", false, func(s *results.Scores) evaluation.Figure { return s.Correction.Offset }},
	{"correction_samples", false, func(s *results.Scores) evaluation.Figure { return evaluation.Figure(s.Correction.Samples) }},
	{"test_samples", false, func(s *results.Scores) evaluation.Figure { return evaluation.Figure(s.Test.N) }},
	{"test_rmse", false, func(s *results.Scores) evaluation.Figure { return s.Test.AsIs }},
	{"test_corrected_rmse", false, func(s *results.Scores) evaluation.Figure { return s.Test.Corrected }},
	{"test_own_rmse", false, func(s *results.Scores) evaluation.Figure { return s.Test.Own }},
	{"unanswered", false, func(s *results.Scores) evaluation.Figure { return evaluation.Figure(s.Unanswered) }},
	{"out_of_domain", false, func(s *results.Scores) evaluation.Figure { return s.OutOfDomain }},
}

// WriteComparisonSummary writes a comparison's summary.csv: a row for each cell of each target's transfer matrix.
func WriteComparisonSummary(w io.Writer, comparison *results.Comparison) error {
	out := csvout.New(w)
	out.Text("target", "model", "data", "advice")
	for _, figure := range transferFigures {
		out.Text(figure.name)
	}
	if err := out.Header("unit", "lacks", "simulated"); err != nil {
		return err
	}
	for i := range comparison.Targets {
		t := &comparison.Targets[i]
		for _, transfer := range matrixCells(t) {
			out.Text(t.Name, transfer.Model, transfer.Data, string(transfer.Advice))
			for _, figure := range transferFigures {
				if transfer.Scores != nil && (figure.own || transfer.Model != transfer.Data) {
					out.Float(float64(figure.value(transfer.Scores)))
				} else {
					out.Float(float64(evaluation.Undefined()))
				}
			}
			out.Text(t.Unit, strings.Join(transfer.Lacks, ";"))
			out.Bool(slices.ContainsFunc(comparison.Campaigns, func(c results.Campaign) bool {
				return c.Simulated && (c.Name == transfer.Model || c.Name == transfer.Data)
			}))
			if err := out.EndRow(); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// matrixCells returns the transfers by rows, with the test period on the diagonal.
func matrixCells(t *results.ComparedTarget) []results.Transfer {
	var cells []results.Transfer
	for _, model := range t.Campaigns {
		for _, data := range t.Campaigns {
			cell := results.Transfer{Model: model.Campaign, Data: data.Campaign, Scores: &results.Scores{AsIs: model.Test}}
			if transfer := t.Transfer(model.Campaign, data.Campaign); transfer != nil {
				cell = *transfer
			}
			cells = append(cells, cell)
		}
	}
	return cells
}

// WriteComparisonText writes the advice for each transfer, for a terminal or a pipe.
func WriteComparisonText(w io.Writer, comparison *results.Comparison) error {
	var text strings.Builder
	if slices.ContainsFunc(comparison.Campaigns, isSimulated) {
		text.WriteString("These results come from simulated data.\n\n")
	}
	for _, t := range comparison.Targets {
		if len(t.Transfers) == 0 {
			continue
		}
		fmt.Fprintf(&text, "%s: RMSE in the test period\n", printable(joined(" in ", t.Name, t.Unit)))
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "  model of\trun in\tas it is\tcorrected\town model\tadvice")
		for _, transfer := range t.Transfers {
			figures := dash + "\t" + dash + "\t" + dash
			if s := transfer.Scores; s != nil {
				figures = fmt.Sprintf("%s\t%s\t%s", s.Test.AsIs, s.Test.Corrected, s.Test.Own)
			}
			advice := string(transfer.Advice) + when(len(transfer.Lacks) > 0, ": needs "+listed(transfer.Lacks, 3))
			fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", printable(transfer.Model), printable(transfer.Data), figures, printable(advice))
		}
		if err := table.Flush(); err != nil {
			return err
		}
		text.WriteString("\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
