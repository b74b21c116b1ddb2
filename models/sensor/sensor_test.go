package sensor_test

import (
	"errors"
	"math"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	turbidityStale = "turbidity has no recent reading"
	recovering     = "the readings have been sound for less than 30 min"
)

func TestAnEstimateHasAllItsParts(t *testing.T) {
	p := newPlant(plainModel())
	expect(t, p.Estimate(monday), sensor.Invalid, sensor.NoTier, nan, "there is no reading yet")
	e := p.run(step, sound)
	expect(t, e, sensor.OK, 0, 200, "")
	near(t, "lower", e.Lower, 180, 0)
	near(t, "upper", e.Upper, 220, 0)
	near(t, "load", e.Load, 100*200*0.0864, 1e-9)
	for limit, want := range map[float64]float64{200: 0.5, 220: 0.05, 180: 0.95, -1: 1, math.Inf(1): 0} {
		near(t, "probability", e.ProbabilityAbove(limit), want, 1e-9)
	}
	if e.Class != 3 || e.Wet || e.Probabilities() != nil || !e.Time.Equal(p.now) {
		t.Errorf("got %+v", e)
	}
	if err := p.Push(p.now, "turbidty", 1); !errors.Is(err, sensor.ErrUnknownChannel) {
		t.Errorf("a misspelt channel gives %v", err)
	}
}

func TestTheFirstReadingsShowWhenTheirStepEnds(t *testing.T) {
	p := newPlant(plainModel())
	p.now = monday.Add(time.Minute)
	expect(t, p.Estimate(p.now), sensor.Invalid, sensor.NoTier, nan, "there is no reading yet")
	p.push("turbidity", 60)
	p.push("conductivity", 400)
	expect(t, p.Estimate(p.now), sensor.Invalid, sensor.NoTier, nan, "the step of the first readings has not ended yet")
	expect(t, p.Estimate(monday.Add(step)), sensor.OK, 0, 200, "")
}

func TestLoadFollowsTheUnitOfTheTarget(t *testing.T) {
	model := plainModel()
	model.Target.Unit = "g/l"
	near(t, "load", newPlant(model).run(step, sound).Load, 1728e3, 1e-6)
	model.Target.Unit = "FNU"
	if load := newPlant(model).run(step, sound).Load; !math.IsNaN(load) {
		t.Errorf("a turbidity has a load of %v", load)
	}
}

func TestStepsDownAtOnceAndUpAfterHalfAnHour(t *testing.T) {
	p := newPlant(plainModel())
	p.run(time.Hour, sound)
	e := p.run(2*step, readings{9999, 400, 360}) // the last sound reading is held for one step
	expect(t, e, sensor.Degraded, 1, 160, "turbidity is out of range")
	near(t, "half width", e.Upper-e.Value, 45, 0)
	for range 5 { // a probe that comes and goes
		expect(t, p.run(25*time.Minute, sound), sensor.Degraded, 1, 160, recovering)
		expect(t, p.run(3*step, noTurbidity), sensor.Degraded, 1, 160, turbidityStale)
	}
	expect(t, p.run(30*time.Minute, sound), sensor.OK, 0, 200, "")
}

func TestAProbeThatStartsLateCountsAtOnce(t *testing.T) {
	p := newPlant(plainModel())
	expect(t, p.run(2*step, noTurbidity), sensor.Degraded, 1, 160, "turbidity has had no reading")
	expect(t, p.run(step, sound), sensor.OK, 0, 200, "")
}

func TestTheProfileAnswersForADay(t *testing.T) {
	p := newPlant(plainModel())
	p.run(time.Hour, sound)
	expect(t, p.run(day, onlyFlow), sensor.Degraded, sensor.ProfileTier, 150, turbidityStale)
	e := p.run(3*step, onlyFlow)
	expect(t, e, sensor.Invalid, sensor.NoTier, nan, turbidityStale)
	if !math.IsNaN(e.Lower) || !math.IsNaN(e.Load) || !math.IsNaN(e.ProbabilityAbove(-1)) || e.Class != -1 {
		t.Errorf("an invalid estimate has numbers: %+v", e)
	}
	expect(t, p.run(step, sound), sensor.WarmingUp, 0, 200, recovering)
	expect(t, p.run(3*step, onlyFlow), sensor.Invalid, sensor.NoTier, nan, turbidityStale)
}

func TestTheProfileFollowsRain(t *testing.T) {
	p := newPlant(plainModel())
	p.run(time.Hour, sound)
	e := p.run(140*time.Minute, readings{nan, nan, 1500})
	near(t, "estimate", e.Value, 150-0.594*100, 8)
	if !e.Wet {
		t.Error("three times the dry maximum is not wet")
	}
}

func TestSilenceEndsInInvalid(t *testing.T) {
	for silence, want := range map[time.Duration]sensor.Status{time.Hour: sensor.Degraded, 25 * time.Hour: sensor.Invalid, 36500 * day: sensor.Invalid} {
		p := newPlant(plainModel())
		p.run(time.Hour, sound)
		p.now = p.now.Add(silence)
		if e := p.Estimate(p.now); e.Status != want || !e.Time.Equal(p.now) {
			t.Errorf("after %v: %+v", silence, e)
		}
		if e := p.run(step, sound); e.Status == sensor.OK {
			t.Errorf("the first step after %v is ok", silence)
		}
	}
}

func TestIrregularReadingsKeepTheirStampsAndGoStale(t *testing.T) {
	model := plainModel()
	model.Plan.Step = 0
	p := newPlant(model)
	p.now = monday.Add(77 * time.Second)
	stamp := p.run(step, sound).Time
	if e := p.Estimate(stamp.Add(time.Minute)); e.Status != sensor.OK || !e.Time.Equal(p.now) {
		t.Errorf("a minute later: %+v", e)
	}
	expect(t, p.Estimate(stamp.Add(time.Hour)), sensor.Invalid, sensor.NoTier, nan, "the readings have stopped")
	p.now = p.now.Add(3 * day)
	expect(t, p.run(step, sound), sensor.OK, 0, 200, "")
}

func TestStatusesComeInOrder(t *testing.T) {
	p := newPlant(withHistory(plainModel()))
	if e := p.run(step, sound); e.Status != sensor.WarmingUp {
		t.Errorf("with no history: %s", e.Status)
	}
	if e := p.run(30*time.Minute, readings{300, 400, 360}); e.Status != sensor.OutOfDomain {
		t.Errorf("with no history and out of domain: %s", e.Status)
	}
	expect(t, p.run(2*time.Hour, readings{300, 400, 360}), sensor.Degraded, 1, 160, "turbidity is stuck")
}

func TestNoEstimateIsNegativeOrInfinite(t *testing.T) {
	p := newPlant(plainModel())
	e := p.run(step, readings{1, 10, 360})
	expect(t, e, sensor.OK, 0, 0, "")
	near(t, "lower", e.Lower, 0, 0)

	model := plainModel()
	model.Tiers[0] = linearTier(0, []string{"turbidity"}, math.MaxFloat64)
	expect(t, newPlant(model).run(step, sound), sensor.Degraded, 1, 160, "the main model has no result for these readings")
}

func TestAFallbackIsNeverSurerThanTheMainModel(t *testing.T) {
	model := plainModel()
	model.Tiers[1].Interval.Base = 1
	e := newPlant(model).run(step, noTurbidity)
	near(t, "half width", e.Upper-e.Value, 20, 0)
}

func TestLateRepeatedAndShuffledReadings(t *testing.T) {
	s := must(sensor.New(plainModel()))
	push := func(minute int, channel string, value float64) {
		t.Helper()
		if err := s.Push(monday.Add(time.Duration(minute)*time.Minute), channel, value); err != nil {
			t.Fatal(err)
		}
	}
	push(4, "turbidity", 70)
	push(2, "Trübung", 50)
	push(4, "turbidity", 1000)
	push(7, "turbidity", 90)
	push(1, "LF", 400)
	expect(t, s.Estimate(monday.Add(step)), sensor.OK, 0, 200, "")
	push(3, "turbidity", 1000)
	push(8, "LF", 400)
	expect(t, s.Estimate(monday.Add(step)), sensor.OK, 0, 200, "")
	expect(t, s.Estimate(monday.Add(2*step)), sensor.OK, 0, 290, "")
	if counts := s.Counts()[0]; counts.Repeated != 1 || counts.TooLate != 1 {
		t.Errorf("counts = %+v", counts)
	}
}

func TestCuttingTheReadingsShortChangesNoEarlierEstimate(t *testing.T) {
	model, log := withHistory(plainModel()), eventfulLog()
	whole := replay(t, model, log, eventfulLab())
	for hours := 5; hours < 96; hours += 7 {
		short := replay(t, model, []*datasets.Readings{log[0].Before(monday.Add(time.Duration(hours) * time.Hour))}, eventfulLab())
		sameEstimates(t, short, whole[:len(short)])
	}
}

// allocationRuns averages away what Go's runtime allocates once, at a random call, to cache a type switch.
const allocationRuns = 10

func TestAStepAllocatesNothing(t *testing.T) {
	p := newPlant(withHistory(plainModel()))
	course := func() {
		for _, r := range []readings{sound, {61, 400, 2000}, noTurbidity, onlyFlow, {9999, 400, 360}} {
			p.run(3*time.Hour, r).ProbabilityAbove(300)
			must(p.Forecast(time.Hour))
		}
	}
	if allocations := testing.AllocsPerRun(allocationRuns, course); allocations > 0 {
		t.Errorf("180 steps allocate %v times", allocations)
	}
}

func TestTheRuntimeIsLight(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(out), "gonum") {
		t.Fatalf("go list names no dependencies: %q", out)
	}
	for module := range strings.FieldsSeq(string(out)) {
		if module != "github.com/softsensor/softsensor" && module != "gonum.org/v1/gonum" && !strings.HasPrefix(module, "golang.org/x/") {
			t.Errorf("the runtime depends on %s", module)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	p := newPlant(withHistory(plainModel()))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		p.run(step, readings{60 + float64(i%7), 400, 360})
	}
}

func TestAReadingOutsideItsUsualRangeIsOutOfDomain(t *testing.T) {
	model := plainModel()
	model.Plan.Signals[1].Checks = features.Checks{UsualMin: 100, UsualMax: 2000}
	p := newPlant(model)
	expect(t, p.run(step, readings{60, 40, 360}), sensor.OutOfDomain, 0, 164, "conductivity is unlike its readings in the training period")
	expect(t, p.run(step, sound), sensor.OK, 0, 200, "")
}
