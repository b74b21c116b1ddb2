package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const stepsPerDay = int(24 * time.Hour / interval)

// rhythmicPlant has a COD that follows turbidity, and a morning peak and a weekend dip that only the clock tells.
type rhythmicPlant struct {
	readings *datasets.Readings // turbidity, flow
	cod      []float64          // by step
	random   *rand.Rand
}

func newRhythmicPlant(days int) rhythmicPlant {
	p := rhythmicPlant{readings: &datasets.Readings{Channels: []datasets.Channel{{Name: "turbidity"}, {Name: "flow", Unit: "l/s"}}}, random: rand.New(rand.NewPCG(1, 0))}
	var a, b float64
	for i := range days * stepsPerDay {
		a, b = 0.99*a+0.14*p.random.NormFloat64(), 0.9*b+0.4*p.random.NormFloat64()
		now := testjob.Start.Add(time.Duration(i) * interval)
		cod := 250 + 30*a + 80*math.Exp(-math.Pow(float64(i%stepsPerDay-36)/6, 2))
		if i/stepsPerDay%7 >= 5 {
			cod -= 40
		}
		p.readings.Times, p.readings.Rows, p.cod = append(p.readings.Times, now), append(p.readings.Rows, []float64{100 + 15*a, 100 + 8*b}), append(p.cod, cod)
	}
	return p
}

// sample returns a lab row: a grab sample for 0 steps, or else a composite by flow.
func (p rhythmicPlant) sample(first, steps int) string {
	var sum, flow float64
	for i := first; i < first+max(steps, 1); i++ {
		sum, flow = sum+p.readings.Rows[i][1]*p.cod[i], flow+p.readings.Rows[i][1]
	}
	return fmt.Sprintf("%s,%s,%.1f\n", p.readings.Times[first].Format(time.RFC3339), p.readings.Times[first+steps].Format(time.RFC3339), sum/flow+4*p.random.NormFloat64())
}

// steps trains one method on a lab sheet, and returns the estimate of every step.
func (p rhythmicPlant) steps(t *testing.T, method, sheet, more string) (*results.Target, []sensor.Estimate) {
	t.Helper()
	run, out := train(t, testjob.Load(t, "[[sensors]]\nfiles = ['logger.csv']\n[lab]\nfiles = ['lab.csv']\nweight = 'flow'\n[[targets]]\nname = 'COD'\n"+more+
		"[train]\nruns = 3\nselect = false\nextras = false\nmethods = ['"+method+"']", testjob.Files{
		"logger.csv": testjob.CSV("turbidity,flow [l/s]", len(p.cod), interval, func(i int) []float64 { return p.readings.Rows[i] }),
		"lab.csv":    "start,end,COD\n" + sheet,
	}))
	model, err := sensor.Load(filepath.Join(out, "models", "COD.json"))
	if err != nil {
		t.Fatal(err)
	}
	live, err := sensor.New(model)
	if err != nil {
		t.Fatal(err)
	}
	var estimates []sensor.Estimate
	if err := sensor.ReplayReadings(t.Context(), live, []*datasets.Readings{p.readings}, nil, func(e sensor.Estimate) error {
		estimates = append(estimates, e)
		return nil
	}); err != nil || len(estimates) != len(p.cod) {
		t.Fatalf("%d estimates for %d steps (%v)", len(estimates), len(p.cod), err)
	}
	return &run.Targets[0], estimates
}

// checkPlausible fails for an error beyond the peak and the dip together, which no model need make.
func (p rhythmicPlant) checkPlausible(t *testing.T, method string, estimates []sensor.Estimate) {
	t.Helper()
	for i, e := range estimates {
		if !(math.Abs(e.Value-p.cod[i]) < 120) {
			t.Fatalf("%s: %.0f (%s) at %v, where the truth is %.0f", method, e.Value, e.Status, e.Time, p.cod[i])
		}
	}
}

// checkTrendOnly wants figures that would do for control, and a verdict that does not trust them.
func checkTrendOnly(t *testing.T, target *results.Target) {
	t.Helper()
	if v := target.Verdict; !v.Test.Accurate() || !v.Validation.Accurate() || v.Verdict != evaluation.TrendOnly {
		t.Errorf("%s: %s", v.Verdict, v.Reason)
	}
}

func TestSamplesFromOfficeHoursDoNotVouchForTheNight(t *testing.T) {
	p, sheet := newRhythmicPlant(42), ""
	for day := range 42 {
		if day%7 < 5 {
			sheet += p.sample(day*stepsPerDay+28+day%16, 0) + p.sample(day*stepsPerDay+60-day%16, 0) // from 07:00 to 15:00
		}
	}
	for _, method := range []string{"mlr", "mlp", "blend"} {
		target, estimates := p.steps(t, method, sheet, "")
		p.checkPlausible(t, method, estimates)
		if !warned(target.Warnings, results.WarnUnsampledHours, "15:30 to 06:30") {
			t.Errorf("%s: warnings %v", method, target.Warnings)
		}
		checkTrendOnly(t, target)
		if test := target.Chosen().Test.RMSE; !(test < 15) {
			t.Errorf("%s: an RMSE of %v misses the peak, which the samples show", method, test)
		}
		for i, e := range estimates {
			if step, flagged := i%stepsPerDay, strings.Contains(e.Reason, "time of day"); step >= 26 && step <= 62 && flagged || (step < 26 || step > 62) && e.Status != sensor.OutOfDomain {
				t.Fatalf("%s: %s at %v (%s)", method, e.Status, e.Time, e.Reason)
			}
		}
	}
}

func TestSamplesFromDryWeatherDoNotVouchForRain(t *testing.T) {
	p := newRhythmicPlant(42)
	rains := func(i int) bool { return i/stepsPerDay%14 == 9 && i%stepsPerDay >= 20 && i%stepsPerDay < 60 }
	for i, row := range p.readings.Rows {
		if rains(i) {
			row[1] *= 3
		}
	}
	for _, inRain := range []bool{false, true} {
		sheet := ""
		for i := 0; i < len(p.cod); i += 13 {
			if inRain || i/stepsPerDay%14 != 9 {
				sheet += p.sample(i, 0)
			}
		}
		target, estimates := p.steps(t, "pls", sheet, "[inputs]\noptical = ['turbidity']\n")
		e := estimates[23*stepsPerDay+40]
		if !e.Wet || (e.Status == sensor.OK) != inRain || warned(target.Warnings, results.WarnDryOnly, "out_of_domain in wet weather") == inRain {
			t.Errorf("with samples in rain %v: %s (%s), wet %v; warnings %v", inRain, e.Status, e.Reason, e.Wet, target.Warnings)
		}
	}
}

func TestCompositesAtFixedHoursTeachNoCourseWithinThem(t *testing.T) {
	for name, windows := range map[string][][2]int{"daily": {{32, stepsPerDay}}, "two a day": {{32, 8}, {56, 8}}} {
		p, sheet := newRhythmicPlant(57), ""
		for day := range 55 {
			for _, window := range windows {
				sheet += p.sample(day*stepsPerDay+window[0], window[1])
			}
		}
		for _, method := range []string{"mlr", "blend"} {
			target, estimates := p.steps(t, method, sheet, "")
			p.checkPlausible(t, name+", "+method, estimates)
			checkTrendOnly(t, target)
			if test := target.Chosen().Test.RMSE; !(test < 12) {
				t.Errorf("%s, %s: an RMSE of %v misses the weekend, which the samples show", name, method, test)
			}
		}
	}
}
