package sensor_test

import (
	"errors"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/sensor"
)

// twinProbe is a model of a job in which two loggers have a column LF. The job calls them LF and LF2.
func twinProbe(name string, logger int) *sensor.Model {
	model := plainModel()
	model.Sources = append(model.Sources, sensor.Source{Channels: []string{"LF"}})
	model.Plan.Signals[1].Name, model.Plan.Signals[1].Logger = name, logger
	model.Tiers = []sensor.Tier{linearTier(0, []string{name}, 0.5)}
	return model
}

func TestOneProbeNeverStandsInForAnotherWithTheSameColumn(t *testing.T) {
	s := must(sensor.New(twinProbe("LF2", 1)))
	if err := errors.Join(s.Push(monday, "LF", 900), s.Push(monday, "LF2", 400)); err != nil {
		t.Fatal(err)
	}
	expect(t, s.Estimate(monday), sensor.OK, 0, 200, "")

	if err := must(s.Bind([]datasets.Channel{{Name: "LF"}, {Name: "LF2"}})).Push(monday.Add(step), []float64{900, 420}); err != nil {
		t.Fatal(err)
	}
	expect(t, s.Estimate(monday.Add(step)), sensor.OK, 0, 210, "")

	if carried := must(must(sensor.New(twinProbe("LF", 0))).CarryOver(must(s.Snapshot()))); len(carried.Signals) > 0 {
		t.Errorf("a model of the other probe took up %v", carried.Signals)
	}
}

func TestEveryTierOfAnEstimateHasANameAndNeeds(t *testing.T) {
	s := must(sensor.New(plainModel()))
	for tier, want := range map[int]struct {
		name  string
		needs int
	}{0: {"main", 2}, 1: {"without turbidity", 1}, sensor.ProfileTier: {"profile", 0}, sensor.NoTier: {"", 0}} {
		if name, needs := s.Model().TierName(tier), s.Needs(tier); name != want.name || len(needs) != want.needs {
			t.Errorf("tier %d is %q, and needs %v", tier, name, needs)
		}
	}
}
