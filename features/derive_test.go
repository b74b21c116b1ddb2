package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
)

func derived(loggers ...*datasets.Readings) features.Settings {
	s := uncleaned(loggers...)
	s.Derived = true
	return s
}

func TestHistoryFollowsAStep(t *testing.T) {
	const change = 10 * 1440
	r := scalar(time.Minute, change+481, func(i int) float64 { return 5 + float64(min(1, i/change)) })
	o := run(t, derived(r), r)
	for name, minutes := range map[string]int{"x:mean_30m": 30, "x:mean_2h": 120, "x:mean_8h": 480} {
		means := o.column(t, name)
		wantNear(t, name+" at the start", means[0], 5, 0)
		wantNear(t, name+" after one time constant", means[change+minutes-1], 6-1/math.E, 1e-9)
	}
	if !o.frames[230].Signals[0].ShortHistory || o.frames[250].Signals[0].ShortHistory {
		t.Error("the history is not short for four hours")
	}
}

func TestHistoryStartsAgainAfterALongGap(t *testing.T) {
	r := without(set(scalar(time.Minute, 5*1440, func(int) float64 { return 5 }), 4*1440, 5*1440, to(9)), 1440, 4*1440)
	o := run(t, derived(r), r)
	wantValues(t, o.column(t, "x:mean_2h")[4*1440-1:][:2], nan, 9)
	if !o.frames[4*1440].Signals[0].ShortHistory {
		t.Error("the history is not short after three days without readings")
	}
}

func TestHistoryOnlyWhereReadingsAreDense(t *testing.T) {
	for interval, want := range map[time.Duration]int{15 * time.Minute: 3, time.Hour: 2, 4 * time.Hour: 1, day: 0} {
		r := ramp(interval, 50)
		if got := fit(t, derived(r), r).Signals[0].History; len(got) != want {
			t.Errorf("readings every %s have the history %v", interval, got)
		}
	}
}

func TestClockIsLocal(t *testing.T) {
	r := ramp(time.Hour, 200*24)
	s := derived(r)
	s.Timezone, s.Holidays = "Europe/Berlin", []string{"2024-05-01"}
	o := run(t, s, r)
	first := columnIndex(t, o.plan, "clock:sin1")
	for stamp, off := range map[string]float64{
		"2024-01-09T06:00:00+01:00": 0, "2024-07-02T06:00:00+02:00": 0, "2024-05-01T06:00:00+02:00": 1, "2024-03-31T06:00:00+02:00": 1,
	} {
		i := slices.IndexFunc(o.frames, func(f features.Frame) bool { return f.Time.Format(time.RFC3339) == stamp })
		wantValues(t, o.frames[i].Values[first:], 1, 0, 0, -1, -1, 0, off)
	}
	calendar, err := o.plan.Calendar()
	must(t, err)
	if friday := time.Date(2024, 1, 12, 23, 30, 0, 0, time.UTC); !calendar.DayOff(friday) || calendar.TimeOfDay(friday) != 30*time.Minute {
		t.Error("it is not half past midnight on Saturday in Berlin")
	}
}

func TestRainState(t *testing.T) {
	const start, end = 5 * 1440, 5*1440 + 600
	r := logged([]datasets.Channel{{Name: "flow", Unit: "m3/h"}}, time.Minute, 8*1440, func(i int) []float64 {
		return []float64{360 - 180*float64(i%1440/720)}
	})
	set(r, start, end, to(720))
	set(r, 2*1440, 2*1440+5, to(390)) // above the maximum, but not by a tenth
	o := run(t, derived(r), r)
	wantNear(t, "the dry maximum", o.plan.Weather.DryMax, 360, 0)
	wantNear(t, "the dry mean", o.plan.Weather.DryMean, 270, 0.1)
	for i, f := range o.frames {
		if lastHigh := start + 719; f.Wet != (i >= start && i <= lastHigh+120) {
			t.Fatalf("wet is %t at step %d", f.Wet, i)
		}
	}
	wantNear(t, "the flow", o.frames[start].Flow, 200, 1e-9)
	wantNear(t, "the dilution", o.column(t, "flow:dilution")[start], 270.0/720, 1e-3)
	wantValues(t, o.column(t, "flow:excess")[start-1:start+1], 0, 0.5)
	rain := o.column(t, "flow:rain")
	wantNear(t, "ρ(2.3 h)", rain[start+138], 0.594, 5e-4)
	wantNear(t, "ρ 2.3 h after the end", rain[start+839+138], 1-0.594, 1e-3)
}

func TestFlowWithoutAUnitGivesNoLitres(t *testing.T) {
	r := named("flow", daily(1))
	plan, notes, err := features.FitPlan([]*datasets.Readings{r}, derived(r), time.Time{})
	must(t, err)
	if f := replay(t, plan, r).frames[0]; !math.IsNaN(f.Flow) || len(notes) != 1 || notes[0].Kind != features.NoteUnit {
		t.Errorf("the flow is %g, with the notes %v", f.Flow, notes)
	}
}

func TestElectrodeChannel(t *testing.T) {
	list := []datasets.Channel{{Name: "U", Unit: "V"}, {Name: "temperature", Unit: "K"}, {Name: "potassium", Unit: "mg/l"}}
	r := logged(list, time.Hour, 4, func(int) []float64 { return []float64{electrode.NernstSlope(1, 10) / 1000, 283.15, 20} })
	r.Rows[2][2] = nan
	s := uncleaned(r)
	s.Electrodes = []features.Electrode{{Name: "NH4", Signal: "U", Calibration: electrode.Calibration{Millivolts: true, Selectivity: 0.1}}}
	o := run(t, s, r)
	wantValues(t, o.column(t, "NH4"), 8, 8, nan, 8)
	if c := o.plan.Columns()[3]; !slices.Equal(c.Needs, []int{0, 1, 2}) || c.Source != "NH4" || c.Unit != "mg/l" {
		t.Errorf("the column is %+v", c)
	}
	if len(o.plan.Keep([]string{"NH4"}).Columns()) != 4 || len(o.plan.Keep([]string{"U", "potassium"}).Electrodes) != 0 {
		t.Error("an electrode does not go with the signals that it needs")
	}
}
