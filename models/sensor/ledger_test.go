package sensor_test

import (
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/sensor"
)

// resultOf returns a composite of the last two hours of a day, from 1.
func resultOf(days int, value float64) sensor.LabResult {
	end := monday.Add(time.Duration(days) * day)
	return sensor.LabResult{Period: datasets.Period{Start: end.Add(-2 * time.Hour), End: end}, Value: value}
}

// bothTiers returns the next estimate of the main model, and then one of the fallback.
func (p *plant) bothTiers() []sensor.Estimate {
	return []sensor.Estimate{p.run(step, sound), p.run(time.Hour, noTurbidity)}
}

func TestACorrectionUndoesTheWrongResult(t *testing.T) {
	for name, c := range map[string]struct {
		typed, right []float64
		outcome      sensor.LabOutcome
	}{
		"swapped digits":             {[]float64{205, 231, 208}, []float64{205, 213, 208}, sensor.LabCorrected},
		"a slipped point":            {[]float64{205, 2130, 208}, []float64{205, 213, 208}, sensor.LabCorrected},
		"one that raised the alarm":  {[]float64{300, 305, 310}, []float64{300, 205, 310}, sensor.LabCorrected},
		"one that hid a jump":        {[]float64{300, 205, 310}, []float64{300, 305, 310}, sensor.LabCorrected},
		"a correction that is wrong": {[]float64{205, 213, 208}, []float64{205, 2130, 208}, sensor.LabDoubted},
	} {
		t.Run(name, func(t *testing.T) {
			p, faultless := newPlant(plainModel()), newPlant(plainModel())
			if p.daily(c.typed...).Value == faultless.daily(c.right...).Value {
				t.Fatal("the wrong result did no harm")
			}
			restarted := newPlant(plainModel())
			if err := restarted.Restore(must(p.Snapshot())); err != nil {
				t.Fatal(err)
			}
			restarted.now = p.now
			right := resultOf(2, c.right[1])
			if first, again := must(restarted.AddLab(right)), must(restarted.AddLab(right)); first != c.outcome || again != sensor.LabRepeated {
				t.Errorf("outcomes %s and %s", first, again)
			}
			sameEstimates(t, restarted.bothTiers(), faultless.bothTiers())
		})
	}
}

func TestACorrectionReachesPastAFullLedger(t *testing.T) {
	run := func(typed float64) *plant {
		p := newPlant(plainModel())
		for i := range 600 {
			p.run(2*time.Hour, sound)
			if i == 590 {
				p.lab(typed)
			} else {
				p.lab(float64(205 + i%7))
			}
		}
		return p
	}
	p, end := run(231), monday.Add(591*2*time.Hour)
	must(p.AddLab(sensor.LabResult{Period: datasets.Period{Start: end.Add(-2 * time.Hour), End: end}, Value: 213}))
	sameEstimates(t, p.bothTiers(), run(213).bothTiers())
}

func TestTheLastValueStandsAlsoWhileResultsWait(t *testing.T) {
	p, faultless := newPlant(plainModel()), newPlant(plainModel())
	var outcomes []sensor.LabOutcome
	for _, value := range []float64{213, 231, 213, 213} {
		outcomes = append(outcomes, must(p.AddLab(resultOf(1, value))))
	}
	if want := []sensor.LabOutcome{sensor.LabWaiting, sensor.LabWaiting, sensor.LabWaiting, sensor.LabRepeated}; !slices.Equal(outcomes, want) {
		t.Errorf("outcomes %v", outcomes)
	}
	sameEstimates(t, []sensor.Estimate{p.run(day+step, sound)}, []sensor.Estimate{faultless.daily(213)})
	if got := p.LabCounts(); got != (sensor.LabCounts{Used: 1, Corrected: 2, Repeated: 1}) {
		t.Errorf("%+v", got)
	}
}

func TestACorrectionIsNotOverruledByTheResultThatStillWaits(t *testing.T) {
	p, faultless := newPlant(plainModel()), newPlant(plainModel())
	p.run(day+step, sound)
	faultless.run(day+step, sound)
	wrong := resultOf(1, 231)
	wrong.Known = monday.Add(2 * day)
	must(p.AddLab(wrong))
	must(p.AddLab(resultOf(1, 213)))
	must(faultless.AddLab(resultOf(1, 213)))
	sameEstimates(t, []sensor.Estimate{p.run(2*day, sound)}, []sensor.Estimate{faultless.run(2*day, sound)})
	if got := p.LabCounts(); got != (sensor.LabCounts{Used: 1, Corrected: 1}) {
		t.Errorf("%+v", got)
	}
}

func TestReplicatesCountBesideEachOtherUntilOneResultReplacesThem(t *testing.T) {
	p, faultless := newPlant(plainModel()), newPlant(plainModel())
	p.run(day+65*time.Minute, sound) // the sample's middle is a day after the first step
	p.lab(210)
	replicate := sensor.LabResult{Period: datasets.Period{Start: p.now.Add(-2 * time.Hour), End: p.now}, Value: 220, Replicate: true}
	if outcome, again := must(p.AddLab(replicate)), must(p.AddLab(replicate)); outcome != sensor.LabUsed || again != sensor.LabRepeated {
		t.Errorf("outcomes %s and %s", outcome, again)
	}
	near(t, "bias", p.run(step, sound).Bias, 15*41/(41+100/2.0), 1e-9)

	replicate.Value, replicate.Replicate = 210, false // the first value alone, which takes the replicate back
	must(p.AddLab(replicate))
	faultless.run(day+65*time.Minute, sound)
	faultless.lab(210)
	faultless.run(step, sound)
	sameEstimates(t, p.bothTiers(), faultless.bothTiers())
}

func TestReplayTellsReplicatesFromCorrectionsByWhenTheyAreKnown(t *testing.T) {
	known := func(value float64, days int, replicate bool) sensor.LabResult {
		result := resultOf(1, value)
		result.Known, result.Replicate = monday.Add(time.Duration(days)*day), replicate
		return result
	}
	bias := func(lab ...sensor.LabResult) float64 {
		all := replay(t, plainModel(), eventfulLog(), lab)
		return all[len(all)-1].Bias
	}
	usual := replay(t, plainModel(), eventfulLog(), nil)[276].Value
	alone := bias(known(usual+10, 2, false))
	near(t, "known later", bias(known(usual+10, 3, false), known(usual+20, 2, false)), alone, 0)
	together := bias(known(usual+20, 2, false), known(usual+10, 2, false))
	near(t, "known together", together, bias(known(usual+20, 2, false), known(usual+10, 3, true)), 0)
	if alone == 0 || together == alone {
		t.Errorf("the bias is %v from one result, and %v from two", alone, together)
	}
}
