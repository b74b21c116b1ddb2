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
	"github.com/softsensor/softsensor/reports/results"
)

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
		c := results.Candidate{Inputs: string(results.KindBaseline), Method: b.name, Kind: results.KindBaseline, Note: b.note}
		estimates, err := b.estimator(ctx, &evaluation.Split{Train: s.training, Validate: s.test})
		if err := errors.Join(err, s.validate(ctx, &c, b.estimator)); err != nil {
			return err
		}
		c.Test, o.baselines[b.name] = s.Table.Score(s.search.Classes, s.test, estimates), estimates
		o.target.Candidates = append(o.target.Candidates, c)
	}
	chosen := *o.target.Chosen()
	for i, c := range o.target.Candidates {
		o.target.Candidates[i].Behind = s.scheme.behind(c, chosen)
	}
	return nil
}

// ownReading returns the channel in which a probe gives the target itself, and its baseline; nil where there is none.
func (s *study) ownReading() (string, evaluation.Estimator, error) {
	key := append(slices.Clip(s.Key[:2]), "reading")
	// Compensated electrodes come last among the columns, and are preferred to raw readings.
	for j, column := range slices.Backward(s.Table.Columns) {
		if column.Kind != features.ColumnReading || !slices.Contains(s.Inputs, column.Name) {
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

// readsTarget notes by name. A paired table's other lab columns, such as the outflow's COD, are no probe's.
func (s *study) readsTarget(column features.Column) bool {
	quantity := names.Recognise(datasets.Channel{Name: column.Name, Unit: column.Unit})
	known := quantity == s.quantity() && (quantity == names.COD || quantity == names.Ammonium)
	equivalent := strings.EqualFold(column.Name, s.Name+"eq")
	return equivalent || s.Source != results.PairedTable && (known || column.Name == s.Name)
}
