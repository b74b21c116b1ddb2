package campaign

import (
	"context"
	"math"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/reports/results"
)

// readReferences brings each reference probe to the plan's steps. It has a plan
// of its own, in which a faulty reading is left out and never replaced.
func (c *Campaign) readReferences(ctx context.Context) error {
	for _, t := range c.Targets {
		if t.signal == nil {
			continue
		}
		ownRows := !slices.ContainsFunc(c.Plan.Signals, func(s features.Signal) bool { return s.Logger != t.signal.Logger })
		t.Alignment.Exact = c.Plan.Step == 0 && ownRows || c.Plan.Step > 0 && t.Source == results.ReferenceProbe
		if t.Source == results.ReferenceProbe {
			if err := c.readReference(ctx, t); err != nil {
				return err
			}
			c.warnOfJumps(t)
		}
	}
	return nil
}

func (c *Campaign) readReference(ctx context.Context, t *Target) error {
	settings, reference := c.settings(), t.signal.SignalSettings
	reference.Reference, reference.Role = true, ""
	settings.Signals = []features.SignalSettings{reference}
	if c.Plan.Step > 0 {
		settings.Grid = c.Plan
	}
	plan, _, err := features.FitPlan(c.Loggers, settings, c.until)
	if err != nil {
		return c.Job.Errorf(t.Key, "%w", err)
	}
	stream, err := features.NewStream(plan)
	if err != nil {
		return err
	}
	stream.OnEvent(func(event features.Event) {
		if event.Kind == features.FaultJump {
			t.Jumps = append(t.Jumps, event)
		}
	})
	t.Samples = t.Samples[:0]
	return features.Replay(ctx, stream, c.Loggers, func(frame *features.Frame) error {
		s := c.instant(frame.Time, frame.Values[0])
		switch state := frame.Signals[0]; {
		case state.Status == features.StatusFaulty:
			t.LeaveOut(s, "the reference reading is faulty ("+state.Reason()+")", plan.Step.Std())
		case math.IsNaN(s.Value):
		case c.Job.BetweenCampaigns(s.Start):
			t.LeaveOut(s, outsideCampaigns, plan.Step.Std())
		default:
			t.Samples = append(t.Samples, s)
		}
		return nil
	})
}

func (c *Campaign) warnOfJumps(t *Target) {
	var times []string
	for _, jump := range t.Jumps {
		times = append(times, jump.Period.Start.In(c.Job.Zone()).Format("2006-01-02 15:04"))
	}
	if len(times) > 0 {
		t.Warn(results.WarnReferenceJumps, true, "The reference probe for %s jumps, as it does when cleaned or recalibrated (%s). Its values before and after a jump do not compare.", t.Name, names.List(times))
	}
}
