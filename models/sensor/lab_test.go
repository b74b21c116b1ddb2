package sensor_test

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/sensor"
)

// daily gives a result at the end of each of some sound days, and returns the next estimate.
func (p *plant) daily(values ...float64) sensor.Estimate {
	for _, value := range values {
		p.run(day, sound)
		p.lab(value)
	}
	return p.run(step, sound)
}

func TestALabResultMovesEachTierByItsGain(t *testing.T) {
	p := newPlant(plainModel())
	p.run(day+65*time.Minute, sound) // the sample's middle is a day after the first step
	if outcome := p.lab(188); outcome != sensor.LabUsed {
		t.Errorf("outcome = %s", outcome)
	}
	const gain = (25.0 + 16) / (25 + 16 + 100)
	e := p.run(step, sound)
	expect(t, e, sensor.OK, 0, 200-12*gain, "")
	near(t, "bias", e.Bias, -12*gain, 1e-9)
	near(t, "the estimate 20 days later", p.run(20*day, sound).Value, e.Value, 0)
	near(t, "the fallback, which had never answered", p.run(time.Hour, noTurbidity).Value, 160+28*gain, 1e-9)
}

func TestOneTypingErrorMovesNothing(t *testing.T) {
	for _, typed := range []float64{2000, 20, 0.2, 0, 920} {
		for _, silence := range []time.Duration{0, 365 * day} {
			p := newPlant(plainModel())
			p.daily(200, 200)
			p.now = p.now.Add(silence)
			p.run(day, sound)
			outcomes := [3]sensor.LabOutcome{p.lab(typed), p.lab(typed), p.lab(typed + 1)} // sent twice, and mistyped again
			if outcomes != [3]sensor.LabOutcome{sensor.LabDoubted, sensor.LabRepeated, sensor.LabDoubted} {
				t.Errorf("%v: outcomes = %v", typed, outcomes)
			}
			expect(t, p.run(step, sound), sensor.OK, 0, 200, "")
			expect(t, p.daily(200, typed, 200), sensor.OK, 0, 200, "")
		}
	}
}

func TestAJumpIsTakenUpAndRaisesTheAlarm(t *testing.T) {
	p := newPlant(plainModel())
	expect(t, p.daily(200, 300), sensor.OK, 0, 200, "")
	expect(t, p.daily(310), sensor.OK, 0, 305, "")
	if e := p.daily(305); !e.Drifting || e.Status != sensor.OK || e.Reason == "" {
		t.Errorf("after three results 100 too high: %+v", e)
	}
	if e := p.daily(200, 200); e.Drifting || math.Abs(e.Bias) > 1e-9 {
		t.Errorf("after the probe was cleaned: %+v", e)
	}
}

func TestATypingErrorWithinAJumpDoesNotSetItsSize(t *testing.T) {
	near(t, "estimate", newPlant(plainModel()).daily(300, 3100, 320).Value, 320, 1e-9)
}

func TestNoiseRaisesNoAlarm(t *testing.T) {
	p := newPlant(plainModel())
	for _, value := range []float64{225, 190, 228, 224, 180, 176, 205, 215, 212, 218} {
		if p.daily(value).Drifting {
			t.Fatalf("alarm at %v", value)
		}
	}
}

func TestCompositesByTimeAndByFlow(t *testing.T) {
	for byFlow, measured := range map[bool]float64{false: 200, true: 250} {
		model := plainModel()
		model.Lab = &sensor.Lab{ByFlow: byFlow}
		p := newPlant(model)
		p.run(6*time.Hour, readings{30, 300, 100}) // 100 mg/l
		p.run(6*time.Hour, readings{90, 500, 300}) // 300 mg/l
		must(p.AddLab(sensor.LabResult{Period: datasets.Period{Start: monday, End: p.now}, Value: measured}))
		near(t, "bias", p.run(step, sound).Bias, 0, 0.6)
		if p.LabCounts().Used != 1 {
			t.Errorf("by flow %v: %+v", byFlow, p.LabCounts())
		}
	}
}

func TestAGrabSampleDaysLateMeetsTheEstimateOfItsTime(t *testing.T) {
	p := newPlant(plainModel())
	p.run(40*day, readings{30, 300, 360})
	p.run(time.Hour, sound)
	taken := p.now.Add(-33 * time.Minute)
	p.run(12*day, readings{90, 500, 360})
	if outcome := must(p.AddLab(sensor.LabResult{Period: instant(taken), Value: 200})); outcome != sensor.LabUsed {
		t.Errorf("outcome = %s", outcome)
	}
	near(t, "bias", p.run(step, sound).Bias, 0, 1e-9)
	if outcome := must(p.AddLab(sensor.LabResult{Period: instant(p.now.Add(-31 * day)), Value: 120})); outcome != sensor.LabUnmatched {
		t.Errorf("a forgotten time: %s", outcome)
	}
}

func TestACompositeNeedsEstimatesForMostOfItsPeriod(t *testing.T) {
	p := newPlant(plainModel())
	p.run(3*time.Hour, onlyFlow)
	p.run(40*time.Minute, sound)
	if outcome := p.lab(210); outcome != sensor.LabUnmatched {
		t.Errorf("outcome = %s", outcome)
	}
}

func TestAResultCountsOnlyFromWhenItIsKnown(t *testing.T) {
	model, log := plainModel(), eventfulLog()
	lab := eventfulLab()
	for i := range lab {
		lab[i].Value = 250
	}
	with, without := replay(t, model, log, lab), replay(t, model, log, nil)
	first := 0
	for first < len(with) && with[first].Bias == 0 {
		first++
	}
	if first == len(with) || !with[first].Time.Equal(lab[0].Known) {
		t.Fatalf("the bias first moves at step %d, want %v", first, lab[0].Known)
	}
	sameEstimates(t, with[:first], without[:first])
}

func TestBadLabResultsAreRefused(t *testing.T) {
	p := newPlant(plainModel())
	p.run(day, sound)
	for name, result := range map[string]sensor.LabResult{
		"no number":    {Period: instant(p.now), Value: nan},
		"no time":      {Value: 200},
		"backwards":    {Period: datasets.Period{Start: p.now, End: monday}, Value: 200},
		"a year ahead": {Period: instant(p.now.AddDate(1, 0, 0)), Value: 200},
	} {
		if _, err := p.AddLab(result); err == nil || p.LabCounts() != (sensor.LabCounts{}) {
			t.Errorf("%s: %v, %+v", name, err, p.LabCounts())
		}
	}
	model := plainModel()
	model.Tiers[0].Feedback, model.Tiers[1].Feedback = sensor.Feedback{}, sensor.Feedback{}
	if _, err := newPlant(model).AddLab(sensor.LabResult{Period: instant(monday), Value: 200}); !errors.Is(err, sensor.ErrNoFeedback) {
		t.Errorf("without feedback: %v", err)
	}
}

func TestTheFiltersTellAnOffsetFromAProportion(t *testing.T) {
	thin, strong := readings{30, 300, 360}, readings{90, 500, 360} // 100 and 300 mg/l
	for name, truth := range map[string]func(float64) float64{
		"offset":     func(estimate float64) float64 { return estimate - 25 },
		"proportion": func(estimate float64) float64 { return estimate * 0.87 },
	} {
		model := plainModel()
		model.Tiers[0].Feedback.Range, model.Tiers[0].Feedback.Typical = 3, 200
		p := newPlant(model)
		for range 12 {
			p.run(day, thin)
			p.lab(truth(100))
			p.run(day, strong)
			p.lab(truth(300))
		}
		near(t, name+" at 100", p.run(step, thin).Value, truth(100), 2)
		near(t, name+" at 300", p.run(step, strong).Value, truth(300), 2)
		before := p.run(day, sound).Value
		for _, typed := range []float64{10, 0.1} {
			p.lab(typed * truth(200))
		}
		near(t, name+" after typing errors", p.run(step, sound).Value, before, 0)
	}
}
