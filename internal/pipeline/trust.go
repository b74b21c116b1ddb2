package pipeline

import (
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/replay"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	seriesPoints  = 1600
	scatterPoints = 1000
)

func (s *study) describeTrust(predictions []results.Prediction) results.Trust {
	all := stratum("", predictions)
	trust := results.Trust{Level: s.job.Train.Level, Coverage: all.Coverage, Width: all.Width}
	trust.Series = thin.KeepingPeaks(predictions, seriesPoints,
		func(p results.Prediction) evaluation.Figure { return p.Measured }, func(p results.Prediction) evaluation.Figure { return p.Estimate })
	if len(trust.Series) < len(predictions) {
		trust.Scatter = thin.Evenly(predictions, scatterPoints)
	}
	answered := slices.DeleteFunc(slices.Clone(predictions), func(p results.Prediction) bool { return !p.Estimate.Defined() })
	residuals := make([]float64, len(answered))
	for i, p := range answered {
		residuals[i] = float64(p.Estimate - p.Measured)
	}
	trust.Residuals = evaluation.CheckResiduals(residuals)
	for _, weather := range []string{"dry", "wet"} {
		part := slices.DeleteFunc(slices.Clone(answered), func(p results.Prediction) bool { return p.Wet != (weather == "wet") })
		if s.shared.Plan.Weather != nil && len(part) > 0 {
			trust.Weather = append(trust.Weather, stratum(weather, part))
		}
	}
	slices.SortStableFunc(answered, func(a, b results.Prediction) int { return a.Estimate.Compare(b.Estimate) })
	for i, level := range []string{"low", "middle", "high"} {
		if part := answered[i*len(answered)/3 : (i+1)*len(answered)/3]; len(part) > 0 {
			trust.ByLevel = append(trust.ByLevel, stratum(level, part))
		}
	}
	return trust
}

func stratum(name string, predictions []results.Prediction) results.Stratum {
	var inside, width, n evaluation.Figure
	for _, p := range predictions {
		if (p.Upper - p.Lower).Defined() {
			n, width = n+1, width+p.Upper-p.Lower
			if p.Lower <= p.Measured && p.Measured <= p.Upper {
				inside++
			}
		}
	}
	return results.Stratum{Name: name, Errors: replay.Errors(predictions), Coverage: inside / n, Width: width / n}
}
