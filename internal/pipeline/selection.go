package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/memo"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
	"github.com/softsensor/softsensor/selection"
)

const leastSquares = "mlr"

// prepareSelection ranks the inputs, and enters the smallest good set in the comparison.
func (s *study) prepareSelection(ctx context.Context) error {
	if !s.job.Train.Select {
		return nil
	}
	if err := s.checkSelection(); err != nil {
		return err
	}
	spectra := slices.DeleteFunc(slices.Clone(s.union), func(input evaluation.Input) bool { return !s.isSpectrum(input.Name) })
	by := s.job.Selection.By
	if by == "" && len(s.union) == 1 && len(spectra) == 1 {
		by = job.ByBand
	}
	by = cmp.Or(by, job.ByChannel)
	s.shared.progress.working(s.Name + ": ranking the inputs")
	trial, err := s.judgingTrial(ctx)
	if err != nil {
		return s.explain(err)
	}
	problem := s.problem(by, s.union, trial)
	if len(problem.Groups) == 1 && s.chosenSet() != job.Selected {
		return nil
	}
	ranking, err := problem.Rank(ctx, s.scheme.runs, s.scheme.Blocks)
	if err != nil {
		return s.explain(err)
	}
	s.selection = &results.Selection{By: by, Method: s.job.Selection.Method, Ranking: *ranking}
	s.sets = append(s.sets, s.selectedSet(problem, ranking))
	if by != job.ByBand && len(spectra) > 0 {
		s.selection.Bands, err = s.problem(job.ByBand, spectra, nil).Rank(ctx, s.scheme.runs, s.scheme.Blocks)
	}
	if err == nil && len(s.job.Prices) > 0 {
		s.selection.Offers, err = s.offers(ctx, s.problem(job.ByProbe, s.union, trial))
	}
	if err != nil {
		return s.explain(err)
	}
	return nil
}

func (s *study) isSpectrum(input string) bool {
	return len(features.Wavelengths(s.Table.Columns, input)) > 0
}

func (s *study) checkSelection() error {
	var known []string
	for _, column := range s.Table.Columns {
		if column.Source != "" && !slices.Contains(known, column.Source) {
			known = append(known, column.Source)
		}
	}
	probes := s.shared.Probes(known...)
	for _, name := range s.job.Selection.Keep {
		if !slices.Contains(known, name) && !slices.Contains(probes, name) {
			return s.job.Errorf(job.At("selection", "keep"), "there is no channel or probe %q; %s", name, names.Suggest(name, known))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.job.Prices)) {
		if !slices.Contains(probes, name) {
			return s.job.Errorf(job.At("prices", name), "there is no probe %q; %s", name, names.Suggest(name, probes))
		}
	}
	return nil
}

// judgingTrial tunes the regressor that the job wants for the elimination; nil is least squares.
func (s *study) judgingTrial(ctx context.Context) (*evaluation.Trial, error) {
	if s.job.Selection.Method == leastSquares {
		return nil, nil
	}
	plain := &evaluation.Search{Bench: s.search.Bench, Options: evaluation.Options{Plain: true, Grids: s.search.Grids}, Folds: s.search.Folds}
	tuning, err := plain.Tune(ctx, s.union, s.job.Selection.Method)
	if err != nil {
		return nil, err
	}
	return &tuning.Lineup[0], nil
}

func (s *study) problem(by string, set evaluation.Set, trial *evaluation.Trial) selection.Problem {
	problem := selection.Problem{Bench: s.search.Bench, Trial: trial}
	switch by {
	case job.ByBand:
		problem.Groups = selection.ByBand(set, s.Table.Columns, s.job.Selection.Bands)
	case job.ByProbe:
		problem.Groups = selection.ByProbe(set, func(input string) string { return s.shared.Probes(input)[0] })
	default:
		problem.Groups = selection.ByChannel(set)
	}
	keep := s.job.Selection.Keep
	for i, group := range problem.Groups {
		problem.Groups[i].Keep = slices.ContainsFunc(group.Inputs, func(input evaluation.Input) bool {
			return slices.Contains(keep, input.Name) || slices.Contains(keep, s.shared.Probes(input.Name)[0])
		})
	}
	return problem
}

// selectedSet selects anew in each run, by one linear pass over its training rows, so that no run validates on rows that chose its inputs.
func (s *study) selectedSet(problem selection.Problem, ranking *selection.Ranking) *inputSet {
	set := &inputSet{name: job.Selected, inputs: ranking.Set}
	for _, rank := range ranking.Ranks[:ranking.Selected] {
		set.labels = append(set.labels, rank.Name)
	}
	if ranking.Selected == len(problem.Groups) {
		return set
	}
	problem.Trial = nil
	set.rule = fmt.Sprintf("%d of %#v, %v apart", ranking.Selected, problem.Groups, s.scheme.splitter.Gap)
	var bySplit memo.Map[*evaluation.Split, evaluation.Set]
	set.inRun = func(ctx context.Context, split *evaluation.Split) (evaluation.Set, error) {
		return bySplit.Get(split, func() (evaluation.Set, error) {
			folds := s.scheme.splitter.Folds(split.Train, evaluation.FoldCount)
			if len(folds) == 0 {
				return s.union, nil // too few rows to select on
			}
			return problem.Select(ctx, folds, ranking.Selected)
		})
	}
	return set
}

func (s *study) offers(ctx context.Context, problem selection.Problem) ([]selection.Offer, error) {
	var free []string
	for i, group := range problem.Groups {
		var priced bool
		if problem.Groups[i].Price, priced = s.job.Prices[group.Name]; !priced {
			free = append(free, group.Name)
		}
	}
	if len(free) > 0 {
		s.Warn(results.WarnChannel, false, "These probes have no price, and count as free for %s: %s.", s.Name, names.List(free))
	}
	return problem.Offers(ctx, s.scheme.runs)
}
