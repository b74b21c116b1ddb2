package comparison

import (
	"io"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/csvout"
)

var transferFigures = []struct {
	name  string
	own   bool // the diagonal has it too
	value func(*Scores) evaluation.Figure
}{
	{"samples", true, func(s *Scores) evaluation.Figure { return evaluation.Figure(s.AsIs.N) }},
	{"rmse", true, func(s *Scores) evaluation.Figure { return s.AsIs.RMSE }},
	{"bias", true, func(s *Scores) evaluation.Figure { return s.AsIs.Bias }},
	{"nmse", true, func(s *Scores) evaluation.Figure { return s.AsIs.NMSE }},
	{"quick_rmse", false, func(s *Scores) evaluation.Figure { return s.AfterQuick.RMSE }},
	{"quick_bias", false, func(s *Scores) evaluation.Figure { return s.AfterQuick.Bias }},
	{"quick_nmse", false, func(s *Scores) evaluation.Figure { return s.AfterQuick.NMSE }},
	{"quick_slope", false, func(s *Scores) evaluation.Figure { return s.Quick.Slope }},
	{"quick_offset", false, func(s *Scores) evaluation.Figure { return s.Quick.Offset }},
	{"quick_samples", false, func(s *Scores) evaluation.Figure { return evaluation.Figure(s.Quick.Samples) }},
	{"full_nmse", false, func(s *Scores) evaluation.Figure { return s.AfterFull.NMSE }},
	{"full_slope", false, func(s *Scores) evaluation.Figure { return s.Full.Slope }},
	{"full_offset", false, func(s *Scores) evaluation.Figure { return s.Full.Offset }},
	{"full_samples", false, func(s *Scores) evaluation.Figure { return evaluation.Figure(s.Full.Samples) }},
	{"test_samples", false, func(s *Scores) evaluation.Figure { return evaluation.Figure(s.Test.N) }},
	{"test_rmse", false, func(s *Scores) evaluation.Figure { return s.Test.AsIs }},
	{"test_quick_rmse", false, func(s *Scores) evaluation.Figure { return s.Test.AfterQuick }},
	{"test_full_rmse", false, func(s *Scores) evaluation.Figure { return s.Test.AfterFull }},
	{"test_own_rmse", false, func(s *Scores) evaluation.Figure { return s.Test.Own }},
	{"unanswered", false, func(s *Scores) evaluation.Figure { return evaluation.Figure(s.Unanswered) }},
	{"out_of_domain", false, func(s *Scores) evaluation.Figure { return s.OutOfDomain }},
}

// WriteSummary writes a comparison's summary.csv: a row for each cell of each target's transfer matrix.
func (r *Result) WriteSummary(w io.Writer) error {
	out := csvout.New(w)
	out.Text("target", "model", "data", "advice")
	for _, figure := range transferFigures {
		out.Text(figure.name)
	}
	if err := out.Header("unit", "obstacles", "simulated"); err != nil {
		return err
	}
	for i := range r.Targets {
		t := &r.Targets[i]
		for _, transfer := range matrixCells(t) {
			out.Text(t.Name, transfer.Model, transfer.Data, string(transfer.Advice))
			for _, figure := range transferFigures {
				if transfer.Scores != nil && (figure.own || transfer.Model != transfer.Data) {
					out.Float(float64(figure.value(transfer.Scores)))
				} else {
					out.Float(float64(evaluation.Undefined()))
				}
			}
			out.Text(t.Unit, strings.Join(transfer.briefs(), "; "))
			out.Bool(slices.ContainsFunc(r.Campaigns, func(c Campaign) bool {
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
func matrixCells(t *Target) []Transfer {
	var cells []Transfer
	for _, model := range t.Campaigns {
		for _, data := range t.Campaigns {
			cell := Transfer{Model: model.Campaign, Data: data.Campaign, Scores: &Scores{AsIs: model.Test}}
			if transfer := t.Transfer(model.Campaign, data.Campaign); transfer != nil {
				cell = *transfer
			}
			cells = append(cells, cell)
		}
	}
	return cells
}
