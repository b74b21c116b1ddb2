package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/reports/results"
)

// study is the comparison for one target.
type study struct {
	*campaign.Aligned
	job      *job.Job
	shared   *training
	calendar *features.Calendar
	told     int // warnings that the listener has heard

	sets  []*inputSet
	union evaluation.Set // of the job's sets

	training, test []int // rows of the table; the test rows are those that are scored
	classOrigin    string
	search         *evaluation.Search
	scheme         scheme
	selection      *results.Selection
}

func newStudy(ctx context.Context, t *training, target *campaign.Aligned) (*study, error) {
	s := &study{Aligned: target, job: t.Job, shared: t, training: target.Table.Rows()[:target.FirstTest]}
	var err error
	if s.calendar, err = t.Plan.Calendar(); err != nil {
		return nil, err
	}
	for _, stage := range []func() error{s.checkSamples, s.buildSets, s.markPartial, s.prepareSearch} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	if err := s.drawSplits(ctx); err != nil {
		return nil, s.explain(err)
	}
	if err := s.prepareSelection(ctx); err != nil {
		return nil, err
	}
	s.warnAboutData()
	if why := s.WhyLeftOut(); why != "" {
		t.progress.tell([]string{fmt.Sprintf("%s has %d samples to score%s", s.Name, len(lists.Only(s.Table.Samples, func(row evaluation.Sample) bool { return !row.Partial })), why)}, nil)
	}
	s.tell()
	return s, s.checkChoice()
}

func (s *study) explain(err error) error { return fmt.Errorf("%s: %w", s.Name, err) }

func (s *study) tell() {
	s.shared.progress.tell(nil, s.Warnings[s.told:])
	s.told = len(s.Warnings)
}

func (s *study) checkSamples() error {
	distinct := len(evaluation.Splitter{Table: s.Table}.Replicates(s.training))
	cut := s.shared.Clock(s.Cut)
	switch values := s.Table.Values(s.training); {
	case distinct < campaign.LeastTraining:
		return s.job.Errorf(s.Key, "%q has too few samples to validate: %d of its %d lie before the test period, which starts at %s, and at least %d are needed there (%d in all with the default test share)%s; test under [train] moves the cut",
			s.Name, distinct, len(s.Samples), cut, campaign.LeastTraining, campaign.LeastSamples, s.WhyLeftOut())
	case s.FirstTest == len(s.Samples):
		return s.job.Errorf(job.At("train", "test"), "%q has no sample in the test period, which starts at %s; its last is from %s%s",
			s.Name, cut, s.shared.Clock(s.Samples[len(s.Samples)-1].Start), s.WhyLeftOut())
	case slices.Min(values) == slices.Max(values):
		return s.job.Errorf(s.Key, "%q is constant: all %d training samples are %g, so there is nothing to learn; at least 2 different values are needed", s.Name, len(values), values[0])
	}
	return nil
}

func (s *study) prepareSearch() error {
	train := s.job.Train
	s.search = &evaluation.Search{
		Bench:    &evaluation.Bench{Table: s.Table, Balance: train.Balance, Spectra: s.job.Spectra.Options, Seed: train.Seed},
		Options:  evaluation.Options{Plain: train.Features == job.FeaturesPlain, Recipes: s.job.Spectra.Recipes, Grids: map[string]evaluation.Grid{}},
		Remember: s.rememberScreening,
	}
	for method, grid := range s.job.Methods {
		s.search.Grids[method] = evaluation.Grid{}
		for setting, values := range grid {
			for _, value := range values {
				const almostZero = 1e-12 // a learner takes zero for its default
				s.search.Grids[method][setting] = append(s.search.Grids[method][setting], max(value, almostZero))
			}
		}
	}
	s.search.Classes, s.classOrigin = s.classes()
	return nil
}

// run compares the candidates, and builds and tests the chosen one.
func (s *study) run(ctx context.Context) (*outcome, error) {
	candidates, err := s.evaluate(ctx, s.entries())
	if err != nil {
		return nil, err
	}
	s.shared.progress.working(s.Name + ": testing the chosen model")
	o := &outcome{target: results.Target{
		Name: s.Name, Unit: s.Unit, Classes: s.search.Classes, ClassOrigin: s.classOrigin,
		Scheme: s.scheme.Scheme, Candidates: candidates, Selection: s.selection,
	}}
	for _, stage := range []func(context.Context, *outcome) error{
		s.choose, s.addBaselines, s.measureOptimism, s.buildAndTest, s.judge, s.advise, s.describeSets, s.export,
	} {
		if err := stage(ctx, o); err != nil {
			return nil, s.explain(err)
		}
	}
	o.target.Samples.LeftOut, o.target.Warnings = s.SortedLeftOut(), s.Warnings
	s.tell()
	s.shared.progress.advance(finishCost, s.Name+": done")
	return o, nil
}

func (s *study) describeSets(ctx context.Context, o *outcome) error {
	for _, set := range s.sets {
		described := results.InputSet{Name: set.name, Inputs: set.labels, Probes: s.shared.Probes(set.inputs.Names()...)}
		var err error
		if described.Screened, err = s.search.Screen(ctx, set.inputs, s.job.Train.Methods...); ctx.Err() != nil {
			return cmp.Or(err, ctx.Err()) // any other failure has been reported with the candidates
		}
		o.target.Sets = append(o.target.Sets, described)
	}
	return nil
}
