package predict_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/predict"
	"github.com/softsensor/softsensor/models/sensor"
)

func inflow() predict.Inflow {
	ammonium := twoLoggers()
	ammonium.Target, ammonium.Tiers = sensor.Target{Name: "NH4-N", Unit: "g/l"}, []sensor.Tier{sum("NH4")}
	return predict.Inflow{COD: twoLoggers(), Ammonium: ammonium, Fractions: predict.DefaultFractions(), Interval: 15 * time.Minute}
}

func TestTheInflowFileHasTheLayoutOfBSM1(t *testing.T) {
	scada, _ := usualFiles(t)
	// 33 mg/l from the model in g/l, 160.033 mg/l of COD, and nothing for an hour.
	in := files(scada, file(t, "a.csv", "NH4,K", 0, 12, "0.033,5"), file(t, "b.csv", "NH4,K", 2, 24, "0.033,5"))
	var out strings.Builder
	var said string
	if err := predict.ASM1(context.Background(), &out, inflow(), listening(in, &said)); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	if want := "0.010416667\t56.01155\t24.00495\t56.01155\t16.00330\t33.00000\t8.00165\t1.50000\t16.00000\t8640.00000"; lines[1] != want {
		t.Errorf("second row:\n got %s\nwant %s", lines[1], want)
	}
	if len(lines) != 14 || !strings.HasPrefix(lines[5], "0.083333333\t") {
		t.Errorf("%d rows, and after the gap %s", len(lines), lines[5])
	}
	contains(t, said, "day 0 of the inflow file is 2024-03-04T01:00:00+01:00", "3 left out")
}

func TestTheInflowFileNeedsBothTargetsAndAFlow(t *testing.T) {
	scada, probe := usualFiles(t)
	swapped, dry := inflow(), inflow()
	swapped.COD, swapped.Ammonium = swapped.Ammonium, swapped.COD
	dry.COD.Plan.Weather, dry.Ammonium.Plan.Weather = nil, nil
	for says, c := range map[string]struct {
		inflow predict.Inflow
		in     predict.Input
	}{
		"for COD first":              {swapped, files(scada, probe)},
		"neither model reads a flow": {dry, files(scada, probe)},
		"no time with both":          {inflow(), files(probe)},
	} {
		var out strings.Builder
		contains(t, fmt.Sprint(predict.ASM1(context.Background(), &out, c.inflow, listening(c.in, new(string)))), says)
	}
}

func TestParseFractions(t *testing.T) {
	want := predict.DefaultFractions()
	want.SI, want.SS, want.XND = 0.1, 0.3, 0.4
	if got, err := predict.ParseFractions([]string{"S_I=0.1", " s_s = 0.3", "X_ND=0.4"}); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
	for setting, says := range map[string]string{"S_I=0.1": "sum to 1.05", "SI=0.05": `did you mean "S_I"`, "S_I": "S_I=0.1", "S_ND=-1": "not a fraction", "S_I=NaN": "not a fraction"} {
		_, err := predict.ParseFractions([]string{setting})
		contains(t, fmt.Sprint(err), says)
	}
}
