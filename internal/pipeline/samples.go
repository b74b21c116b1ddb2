package pipeline

import (
	"cmp"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/reports/results"
)

// The errors from which a lab value looks wrong, and from which it gets a warning.
// They are multiples of the median error, which is two thirds of a standard deviation.
const suspectErrors, grossErrors = 7.5, 20

func (s *study) describeSamples(main tier, predictions []results.Prediction) results.Samples {
	series := make([]results.TimePoint, len(s.Samples))
	for i, sample := range s.Samples {
		series[i] = results.TimePoint{Time: sample.Start.Add(sample.Duration() / 2), Value: evaluation.Figure(sample.Value)}
	}
	described := results.Samples{
		Source: s.Source, Composite: datasets.Duration(s.Table.CompositeLength(s.training)), ByFlow: s.Alignment.Weight != "", Cut: s.Cut,
		Training: s.part(s.training), Test: s.part(s.test), Timeline: campaign.Timeline(series, nil), Censored: s.Censored, LabError: s.labError(),
	}
	if s.Source != results.ReferenceProbe {
		described.Suspect = s.suspects(main, predictions)
	}
	return described
}

func (s *study) part(rows []int) results.SamplePeriod {
	period := datasets.Period{Start: s.Samples[rows[0]].Start, End: s.Samples[rows[len(rows)-1]].End}
	return results.SamplePeriod{Period: period, Values: evaluation.SpreadOf(s.Table.Values(rows))}
}

// labError pools the variance among replicates.
func (s *study) labError() evaluation.Figure {
	var squares, freedom float64
	for _, rows := range (evaluation.Splitter{Table: s.Table}).Replicates(s.Table.Rows()) {
		_, own := sums.Squares(s.Table.Values(rows))
		squares, freedom = squares+own, freedom+float64(len(rows)-1)
	}
	return evaluation.Figure(math.Sqrt(squares / freedom))
}

func (s *study) suspects(main tier, predictions []results.Prediction) []results.Suspect {
	estimates := map[int]float64{}
	for i, row := range main.rows {
		estimates[row] = main.estimates[i]
	}
	for i, row := range s.test {
		estimates[row] = float64(predictions[i].Estimate)
	}
	usual := calibrate.Interval(main.estimates, s.Table.Values(main.rows), 0.5)
	mostlyPositive := evaluation.SpreadOf(s.Table.Values(s.training)).Lower > 0
	var suspects []results.Suspect
	var gross []string
	for row, sample := range s.Samples {
		estimate, known := estimates[row]
		if !known {
			estimate = math.NaN()
		}
		suspect := results.Suspect{Period: sample.Period, Place: sample.Place, Value: evaluation.Figure(sample.Value), Estimate: evaluation.Figure(estimate)}
		switch {
		case sample.Value <= 0 && mostlyPositive && !sample.Censored:
			suspect.Reason = "it is zero or negative"
		case math.Abs(sample.Value-estimate) > suspectErrors*usual.HalfWidth(estimate):
			suspect.Reason = "it is far from what the readings suggest"
		default:
			continue
		}
		if suspects = append(suspects, suspect); math.Abs(sample.Value-estimate) > grossErrors*usual.HalfWidth(estimate) {
			gross = append(gross, fmt.Sprintf("%v at %s", suspect.Value, cmp.Or(sample.Place.String(), s.shared.Clock(sample.Start))))
		}
	}
	if len(gross) > 0 {
		s.Warn(results.WarnSuspectValue, true, "These values of %s are very far from what the readings suggest, and can distort the figures: %s. They were used as they are; check them.", s.Name, names.List(gross))
	}
	return suspects
}
