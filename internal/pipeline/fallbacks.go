package pipeline

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/reports/results"
)

// otherProbesMargin is the share of the error to which probes beyond the main model's must bring a fallback.
const otherProbesMargin = 0.95

// fallbacks returns a linear model for the loss of each probe and of each logger, the most accurate first.
func (s *study) fallbacks(ctx context.Context, main evaluation.Set) ([]tier, error) {
	byLoss, err := work.Map(ctx, s.losses(main), func(lost []string) ([]tier, error) { return s.fallbacksWithout(ctx, main, lost) })
	if err != nil {
		return nil, err
	}
	var tiers []tier
	for _, t := range slices.Concat(byLoss...) {
		if !slices.ContainsFunc(tiers, func(other tier) bool { return other.inputs.Equal(t.inputs) }) {
			tiers = append(tiers, t)
		}
	}
	slices.SortStableFunc(tiers, func(a, b tier) int { return s.tierError(a).Compare(s.tierError(b)) })
	return tiers, nil
}

// losses lists each probe of the main model alone, and with all others on its logger.
func (s *study) losses(main evaluation.Set) [][]string {
	var losses [][]string
	probes := s.shared.Probes(main.Names()...)
	for _, probe := range probes {
		losses = append(losses, []string{probe})
	}
	for logger := range s.shared.Loggers {
		var lost []string
		for _, signal := range s.shared.Plan.Signals {
			if signal.Logger == logger && !slices.Contains(lost, signal.Probe) {
				lost = append(lost, signal.Probe)
			}
		}
		if len(lost) > 1 && overlap(lost, probes) {
			losses = append(losses, lost)
		}
	}
	return losses
}

// fallbacksWithout tries what is left of the main model's inputs, and all of the job's other inputs as well.
func (s *study) fallbacksWithout(ctx context.Context, main evaluation.Set, lost []string) ([]tier, error) {
	var tiers []tier
	for _, offered := range []evaluation.Set{main, s.union} {
		inputs := slices.DeleteFunc(slices.Clone(offered), func(input evaluation.Input) bool { return overlap(s.shared.Probes(input.Name), lost) })
		if len(inputs) == 0 {
			continue
		}
		linear, err := s.search.BestLinear(ctx, inputs)
		if err != nil {
			return nil, err
		}
		t, err := s.newTier(ctx, &inputSet{inputs: inputs}, evaluation.Lineup{linear.Trial})
		if err != nil {
			return nil, err
		}
		if t.without = lost; len(tiers) == 0 || s.tierError(t) < otherProbesMargin*s.tierError(tiers[0]) {
			tiers = append(tiers, t)
		}
	}
	return tiers, nil
}

func overlap(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}

func (s *study) tierError(t tier) evaluation.Figure {
	return evaluation.ErrorsOf(s.Table.Values(t.rows), t.estimates).RMSE
}

func (s *study) describeFallbacks(ctx context.Context, tiers []tier) ([]results.Fallback, error) {
	var described []results.Fallback
	for _, t := range tiers {
		described = append(described, results.Fallback{Without: t.without, Inputs: t.inputs.Names(), Model: t.lineup.String(), RMSE: s.tierError(t)})
	}
	rows, estimates, err := evaluation.OutOfBlock(ctx, s.Table.ProfileBaseline(s.calendar), s.search.Folds)
	return append(described, results.Fallback{Model: "daily profile", RMSE: s.tierError(tier{rows: rows, estimates: estimates})}), err
}
