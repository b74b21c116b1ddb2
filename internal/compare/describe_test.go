package compare_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/testjob"
)

func TestLoadsProfilesAndShifts(t *testing.T) {
	// More flow by day than by night, in a zone that is far from UTC.
	wet := summer.with("timezone = '-08:00'\n"+usualJob+"[cleaning]\nenabled = false\n", func(p plant) testjob.Files {
		return testjob.Files{"scada.csv": p.logger("flow [m3/h],pH", 1, func(w water) []float64 {
			if w.hour > 7 && w.hour < 19 {
				return []float64{1440, w.pH}
			}
			return []float64{1080, w.pH}
		})}
	})
	wet.cod = func(water) float64 { return 500 }
	c := compared(t, spring.train(t), wet.train(t))

	described := c.Targets[0].Campaigns[1]
	near(t, "the mean", described.Values.Mean, 500, 2)
	near(t, "the load of 500 mg/l at 350 l/s", described.Loads.Mean, 15120, 60)
	near(t, "the flow at 3 h", c.Campaigns[1].DailyFlow[1].Values.Median, 300, 1e-9)
	near(t, "the flow at 13 h", c.Campaigns[1].DailyFlow[6].Values.Median, 400, 1e-9)
	var hours []float64
	for _, hour := range described.Daily {
		hours = append(hours, hour.Hour)
	}
	if !slices.Equal(hours, []float64{1, 5, 9, 13, 17, 21}) {
		t.Errorf("the profile has the hours %v", hours)
	}
	for _, channel := range c.Channels {
		if second := channel.Campaigns[1]; second.Shifted != (channel.Name == "flow") || channel.Campaigns[0].Shift.Defined() {
			t.Errorf("%s has the shift %v, and shifted is %v", channel.Name, second.Shift, second.Shifted)
		}
	}
}

func TestTargetsThatOnlySomeCampaignsHave(t *testing.T) {
	target := func(p plant, name, column string) string {
		p.name = column
		return p.with(strings.Replace(usualJob, "'COD'", "'"+name+"'", 1), func(p plant) testjob.Files { return testjob.Files{"lab.csv": p.lab(column, 1)} }).train(t)
	}
	first, other := spring.train(t), target(summer, "TSS", "TSS [mg/l]")
	c := compared(t, first, other, target(plant{seed: 3, from: 40, to: 50}, "COD", "COD [kg/d]"))
	contains(t, warningsOf(c), "no target in common", "COD is not a target of TSS [mg/l]", "COD is in kg/d in COD [kg/d], which cannot be converted to mg/l")
	if len(c.Targets) != 3 || slices.ContainsFunc(c.Targets, func(t comparison.Target) bool { return len(t.Transfers) > 0 }) {
		t.Fatalf("the targets are %+v", c.Targets)
	}
	if loads := c.Targets[2].Campaigns[0].Loads; loads.N > 0 {
		t.Errorf("a load has the load %v", loads.Mean)
	}
}

func TestWinners(t *testing.T) {
	job := twoLoggers + labSheet + codTarget + "[inputs]\nboth = ['turbidity', 'flow']\ncheap = ['flow', 'pH']\n" + strings.Replace(quick, "'mlr'", "'mlr', 'lda'", 1)
	byFlow := summer.with(job, nil)
	byFlow.cod = func(w water) float64 { return 3*w.flow + 900*(w.pH-7) }
	target := compared(t, spring.with(job, nil).train(t), byFlow.train(t)).Targets[0]
	if a := target.Agreement; !a.SameMethod || a.SameProbes || !slices.Equal(a.Methods, []string{"mlr"}) || !slices.Equal(a.Probes, []string{"flow"}) {
		t.Errorf("the agreement is %+v", a)
	}
	for i, want := range []string{"both", "cheap"} {
		if sets := target.Campaigns[i].Sets; sets[0].Name != want || !sets[0].Leading || sets[1].Leading || !sets[0].RMSE.Less(sets[1].RMSE) {
			t.Errorf("the sets stand as %+v, want %s first", sets, want)
		}
	}
}

func TestUnitThatDoesNotConvertIsNoAbsentChannel(t *testing.T) {
	inNTU := func(p plant) string {
		return p.with("", func(p plant) testjob.Files {
			return testjob.Files{"optics.csv": p.logger("turbidity [NTU]", 1, func(w water) []float64 { return []float64{w.turbidity} })}
		}).train(t)
	}
	files, c := written(t, spring.train(t), inNTU(summer), inNTU(plant{name: "autumn", seed: 1, from: 40, to: 50}))
	contains(t, warningsOf(c), "turbidity is in NTU in summer, which cannot be converted to FNU")
	contains(t, forward(t, c).Reason, "do not convert")
	var text strings.Builder
	must(t, c.WriteText(&text))
	for _, shown := range []string{text.String(), files["report.html"], files["summary.csv"]} {
		if contains(t, shown, "turbidity is in NTU, not FNU"); strings.Contains(shown, "absent") {
			t.Error("a channel is shown as absent")
		}
	}
	if len(c.Channels) != 4 || len(c.Channels[3].Campaigns) != 2 {
		t.Errorf("there are %d channels, and the campaigns in NTU should share one", len(c.Channels))
	}
}
