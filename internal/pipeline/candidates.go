package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// entry is a candidate that is yet to be computed.
type entry struct {
	set    *inputSet
	method string
}

func (e entry) name() string { return e.set.name + "/" + e.method }

func (s *study) entries() []entry {
	var entries []entry
	for _, set := range s.sets {
		for _, method := range s.job.Train.Methods {
			entries = append(entries, entry{set, method})
		}
	}
	return entries
}

func setsOf(entries []entry) []*inputSet {
	sets := make([]*inputSet, len(entries))
	for i, e := range entries {
		sets[i] = e.set
	}
	return slices.Compact(sets)
}

// attempt is a candidate, or why there is none.
type attempt struct {
	Candidate *results.Candidate
	Failure   string
}

// evaluate returns the candidates that could be fitted, and warns of the others.
func (s *study) evaluate(ctx context.Context, entries []entry) ([]results.Candidate, error) {
	var candidates []results.Candidate
	for _, set := range setsOf(entries) {
		own := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.set != set })
		attempts, err := s.evaluateSet(ctx, set, own)
		if err != nil {
			return nil, err
		}
		for i, a := range attempts {
			if a.Candidate == nil {
				s.Warn(results.WarnCandidateFailed, false, "%s could not be fitted for %s: %s.", own[i].name(), s.Name, a.Failure)
				continue
			}
			a.Candidate.Inputs = set.name
			candidates = append(candidates, *a.Candidate)
		}
	}
	return candidates, nil
}

func (s *study) evaluateSet(ctx context.Context, set *inputSet, entries []entry) ([]attempt, error) {
	progress := s.shared.progress
	progress.working(s.Name + ": screening recipes for " + set.name)
	var names []string
	for _, e := range entries {
		names = append(names, e.method)
	}
	_, _ = s.search.Screen(ctx, set.inputs, names...) // each candidate that needs it meets the same error
	progress.advance(screeningCost, s.Name+": validating "+set.name)
	data := s.fingerprint(set)
	return work.Map(ctx, entries, func(e entry) (attempt, error) {
		a, reused, err := runfolder.Remember(s.shared.cache, s.candidateKey(data, e), func() (attempt, error) {
			candidate, err := s.compute(ctx, e)
			if err != nil {
				return attempt{Failure: err.Error()}, ctx.Err()
			}
			return attempt{Candidate: candidate}, nil
		})
		if reused {
			progress.reuse()
		}
		progress.advance(e.cost(), s.Name+": validating "+set.name)
		return a, err
	})
}

func (s *study) estimator(set *inputSet, lineup evaluation.Lineup) evaluation.Estimator {
	return func(ctx context.Context, split *evaluation.Split) ([]float64, error) {
		inputs, err := set.forSplit(ctx, split)
		if err != nil {
			return nil, err
		}
		return s.search.Validate(ctx, inputs, lineup, split)
	}
}

func (s *study) compute(ctx context.Context, e entry) (*results.Candidate, error) {
	c := &results.Candidate{Method: e.method, Kind: kindOf(e.method)}
	var err error
	if c.Tuning, err = s.search.Tune(ctx, e.set.inputs, e.method); err != nil {
		return nil, err
	}
	if err := s.validate(ctx, c, s.estimator(e.set, c.Lineup)); err != nil {
		return nil, err
	}
	if !c.Validation.RMSE.Median.Defined() {
		return nil, errors.New("it gives no finite estimates")
	}
	blend, err := s.fit(ctx, e.set.inputs, c.Lineup, s.training)
	if err != nil {
		return nil, err
	}
	estimates, err := s.testEstimates(blend)
	if err != nil {
		return nil, err
	}
	c.Test = s.Table.Score(s.search.Classes, s.test, estimates)
	return c, s.explainCandidate(ctx, c, e.set.inputs)
}

func kindOf(name string) results.CandidateKind {
	if name == evaluation.Blend {
		return results.KindBlend
	}
	if method, _ := methods.Find(name); method.Classifies {
		return results.KindClassifier
	}
	return results.KindRegressor
}

func (s *study) validate(ctx context.Context, c *results.Candidate, estimator evaluation.Estimator) (err error) {
	if c.Validation, err = s.search.MonteCarlo(ctx, estimator, s.scheme.runs); err != nil || len(s.scheme.contrast) == 0 {
		return err
	}
	contrast, err := s.search.MonteCarlo(ctx, estimator, s.scheme.contrast)
	c.Contrast = &contrast
	return err
}

// mostFinalRows limits those final fits whose time grows faster than their rows; 0 is no limit.
func (s *study) mostFinalRows() int { return 10 * s.job.Train.Thin }

// fit fits a lineup that was tuned on the thinned training rows to all those rows.
func (s *study) fit(ctx context.Context, set evaluation.Set, lineup evaluation.Lineup, rows []int) (sensor.Blend, error) {
	parts, err := work.Map(ctx, lineup, func(trial evaluation.Trial) (sensor.Blend, error) {
		used := rows
		if method, _ := methods.Find(trial.Method); method.Family == methods.Kernel {
			used = thin.Evenly(rows, s.mostFinalRows())
		}
		if len(s.scheme.rows) < len(s.training) {
			trial = s.search.ForMoreRows(set, trial, float64(len(used))/float64(len(s.scheme.rows)))
		}
		return s.search.Fit(ctx, set, evaluation.Lineup{trial}, used)
	})
	blend := sensor.Blend{NonNegative: true}
	for _, part := range parts {
		blend.Members, blend.NonNegative = append(blend.Members, part.Members...), blend.NonNegative && part.NonNegative
	}
	return blend, err
}

// explainCandidate adds what each input counts for, and the information criteria of a linear model.
func (s *study) explainCandidate(ctx context.Context, c *results.Candidate, set evaluation.Set) (err error) {
	if c.Method == "pls" {
		if c.Weights, err = s.search.PLSWeights(ctx, set, c.Lineup[0], s.training); err != nil {
			return fmt.Errorf("its VIP scores: %w", err)
		}
	}
	if c.Method == "pls" || c.Method == leastSquares {
		criteria := &results.Criteria{}
		if criteria.AIC, criteria.BIC, err = s.search.Criteria(ctx, set, c.Lineup[0], s.scheme.rows); err != nil {
			return err
		}
		c.Criteria = criteria
	}
	if s.job.Train.Extras {
		c.Importances, err = s.search.Importances(ctx, set, c.Lineup, s.search.Folds)
	}
	return err
}
