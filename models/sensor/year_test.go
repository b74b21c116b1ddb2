package sensor_test

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/models/sensor"
)

const week = 7 * day

// year is a simulated year whose first four weeks are the campaign.
type year struct {
	*simulate.Result
	service time.Time
}

var (
	wornYear = sync.OnceValue(func() year { return newYear(true) })
	keptYear = sync.OnceValue(func() year { return newYear(false) })
)

func newYear(drifts bool) year {
	settings := simulate.Year()
	if !drifts {
		settings.Drift, settings.Fouling = 0, 0
	}
	return year{must(simulate.Run(settings)), settings.Start.Add(4 * week)}
}

func (y year) model(t *testing.T, target string) *sensor.Model {
	c := newCampaign(t, y.Result, target, y.service)
	probe := map[string]string{"COD": "turbidity", "NH4-N": "ammonium"}[target]
	return c.model(c.tier("mlr", probe, "conductivity"), c.tier("mlr", "conductivity"), c.tier("mlr", probe))
}

// weekly returns one result a week in service, at changing hours, known three days later.
func (y year) weekly(target string) (lab []sensor.LabResult) {
	next := y.service
	for _, sample := range y.Lab.Samples {
		if value := sample.Results[y.Lab.Index(target)].Value; sample.Start.After(next) && !math.IsNaN(value) {
			lab = append(lab, sensor.LabResult{Period: sample.Period, Value: value, Known: sample.End.Add(3 * day)})
			next = next.Add(week + 7*time.Hour)
		}
	}
	return lab
}

// rmse scores the main model's estimates in service against the truth.
func (y year) rmse(target string, estimates []sensor.Estimate) float64 {
	var squares, n float64
	for _, e := range estimates {
		if i, found := slices.BinarySearchFunc(y.Truth.Times, e.Time, time.Time.Compare); found && e.Tier == 0 && e.Time.After(y.service) {
			err := e.Value - y.Truth.Rows[i][y.Truth.Index(target)]
			squares, n = squares+err*err, n+1
		}
	}
	return math.Sqrt(squares / n)
}

func TestAWeeklyLabResultHalvesTheErrorOfDrift(t *testing.T) {
	const target = "NH4-N"
	worn, kept := wornYear(), keptYear()
	model := worn.model(t, target)
	floor := kept.rmse(target, replay(t, model, loggersOf(kept.Result), nil))
	alone := worn.rmse(target, replay(t, model, loggersOf(worn.Result), nil))
	estimates := replay(t, model, loggersOf(worn.Result), worn.weekly(target))
	corrected := worn.rmse(target, estimates)
	t.Logf("RMSE %.3g without drift, %.3g with it, %.3g with a weekly result", floor, alone, corrected)
	if alone < 2*floor || corrected*corrected-floor*floor > (alone*alone-floor*floor)/4 {
		t.Error("the drift is too small to tell, or its error is not halved")
	}
	if !estimates[len(estimates)-1].Drifting {
		t.Error("a year of drift raises no alarm")
	}
}

func TestWithoutDriftLabResultsCostLittleAndFlagsAreRare(t *testing.T) {
	const target = "COD"
	kept := keptYear()
	model := kept.model(t, target)
	alone := kept.rmse(target, replay(t, model, loggersOf(kept.Result), nil))
	estimates := replay(t, model, loggersOf(kept.Result), kept.weekly(target))
	outside := 0.0
	for _, e := range estimates {
		if e.Drifting {
			t.Fatalf("an alarm at %v", e.Time)
		}
		if e.Status == sensor.OutOfDomain {
			outside += 1 / float64(len(estimates))
		}
	}
	corrected := kept.rmse(target, estimates)
	t.Logf("RMSE %.3g alone, %.3g with a weekly result; %.1f %% out of domain", alone, corrected, 100*outside)
	if corrected > 1.05*alone || outside > 0.02 {
		t.Error("that is too much")
	}
}

func TestNoOKFromADeadProbeInAYear(t *testing.T) {
	y := wornYear()
	model := y.model(t, "NH4-N")
	estimates := replay(t, model, loggersOf(y.Result), y.weekly("NH4-N"))
	judged := map[simulate.Kind]int{}
	for _, name := range []string{"ammonium", "conductivity"} {
		signal := model.Plan.Signals[model.Plan.Index(name)]
		logger := []string{simulate.SCADAFile, simulate.ElectrodesFile}[signal.Logger]
		// A gap shows once the last reading is too old, and a stuck probe once it has outlasted a sound one.
		showsAfter := map[simulate.Kind]time.Duration{simulate.Zero: 0, simulate.Gap: signal.MaxGap.Std(), simulate.Stuck: signal.Checks.StuckAfter.Std()}
		for _, event := range y.Events {
			delay, fatal := showsAfter[event.Kind]
			if !fatal || event.Logger != logger || event.Channel != "" && event.Channel != name {
				continue
			}
			from, _ := slices.BinarySearchFunc(estimates, event.Start.Add(delay+signal.Interval.Std()), func(e sensor.Estimate, t time.Time) int { return e.Time.Compare(t) })
			for _, e := range estimates[from:] {
				if !e.Time.Before(event.End) {
					break
				}
				if judged[event.Kind]++; e.Status != sensor.Degraded && e.Status != sensor.Invalid {
					t.Fatalf("%s at %v, in %+v", e.Status, e.Time, event)
				}
			}
		}
		t.Logf("%s: a gap shows after %v, and a stuck probe after %v", name, signal.MaxGap, signal.Checks.StuckAfter)
	}
	if len(judged) < 3 {
		t.Errorf("the year lacks a kind of fault: %v", judged)
	}
	for _, e := range estimates {
		if e.Status != sensor.Invalid && !(0 <= e.Lower && e.Lower <= e.Value && e.Value < e.Upper) {
			t.Fatalf("got %+v", e)
		}
	}
}

func TestMemoryIsFlatOverAYear(t *testing.T) {
	y := wornYear()
	s, loggers, steps := must(sensor.New(y.model(t, "COD"))), loggersOf(y.Result), 0
	var heaps, snapshots []float64
	err := sensor.ReplayReadings(context.Background(), s, loggers, y.weekly("COD"), func(sensor.Estimate) error {
		if steps++; steps%20_000 == 0 {
			snapshots = append(snapshots, float64(len(must(s.Snapshot()))))
			runtime.GC()
			runtime.GC() // the second empties the pools of encoding/json
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			heaps = append(heaps, float64(stats.HeapAlloc))
		}
		return nil
	})
	if err != nil || len(heaps) < 5 {
		t.Fatal(err, heaps)
	}
	near(t, "the heap after 350 days, against 70", heaps[4], heaps[0], 50e3)
	near(t, "the snapshot", snapshots[4], snapshots[0], 10e3)
}
