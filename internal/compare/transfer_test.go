package compare_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/internal/testjob"
)

func TestDiagonalIsTheTestPeriod(t *testing.T) {
	folders := []string{spring.train(t), summer.train(t)}
	c := compared(t, folders...)
	for i, folder := range folders {
		run, err := runfolder.ReadResults(folder)
		must(t, err)
		want := run.Targets[0].Chosen().Test.Errors
		if got := c.Targets[0].Campaigns[i].Test; got != want || !run.Targets[0].Model.Refitted {
			t.Errorf("the diagonal is %+v, and the test period %+v", got, want)
		}
		test := c.Targets[0].Transfer(c.Campaigns[1-i].Name, c.Campaigns[i].Name).Scores.Test
		if near(t, "the own model's error", test.Own, want.RMSE, 1e-9); test.N != want.N {
			t.Errorf("%d test samples, want %d", test.N, want.N)
		}
	}
}

// A model that was not refitted has, on its own later samples, the very error that its run reported.
func TestTransferIsTheRuntime(t *testing.T) {
	auto := strings.Replace(usualJob, "features = 'plain'", "refit = false", 1)
	p := spring.with(strings.Replace(auto, "stamp =", "weight = 'flow'\nstamp =", 1), nil)
	c := compared(t, p.train(t), p.train(t))
	s := scores(t, c)
	near(t, "the error", s.Test.AsIs, s.Test.Own, 1e-9)
	contains(t, strings.Join(forward(t, c).Notes, " "), "the 42 samples from the time that the model was fitted on are left out")
}

func TestOtherPlantsGiveTheSameFigures(t *testing.T) {
	first := spring.train(t)
	want := compared(t, first, summer.train(t))
	german := func(p plant) testjob.Files {
		return testjob.Files{"optics.csv": p.logger("Trübung [FNU]", 1, func(w water) []float64 { return []float64{w.turbidity} })}
	}
	flowAs := func(column string, scale float64) func(plant) testjob.Files {
		return func(p plant) testjob.Files {
			return testjob.Files{"scada.csv": p.logger("pH,"+column, 1, func(w water) []float64 { return []float64{w.pH, scale * w.flow} })}
		}
	}
	for name, other := range map[string]plant{
		"loggers in another order": summer.with("[[sensors]]\nfiles = ['scada.csv']\n[[sensors]]\nfiles = ['optics.csv']\n"+usualJob[len(twoLoggers):], nil),
		"another column":           summer.with(usualJob+"[channels.turbidity]\ncolumn = 'Trübung'\n", german),
		"another name":             summer.with(strings.Replace(usualJob, "'turbidity'", "'solids'", 1)+"[channels.solids]\ncolumn = 'turbidity'\n", nil),
		"flow known by its role":   summer.with(strings.Replace(usualJob, "'flow'", "'Zufluss'", 1), flowAs("Zufluss [m3/h]", 3.6)),
		"unit given in the job":    summer.with(usualJob+"[channels.flow]\nunit = 'm3/h'\n", flowAs("flow", 3.6)),
		"target in g/l": summer.with(strings.Replace(usualJob, "'COD'", "'cod'", 1), func(p plant) testjob.Files {
			return testjob.Files{"lab.csv": p.lab("cod [g/l]", 1e-3)}
		}),
	} {
		t.Run(name, func(t *testing.T) {
			got := compared(t, first, other.train(t))
			for i, transfer := range got.Targets[0].Transfers {
				if transfer.Scores == nil {
					t.Fatal(transfer.Reason)
				}
				s, same := transfer.Scores, want.Targets[0].Transfers[i].Scores
				near(t, "the error", s.AsIs.RMSE, same.AsIs.RMSE, 1e-4)
				near(t, "the offset", s.Quick.Offset, same.Quick.Offset, 1e-3)
				near(t, "the own error", s.Test.Own, same.Test.Own, 1e-4)
			}
			described, same := got.Targets[0].Campaigns[1], want.Targets[0].Campaigns[1]
			near(t, "the diagonal", described.Test.RMSE, same.Test.RMSE, 1e-4)
			near(t, "the load", described.Loads.Mean, same.Loads.Mean, 1e-3)
			if len(got.Channels) != 3 || !got.Targets[0].Agreement.SameProbes {
				t.Fatalf("%d channels, and the probes %v", len(got.Channels), described.Probes)
			}
			for i, channel := range got.Channels {
				near(t, "the shift of "+channel.Name, channel.Campaigns[1].Shift, want.Channels[i].Campaigns[1].Shift, 1e-4)
			}
		})
	}
}

func TestColumnsOfOneNameAreToldApartByTheirLoggers(t *testing.T) {
	files := func(p plant) testjob.Files {
		return testjob.Files{
			"optics.csv": p.logger("value,lamp", 1, func(w water) []float64 { return []float64{w.turbidity, w.pH} }),
			"scada.csv":  p.logger("value,pH", 1, func(w water) []float64 { return []float64{w.flow, w.pH} }),
		}
	}
	rest := labSheet + codTarget + "[inputs]\nboth = ['value', 'value2']\n" + quick
	swapped := "[[sensors]]\nfiles = ['scada.csv']\n[[sensors]]\nfiles = ['optics.csv']\n"
	c := compared(t, spring.with(twoLoggers+rest, files).train(t), summer.with(swapped+rest, files).train(t))
	near(t, "the error", scores(t, c).AsIs.RMSE, labNoise, 1)
}

func TestSlowerLoggerAndOtherZone(t *testing.T) {
	byClock := func(w water) float64 { return usualCOD(w) + 60*math.Cos(2*math.Pi*w.hour/24) }
	job := strings.Replace(usualJob, "features = 'plain'\n", "", 1)
	here, there := spring.with(job, nil), summer.with("timezone = 'Asia/Tokyo'\n"+job, func(p plant) testjob.Files {
		return testjob.Files{"optics.csv": p.logger("turbidity [FNU]", 2, func(w water) []float64 { return []float64{w.turbidity} })}
	})
	here.cod, there.cod = byClock, byClock
	c := compared(t, here.train(t), there.train(t))
	s := scores(t, c)
	if near(t, "the error", s.AsIs.RMSE, labNoise, 4); s.Unanswered > 0 {
		t.Errorf("%d samples have no estimate", s.Unanswered)
	}
	contains(t, strings.Join(forward(t, c).Notes, " "), "learnt from steps of 15m, and runs here on steps of 30m")
	for i, hour := range c.Targets[0].Campaigns[1].Daily {
		near(t, "the profile", hour.Values.Mean, c.Targets[0].Campaigns[0].Daily[i].Values.Mean, 45)
	}
}

func TestOtherWavelengths(t *testing.T) {
	job := twoLoggers + labSheet + codTarget + "[inputs]\noptical = ['spectrum']\n" + strings.Replace(quick, "mlr", "pls", 1)
	grid := func(p plant, from, to, by int) string {
		return p.with(job, func(p plant) testjob.Files { return testjob.Files{"optics.csv": p.spectra(from, to, by, 1)} }).train(t)
	}
	first := grid(spring, 220, 320, 5)
	same, other := compared(t, first, grid(summer, 220, 320, 5)), compared(t, first, grid(summer, 210, 336, 6))
	near(t, "the error", scores(t, other).AsIs.RMSE, scores(t, same).AsIs.RMSE, 0.05)
	contains(t, strings.Join(forward(t, other).Notes, " "), "interpolated")
	back := other.Targets[0].Transfer("summer", "spring")
	if contains(t, back.Reason, "spectrum (210–336 nm)"); back.Advice != comparison.CannotRun {
		t.Errorf("a model that needs a wider spectrum gets %q", back.Advice)
	}
	spectrum := other.Channels[0].Campaigns[1]
	near(t, "the mean at 210 nm", spectrum.MeanSpectrum[0], 30, 1.5)
}

func TestNoFallbackAnswersForALackingChannel(t *testing.T) {
	first := spring.with(strings.Replace(usualJob, "extras = false\n", "", 1), nil).train(t)
	if run, _ := runfolder.ReadResults(first); len(run.Targets[0].Model.Fallbacks) == 0 {
		t.Fatal("the model has no fallback")
	}
	flowOnly := labSheet + codTarget + "[inputs]\ncheap = ['flow']\n" + quick
	turbidity := func(column string, value func(water) float64) func(plant) testjob.Files {
		return func(p plant) testjob.Files {
			return testjob.Files{"optics.csv": p.logger(column, 1, func(w water) []float64 { return []float64{value(w)} })}
		}
	}
	for _, test := range []struct {
		cause  comparison.Cause
		reason string
		other  plant
	}{
		{comparison.Absent, "turbidity, which summer lacks", summer.with("[[sensors]]\nfiles = ['scada.csv']\n"+flowOnly, nil)},
		{comparison.OtherUnit, "turbidity in FNU, which summer has in mA", summer.with(twoLoggers+flowOnly, turbidity("turbidity [mA]", func(w water) float64 { return w.turbidity / 10 }))},
		{comparison.NoReadings, "turbidity, which has no valid reading", summer.with(twoLoggers+flowOnly+"[channels.turbidity]\nrange = [0, 1]\n", nil)},
		{comparison.IsTarget, "is the measured value itself", summer.with(twoLoggers+codTarget+"column = 'turbidity'\n"+quick, turbidity("turbidity [mg/l]", usualCOD))},
	} {
		transfer := forward(t, compared(t, first, test.other.train(t)))
		contains(t, transfer.Reason, test.reason)
		if o := transfer.Obstacles; transfer.Advice != comparison.CannotRun || transfer.Scores != nil || len(o) != 1 || o[0].Channel != "turbidity" || o[0].Cause != test.cause {
			t.Errorf("%s: the transfer is %+v", test.cause, transfer)
		}
	}

	// The probe is out for two days.
	outage := summer.with(twoLoggers+flowOnly, func(p plant) testjob.Files {
		lines := strings.SplitAfter(p.with("", nil).files()["optics.csv"], "\n")
		return testjob.Files{"optics.csv": strings.Join(slices.Delete(lines, 1+3*ticksInDay, 1+5*ticksInDay), "")}
	})
	if s := scores(t, compared(t, first, outage.train(t))); s.Unanswered != 12 || s.AsIs.N != 40 {
		t.Errorf("in an outage of 12 samples, %d have no estimate and %d are scored", s.Unanswered, s.AsIs.N)
	}
}

func TestOnlyTheCampaignsOwnLogbookCounts(t *testing.T) {
	logbook := func(period string) func(plant) testjob.Files {
		return func(plant) testjob.Files { return testjob.Files{"logbook.csv": "start,end\n" + period + "\n"} }
	}
	job := usualJob + "[cleaning]\nexclude = ['logbook.csv']\n"
	// The first logbook covers all of summer, and the second most of one composite.
	c := compared(t, spring.with(job, logbook("2024-03-20 00:00,2024-05-01 00:00")).train(t), summer.with(job, logbook("2024-03-29 04:10,2024-03-29 07:10")).train(t))
	if s := scores(t, c); s.AsIs.N != 51 {
		t.Errorf("%d samples are scored, want 51", s.AsIs.N)
	}
	near(t, "the excluded share", c.Campaigns[1].Excluded, 3.0/240, 1e-4)
}

func TestFirstSamplesOfAProbeAreASpanOfTime(t *testing.T) {
	probe := summer.with(twoLoggers+codTarget+bothInputs+quick, func(p plant) testjob.Files {
		return testjob.Files{"scada.csv": p.logger("flow [l/s],COD [mg/l]", 1, func(w water) []float64 { return []float64{w.flow, 2*usualCOD(w) + w.noise} })}
	})
	s := scores(t, compared(t, spring.train(t), probe.train(t)))
	if span := s.Quick.Period.Duration(); span != 48*time.Hour-tick || s.AsIs.N < 7*ticksInDay {
		t.Errorf("the correction takes %v, and %d samples are scored", span, s.AsIs.N)
	}
	near(t, "the slope", s.Quick.Slope, 2, 0.1)
}

func TestOverlap(t *testing.T) {
	first := spring.train(t)
	t.Run("the same files", func(t *testing.T) {
		c := compared(t, first, spring.train(t))
		contains(t, warningsOf(c), "That is no transfer")
		if transfer := forward(t, c); transfer.Advice != comparison.SameData || transfer.Scores != nil || c.Campaigns[0].Name == c.Campaigns[1].Name {
			t.Errorf("the transfer is %+v", transfer)
		}
	})
	t.Run("a later export", func(t *testing.T) {
		c := compared(t, first, plant{name: "longer", seed: 1, from: 5, to: 15}.train(t))
		contains(t, warningsOf(c), "overlap in time and share files or samples")
		if s := scores(t, c); s.Quick.Period.Start.Before(testjob.Start.AddDate(0, 0, 10)) || s.AsIs.N != 22 {
			t.Errorf("the correction starts at %v, and %d samples are scored", s.Quick.Period.Start, s.AsIs.N)
		}
	})
	t.Run("another plant", func(t *testing.T) {
		c := compared(t, first, plant{name: "north", seed: 2, from: 0, to: 10}.train(t))
		contains(t, warningsOf(c), "If they are from one plant, that is no transfer")
		if n := scores(t, c).AsIs.N; n != 52 {
			t.Errorf("%d samples are scored, want 52", n)
		}
	})
}
