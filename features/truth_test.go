package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/features"
)

// simulated runs both seasons with few wavelengths, and with the truth at the SCADA's stamps.
func simulated(t *testing.T, change func(*simulate.Campaign), test func(*testing.T, *simulate.Result, outcome)) {
	for name, c := range map[string]simulate.Campaign{"spring": simulate.Spring(), "summer": simulate.Summer()} {
		t.Run(name, func(t *testing.T) {
			c.WavelengthStep, c.TruthInterval, c.SamplesPerWeek = 50, c.SCADAInterval, 0
			c.SpikesPerDay, c.OutagesPerWeek, c.FailuresPerWeek = 0, 0, 0
			change(&c)
			result, err := simulate.Run(c)
			must(t, err)
			loggers := []*datasets.Readings{result.SCADA, result.Electrodes, result.Spectra}
			s := settingsFor(loggers...)
			s.Step = c.SCADAInterval
			test(t, result, run(t, s, loggers...))
		})
	}
}

func TestPeaksAndRainFrontsSurvive(t *testing.T) {
	simulated(t, func(c *simulate.Campaign) { c.Fouling, c.PeaksPerWeek = 0, 3 }, func(t *testing.T, result *simulate.Result, o outcome) {
		for _, c := range o.counts {
			if c.Stuck+c.Zero+c.Saturated > 0 || c.Spikes > c.Readings/200 || c.Jumps > 1 {
				t.Errorf("a sound probe has the counts %+v", c)
			}
		}
		events := append(result.EventsOf(simulate.Rain), result.EventsOf(simulate.Peak)...)
		if len(events) < 10 {
			t.Fatalf("only %d rains and peaks", len(events))
		}
		for _, name := range []string{"flow", "conductivity", "turbidity", "pH"} {
			truth, raw, cleaned := result.Truth.Column(result.Truth.Index(name)), result.SCADA.Column(result.SCADA.Index(name)), o.column(t, name)
			for _, e := range events {
				from, to := len(result.Truth.Before(e.Start).Times), min(len(cleaned), len(result.Truth.Before(e.End.Add(3*time.Hour)).Times))
				top := slices.Max(truth[from:to])
				lost := func(values []float64) float64 { return top - slices.Max(values[from:to]) }
				if lost(cleaned) > max(0, lost(raw))+0.02*top {
					t.Errorf("%s: the %s at %v loses %g of %g", name, e.Kind, e.Start, lost(cleaned), top)
				}
				var rawError, cleanedError float64
				for i := from; i < to; i++ {
					rawError, cleanedError = rawError+math.Abs(raw[i]-truth[i]), cleanedError+math.Abs(cleaned[i]-truth[i])
				}
				if added := (cleanedError - rawError) / float64(to-from); added > 0.005*top {
					t.Errorf("%s: cleaning adds an error of %g in the %s at %v", name, added, e.Kind, e.Start)
				}
			}
		}
	})
}

func TestPlantedFaultsAreFound(t *testing.T) {
	faulty := func(c *simulate.Campaign) { c.SpikesPerDay, c.FailuresPerWeek, c.FailureLength = 2, 1, 8*time.Hour }
	simulated(t, faulty, func(t *testing.T, result *simulate.Result, o outcome) {
		for kind, share := range map[simulate.Kind]float64{simulate.Spike: 0.95, simulate.Stuck: 1, simulate.Zero: 1} {
			// The coarse temperature rests for hours by itself.
			planted := slices.DeleteFunc(result.EventsOf(kind), func(e simulate.Event) bool { return kind == simulate.Stuck && e.Channel == "temperature" })
			found := 0
			for _, e := range planted {
				if slices.ContainsFunc(o.eventsOf(e.Channel, features.Fault(kind)), func(got features.Event) bool {
					return !got.Period.Start.After(e.End) && !got.Period.End.Before(e.Start)
				}) {
					found++
				}
			}
			if len(planted) == 0 || float64(found) < share*float64(len(planted)) {
				t.Errorf("%d of %d faults of the kind %s were found", found, len(planted), kind)
			}
		}
	})
}

func TestRainIsRecognised(t *testing.T) {
	simulated(t, func(c *simulate.Campaign) { c.PeaksPerWeek = 0 }, func(t *testing.T, result *simulate.Result, o outcome) {
		runoff, dryMax := result.Truth.Column(result.Truth.Index("runoff")), o.plan.Weather.DryMax
		rainy, starts, falseStarts := 0, 0, 0
		for i, f := range o.frames {
			if runoff[i] > dryMax {
				rainy++
			}
			if !f.Wet && runoff[i] > dryMax {
				t.Errorf("it is dry at %v, with a runoff of %g l/s", f.Time, runoff[i])
			}
			if f.Wet && (i == 0 || !o.frames[i-1].Wet) {
				starts++
				if runoff[i] < 1 {
					falseStarts++
				}
			}
		}
		// Groundwater after a wet spell can lift a morning peak over the limit.
		if rainy == 0 || falseStarts > starts/5 {
			t.Errorf("%d rainy steps; %d of %d rains started without runoff", rainy, falseStarts, starts)
		}
	})
}
