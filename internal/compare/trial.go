package compare

import (
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/replay"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

// trial is one campaign's model on another's readings.
type trial struct {
	comparison.Transfer
	model, data *target
	unit        string
	alignment   campaign.Alignment
	unseen      []int // the samples that the model was not fitted on
	installed   *sensor.Model
	borrowed    []string // signals of the campaign that the installed model has as they are
	loggers     []*datasets.Readings
}

func newTrial(model, data *target, unit string) *trial {
	return &trial{
		Transfer: comparison.Transfer{Model: model.run.name, Data: data.run.name},
		model:    model, data: data, unit: unit, alignment: data.stored.Alignment,
	}
}

func (t *trial) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

func (t *trial) conclude(advice comparison.Advice, format string, args ...any) {
	t.Advice, t.Reason = advice, fmt.Sprintf(format, args...)
}

func (t *trial) explain(err error) error {
	return fmt.Errorf("the %s model of %s on %s: %w", t.model.Name, t.model.run.folder, t.data.run.folder, err)
}

// prepare does all that cannot run beside other trials. It may conclude the trial.
func (t *trial) prepare(ctx context.Context) (err error) {
	if t.findUnseen(); t.Advice != "" {
		return nil
	}
	if t.installed, err = t.install(); err != nil {
		return t.explain(err)
	}
	if t.installed != nil {
		t.loggers, err = t.data.run.readingsFor(ctx, t.installed.Plan)
	}
	return err
}

func (t *trial) findUnseen() {
	shared, fitted := sameSource(t.model.run, t.data.run), t.model.fitted()
	var seen, mistyped int
	for i, s := range t.data.samples {
		if slices.ContainsFunc(t.data.Samples.Suspect, func(suspect results.Suspect) bool { return looksMistyped(s, suspect) }) {
			mistyped++
			continue
		}
		if fitted.hold(s.Period) {
			if seen++; shared {
				continue
			}
		}
		t.unseen = append(t.unseen, i)
	}
	if mistyped > 0 {
		t.note("Left out as likely typing errors: %d of the values of %s, which its own run finds off by a factor of 2 or more.", mistyped, t.Data)
	}
	switch all := len(t.data.samples); {
	case seen == 0, !shared && (t.model.run.Timeless() || t.data.run.Timeless()):
	case !shared:
		t.note("%d of the %d samples are from the time that the model was fitted on. If both campaigns are from one plant, that is no transfer.", seen, all)
	case len(t.unseen) < leastFirst+leastLater:
		t.conclude(comparison.SameData, "The campaigns share their data: %d of the %d samples of %s are among those that the model was fitted on. That is no transfer, so it is not scored.", seen, all, t.Data)
	default:
		t.note("The campaigns share data, so the %d samples from the time that the model was fitted on are left out.", seen)
	}
}

// fitted returns the time of the samples that the model was fitted on.
func (t *target) fitted() periods {
	if len(t.run.periods) > 1 {
		return t.run.periods.within(t.model.Origin.Period)
	}
	return periods{t.model.Origin.Period} // a sample may lie just beyond the readings
}

// looksMistyped picks out the suspect values that are so far off that one of them would decide the advice.
func looksMistyped(s campaign.Sample, suspect results.Suspect) bool {
	const factor = 2
	same := suspect.Start.Equal(s.Start) && float64(suspect.Value) == s.Value
	return same && suspect.Estimate > 0 && (suspect.Value > factor*suspect.Estimate || factor*suspect.Value < suspect.Estimate)
}

func (t *trial) run(ctx context.Context) (comparison.Transfer, error) {
	if t.Advice != "" {
		return t.Transfer, nil
	}
	points, err := t.replay(ctx)
	if err != nil {
		return t.Transfer, t.explain(err)
	}
	first, later := splitFirst(points, t.data.stored.Source == results.ReferenceProbe)
	if len(first) < leastFirst || len(later) < leastLater {
		t.conclude(comparison.TooFew, "The model has an estimate for %d of %d samples, which is too few to fit a correction to %d and score at least %d more.",
			len(points), len(t.unseen), leastFirst, leastLater)
		return t.Transfer, nil
	}
	t.Scores = score(points, len(first), t.data.stored.Cut)
	t.Scores.Unanswered = len(t.unseen) - len(points)
	t.advise()
	return t.Transfer, nil
}

// replay returns the samples that the model has an estimate for.
func (t *trial) replay(ctx context.Context) ([]point, error) {
	scoring := replay.Scoring{Model: t.installed, Loggers: t.loggers, Alignment: t.alignment}
	for _, i := range t.unseen {
		scoring.Samples = append(scoring.Samples, t.data.samples[i])
	}
	predictions, err := scoring.Run(ctx)
	var points []point
	for k, p := range predictions {
		if p.Estimate.Defined() {
			p.Measured = t.data.toCommon.level(p.Measured)
			p.Estimate, p.Lower, p.Upper = t.model.toCommon.level(p.Estimate), t.model.toCommon.level(p.Lower), t.model.toCommon.level(p.Upper)
			points = append(points, point{Prediction: p, own: t.data.toCommon.of(t.data.own[t.unseen[k]])})
		}
	}
	return points, err
}
