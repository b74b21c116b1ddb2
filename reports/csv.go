package reports

import (
	"fmt"
	"io"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/csvout"
	"github.com/softsensor/softsensor/reports/results"
)

var summaryFigures = []struct {
	name  string
	value func(*results.Candidate) evaluation.Figure
}{
	{"cv_rmse", func(c *results.Candidate) evaluation.Figure { return c.Validation.RMSE.Median }},
	{"test_rmse", func(c *results.Candidate) evaluation.Figure { return c.Test.RMSE }},
	{"test_nmse", func(c *results.Candidate) evaluation.Figure { return c.Test.NMSE }},
	{"test_nmse_composite", func(c *results.Candidate) evaluation.Figure { return c.Test.Composite.NMSE }},
	{"test_mae", func(c *results.Candidate) evaluation.Figure { return c.Test.MAE }},
	{"test_bias", func(c *results.Candidate) evaluation.Figure { return c.Test.Bias }},
	{"test_r2", func(c *results.Candidate) evaluation.Figure { return c.Test.R2 }},
	{"test_mcr", func(c *results.Candidate) evaluation.Figure { return c.Test.Confusion.MCR }},
	{"test_nmcr", func(c *results.Candidate) evaluation.Figure { return c.Test.Confusion.NMCR }},
	{"test_samples", func(c *results.Candidate) evaluation.Figure { return evaluation.Figure(c.Test.N) }},
	{"cv_rmse_lower_quartile", func(c *results.Candidate) evaluation.Figure { return c.Validation.RMSE.Lower }},
	{"cv_rmse_upper_quartile", func(c *results.Candidate) evaluation.Figure { return c.Validation.RMSE.Upper }},
	{"cv_mae", func(c *results.Candidate) evaluation.Figure { return c.Validation.MAE.Median }},
	{"cv_bias", func(c *results.Candidate) evaluation.Figure { return c.Validation.Bias.Median }},
	{"cv_r2", func(c *results.Candidate) evaluation.Figure { return c.Validation.R2.Median }},
	{"cv_nmse", func(c *results.Candidate) evaluation.Figure { return c.Validation.NMSE.Median }},
	{"cv_nmse_composite", func(c *results.Candidate) evaluation.Figure { return c.Validation.CompositeNMSE.Median }},
	{"cv_mcr", func(c *results.Candidate) evaluation.Figure { return c.Validation.MCR.Median }},
	{"cv_nmcr", func(c *results.Candidate) evaluation.Figure { return c.Validation.NMCR.Median }},
	{"cv_behind", func(c *results.Candidate) evaluation.Figure { return c.Behind.Mean }},
	{"cv_behind_lower", func(c *results.Candidate) evaluation.Figure { return c.Behind.Lower }},
	{"cv_behind_upper", func(c *results.Candidate) evaluation.Figure { return c.Behind.Upper }},
	{"contrast_rmse", func(c *results.Candidate) evaluation.Figure {
		if c.Contrast == nil {
			return evaluation.Undefined()
		}
		return c.Contrast.RMSE.Median
	}},
}

// WriteSummary writes summary.csv: a row for each candidate and baseline.
func WriteSummary(w io.Writer, run *results.Run) error {
	out := csvout.New(w)
	out.Text("target", "inputs", "method", "chosen")
	for _, figure := range summaryFigures {
		out.Text(figure.name)
	}
	if err := out.Header("kind", "unit", "model", "simulated"); err != nil {
		return err
	}
	for _, target := range run.Targets {
		for _, candidate := range target.Candidates {
			out.Text(target.Name, candidate.Inputs, candidate.Method)
			out.Bool(candidate.Chosen)
			for _, figure := range summaryFigures {
				out.Float(float64(figure.value(&candidate)))
			}
			out.Text(string(candidate.Kind), target.Unit, candidate.Lineup.String())
			out.Bool(run.Simulated)
			if err := out.EndRow(); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// WritePredictions writes predictions.csv. Predictions holds every test sample of each of the run's targets.
func WritePredictions(w io.Writer, run *results.Run, predictions [][]results.Prediction) error {
	if len(predictions) != len(run.Targets) {
		return fmt.Errorf("there are predictions for %d targets, and the run has %d", len(predictions), len(run.Targets))
	}
	out := csvout.New(w)
	if err := out.Header("target", "start", "end", "measured", "estimate", "lower", "upper", "status", "wet", "simulated"); err != nil {
		return err
	}
	for i, target := range run.Targets {
		for _, p := range predictions[i] {
			out.Text(target.Name)
			out.Time(p.Start)
			out.Time(p.End)
			out.Float(float64(p.Measured), float64(p.Estimate), float64(p.Lower), float64(p.Upper))
			out.Text(string(p.Status))
			out.Bool(p.Wet)
			out.Bool(run.Simulated)
			if err := out.EndRow(); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
