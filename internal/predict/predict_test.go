package predict_test

import (
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/predict"
	"github.com/softsensor/softsensor/models/sensor"
)

func TestEachFileIsReadAsItsLoggerWas(t *testing.T) {
	scada, probe := usualFiles(t)
	for _, in := range []predict.Input{files(scada, probe), files(probe, scada)} {
		r := run(twoLoggers(), in)
		r.expect(t, "estimate", "180×48")
		r.expect(t, "load_kg_d", "1555.2×48")
		r.expect(t, "p_above_limit", "0.05×48")
		if got := strings.Join(r.rows[1][:8], ","); !strings.HasPrefix(got, "2024-03-04T01:00:00+01:00,180,160,200,ok,,1,") || r.said != "" {
			t.Errorf("first row %s; said %q", got, r.said)
		}
	}
}

func TestOtherColumnsOrdersAndUnitsGiveTheSameEstimates(t *testing.T) {
	_, probe := usualFiles(t)
	early := file(t, "early.csv", "Q [m3/h],new,Temp,Trueb", 1, 24, "360,1,10,150")
	late := file(t, "late.csv", "Temp,Trueb,Q [m3/h]", 3, 24, "10,150,360")
	r := run(twoLoggers(), files(late, probe, early, write(t, "empty.csv", "time,Trueb\n")))
	r.expect(t, "estimate", "180×48", "empty.csv: left out")
	r.expect(t, "load_kg_d", "1555.2×48")

	merged := file(t, "merged.csv", "turbidity,Temp,Q,pH,NH4", 1, 48, "150,10,100,7,20")
	run(twoLoggers(), files(merged)).expect(t, "estimate", "180×48")
}

func TestFlagsOverrideTheFormat(t *testing.T) {
	_, probe := usualFiles(t)
	in := files(file(t, "utc.csv", "Trueb,Temp,Q,pH", 0, 48, "150,10,100,7"), probe)
	in.Format.Timezone = "UTC"
	run(twoLoggers(), in).expect(t, "estimate", "180×48")

	model := twoLoggers()
	model.Sources[0].Format.TimeColumn = "Zeit"
	contains(t, run(model, in).column("estimate"), "utc.csv", "Zeit", "--detect")
	in.Detect = true
	run(model, in).expect(t, "estimate", "180×48")
}

func TestAChannelInNoFile(t *testing.T) {
	scada, probe := usualFiles(t)
	// The probe's own Temp must not stand in for that of the other logger.
	r := run(twoLoggers(), files(probe, file(t, "short.csv", "Trueb,Q,pH", 1, 48, "150,100,7")))
	r.expect(t, "estimate", "20×48", `no file has "Temp", so every estimate of COD is degraded; the fallback without scada answers`)
	r.expect(t, "reason", "Temp has had no reading×48")
	run(twoLoggers(), files(probe)).expect(t, "tier", "without scada×48", `"turbidity" (column "Trueb")`)
	contains(t, run(twoLoggers(), files(scada)).column("estimate"), `needs "NH4", which no file has`, "The files have Trueb, Temp, Q, pH")
	run(twoLoggers(), files(probe, file(t, "dry.csv", "Trueb,Temp,pH", 1, 48, "150,10,7"))).expect(t, "load_kg_d", "×48", "no load")
	contains(t, run(twoLoggers(), files(scada, file(t, "mv.csv", "NH4 [mV],K", 0, 48, "20,5"))).column("estimate"), "mv.csv", "mV")
}

func TestALabSheetAmongTheFilesIsLeftOut(t *testing.T) {
	scada, probe := usualFiles(t)
	lab := write(t, "lab.csv", "time,CSB,Temp,Trueb,BSB\n2024-03-04 02:02,200,4,4,90\n")
	other := write(t, "other.csv", "time,CSB\n2024-03-04 02:02,200\n")
	run(twoLoggers(), files(lab, scada, probe, other)).expect(t, "estimate", "180×48", "lab.csv: left out", "--logger 1=lab.csv", "other.csv: left out")
}

func twins(first, second datasets.Format) *sensor.Model {
	model := twoLoggers()
	model.Sources = []sensor.Source{{Format: first, Channels: []string{"NH4"}}, {Format: second, Channels: []string{"NH4"}}}
	model.Plan = &features.Plan{Step: model.Plan.Step, Signals: []features.Signal{signal("inlet", "NH4", "", 0), signal("outlet", "NH4", "", 1)}}
	model.Tiers = []sensor.Tier{sum("inlet", "inlet", "outlet")}
	return model
}

func TestLoggersWithTheSameChannels(t *testing.T) {
	t.Chdir(t.TempDir())
	inlet, outlet := file(t, "in.csv", "NH4", 0, 12, "20"), file(t, "out.csv", "NH4", 0, 12, "1")
	model := twins(datasets.Format{}, datasets.Format{})
	contains(t, run(model, files(inlet, outlet)).column("estimate"), "--logger 1=in.csv or --logger 2=in.csv")
	run(model, predict.Input{Files: []loggers.File{{Path: inlet, Logger: 1}, {Path: outlet, Logger: 2}}}).expect(t, "estimate", "41×12")
	contains(t, run(model, predict.Input{Files: []loggers.File{{Path: inlet, Logger: 3}}}).column("estimate"), "no logger 3")

	line := func(n datasets.Cell) datasets.Format {
		return datasets.Format{Where: map[string]datasets.Cell{"Line": n}}
	}
	run(twins(line("1"), line("2")), files(file(t, "both.csv", "Line,NH4", 0, 12, "2,1", "1,20"))).expect(t, "estimate", "41×12")
}

func TestLabResultsCountFromWhenTheyAreKnown(t *testing.T) {
	in := files(usualFiles(t))
	in.Lab.Files = []string{write(t, "lab.csv", "time,CSB [g/l]\n2024-03-04 01:30,0.19\n2024-03-04 02:00,1.9\n2024-03-04 02:30,<0.015\n2024-03-04 04:30,0.2\n")}
	r := run(twoLoggers(), in)
	r.expect(t, "estimate", "180×18 185×30", "beyond a limit of the lab: 1", "of 3 lab results, 1 used, 1 held back as far off, 1 known only after the last step")
	r.expect(t, "bias", "0×18 5×30")

	in.Lab.Turnaround = new(2 * time.Hour)
	run(twoLoggers(), in).expect(t, "estimate", "180×30 185×18")
	in.Lab.Column = "COD"
	contains(t, run(twoLoggers(), in).column("estimate"), `lab.csv: there is no column "COD"`, `"CSB"`)
}

func TestARowThatIsReportedLaterCorrectsAnEarlierOne(t *testing.T) {
	in := files(usualFiles(t))
	in.Lab.Files = []string{write(t, "lab.csv", "sampled,reported,CSB\n2024-03-04 01:30,2024-03-04 02:00,200\n2024-03-04 01:30,2024-03-04 03:00,190\n")}
	run(twoLoggers(), in).expect(t, "bias", "0×12 10×12 5×24", "1 used, 1 used in place of an earlier one")
}

func TestAUnitThatTheModelCannotConvert(t *testing.T) {
	_, probe := usualFiles(t)
	model := twoLoggers()
	model.Plan.Signals[1].Role = features.RoleTemperature
	contains(t, run(model, files(probe, file(t, "raw.csv", "Trueb,Temp [mV],Q,pH", 1, 48, "150,10,100,7"))).column("estimate"), "raw.csv", "mV is a unit of voltage")
	run(model, files(probe, file(t, "new.csv", "Trueb [FNU],Temp,Q,pH", 1, 48, "150,10,100,7"))).expect(t, "estimate", "180×48", "new.csv: turbidity had no unit in training")
}

func TestAnInvalidStepHasEmptyCells(t *testing.T) {
	scada, _ := usualFiles(t)
	r := run(twoLoggers(), files(scada, file(t, "short.csv", "NH4,K,Temp", 0, 12, "20,5,99")))
	r.expect(t, "status", "ok×13 invalid×35", "of 48 steps, 35 invalid")
	if got, want := strings.Join(r.rows[48], ","), "2024-03-04T04:55:00+01:00,,,,invalid,NH4 has no recent reading,,,false,,"; got != want {
		t.Errorf("last row %s, want %s", got, want)
	}
}
