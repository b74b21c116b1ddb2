package pipeline

import (
	"context"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	nestedRuns  = 5
	nestedBelow = 200 // training samples; with more, searching once hardly flatters
)

// measureOptimism repeats the whole search inside a few runs.
func (s *study) measureOptimism(ctx context.Context, o *outcome) error {
	if len(s.training) >= nestedBelow {
		return nil
	}
	chosen := o.target.Chosen()
	runs := s.scheme.runs[:min(nestedRuns, len(s.scheme.runs))]
	nested, err := work.Map(ctx, runs, func(run *evaluation.Split) (evaluation.Figure, error) {
		inputs, err := s.set(chosen.Inputs).forSplit(ctx, run)
		if err != nil {
			return 0, err
		}
		return s.search.Nested(ctx, inputs, chosen.Method, run, s.scheme.splitter)
	})
	if err != nil {
		s.Warn(results.WarnCandidateFailed, false, "The optimism of tuning once could not be measured for %s: %v.", s.Name, err)
		return ctx.Err()
	}
	n := &results.Nested{Runs: len(runs), TunedOnce: evaluation.SpreadOf(chosen.Validation.Runs[:len(runs)]).Mean, Nested: evaluation.SpreadOf(nested).Mean}
	n.Optimism = n.Nested/n.TunedOnce - 1
	o.target.Model.Nested = n
	return nil
}
