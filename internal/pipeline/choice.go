package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	nestedRuns  = 5
	nestedBelow = 200 // training samples; with more, searching once hardly flatters
)

// chosenSet returns the input set of the candidate that the job asks for, or "".
func (s *study) chosenSet() string {
	return s.Choose[:max(0, strings.LastIndex(s.Choose, "/"))]
}

// checkChoice refuses, before the long work, what the job asks for in vain.
func (s *study) checkChoice() error {
	if s.Choose != "" && !slices.ContainsFunc(s.entries(), func(e entry) bool { return e.name() == s.Choose }) {
		return s.job.Errorf(append(slices.Clip(s.Key[:2]), "choose"), "%s cannot be chosen, because its set has no usable input", s.Choose)
	}
	_, _, err := s.ownReading()
	return err
}

func (s *study) choose(_ context.Context, o *outcome) error {
	candidates := o.target.Candidates
	if len(candidates) == 0 {
		return errors.New("no candidate could be fitted. " + s.Warnings[len(s.Warnings)-1].Message)
	}
	contenders := make([]evaluation.Contender, len(candidates))
	for i, c := range candidates {
		method, _ := methods.Find(c.Method)
		contenders[i] = evaluation.Contender{
			Validation: &candidates[i].Validation, Blend: c.Kind == results.Blend,
			Simple: c.Kind == results.Regressor && method.Family == methods.Linear,
		}
	}
	chosen, reason := evaluation.Choose(contenders, s.scheme.runs, s.scheme.Blocks)
	if s.Choose != "" {
		reason = evaluation.Reason("the job asks for it; validation recommends " + candidates[chosen].Name())
		if chosen = slices.IndexFunc(candidates, func(c results.Candidate) bool { return c.Name() == s.Choose }); chosen < 0 {
			s.tell()
			return errors.New("the job chooses " + s.Choose + ", which could not be fitted")
		}
	}
	candidates[chosen].Chosen = true
	o.target.Model = results.Model{Reason: string(reason), Refitted: s.job.Train.Refit, Probes: s.shared.Probes(s.set(candidates[chosen].Inputs).inputs.Names()...)}
	return nil
}

func (s *study) addBaselines(ctx context.Context, o *outcome) error {
	type baseline struct {
		name, note string
		estimator  evaluation.Estimator
	}
	baselines := []baseline{
		{name: results.MeanBaseline, estimator: s.Table.MeanBaseline()},
		{name: results.ProfileBaseline, estimator: s.Table.ProfileBaseline(s.calendar)},
		{name: results.LastValueBaseline, note: "known " + s.job.Lab.Turnaround.String() + " after sampling", estimator: s.Table.LastValueBaseline()},
	}
	if channel, estimator, _ := s.ownReading(); estimator != nil {
		baselines = append(baselines, baseline{results.ReadingBaseline, channel, estimator})
	}
	o.baselines = map[string][]float64{}
	for _, b := range baselines {
		c := results.Candidate{Inputs: string(results.Baseline), Method: b.name, Kind: results.Baseline, Note: b.note}
		estimates, err := b.estimator(ctx, &evaluation.Split{Train: s.training, Validate: s.test})
		if err := errors.Join(err, s.validate(ctx, &c, b.estimator)); err != nil {
			return err
		}
		c.Test, o.baselines[b.name] = s.Table.Score(s.search.Classes, s.test, estimates), estimates
		o.target.Candidates = append(o.target.Candidates, c)
	}
	chosen := o.target.Chosen().Validation.Runs
	for i, c := range o.target.Candidates {
		o.target.Candidates[i].Behind = evaluation.Paired(c.Validation.Runs, chosen, s.scheme.runs, s.scheme.Blocks)
	}
	return nil
}

// ownReading returns the channel in which a probe gives the target itself, and its baseline; nil where there is none.
func (s *study) ownReading() (string, evaluation.Estimator, error) {
	key := append(slices.Clip(s.Key[:2]), "reading")
	// Compensated electrodes come last among the columns, and are preferred to raw readings.
	for j, column := range slices.Backward(s.Table.Columns) {
		if column.Kind != features.Reading || !slices.Contains(s.Inputs, column.Name) {
			continue
		}
		scale, offset, err := units.Convert(column.Unit, s.Unit)
		guessed := s.Reading == "" && err == nil && s.readsTarget(column) && len(s.complete(s.training, column.Name)) > 0
		switch {
		case column.Name == s.Reading && err != nil:
			return "", nil, s.job.Errorf(key, "%w", err)
		case column.Name == s.Reading || guessed:
			return column.Name, s.Table.ReadingBaseline(j, scale, offset), nil
		}
	}
	if s.Reading != "" && s.Reading != job.RoleNone {
		return "", nil, s.job.Errorf(key, "there is no scalar channel %q; %s", s.Reading, names.Suggest(s.Reading, s.Inputs))
	}
	return "", nil, nil
}

// readsTarget guesses by name. A paired table's other lab columns, such as the outflow's COD, are no probe's.
func (s *study) readsTarget(column features.Column) bool {
	quantity := names.Recognise(datasets.Channel{Name: column.Name, Unit: column.Unit})
	known := quantity == s.quantity() && (quantity == names.COD || quantity == names.Ammonium)
	equivalent := strings.EqualFold(column.Name, s.Name+"eq")
	return equivalent || s.Source != results.PairedTable && (known || column.Name == s.Name)
}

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
		s.Warn(results.Failed, false, "The optimism of tuning once could not be measured for %s: %v.", s.Name, err)
		return ctx.Err()
	}
	n := &results.Nested{Runs: len(runs), TunedOnce: evaluation.SpreadOf(chosen.Validation.Runs[:len(runs)]).Mean, Nested: evaluation.SpreadOf(nested).Mean}
	n.Optimism = n.Nested/n.TunedOnce - 1
	o.target.Model.Nested = n
	return nil
}
