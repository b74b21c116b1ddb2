package onnx_test

import (
	"math"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/evaluation"
)

func TestUnsampledHoursAgree(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 300)
	table := &p.bench.Table
	table.Samples = slices.DeleteFunc(table.Samples, func(s evaluation.Sample) bool { return s.Start.Hour()%12 < 7 })
	model := p.fit(t, evaluation.SetOf("turbidity", "spectrum"), trial("ridge", evaluation.Recipe{Clock: true}), trial("forest", evaluation.Recipe{Clock: true}))
	if clock := model.Tiers[0].Members[0].Inputs.TimeOfDay; clock == nil || len(clock.Unsampled) != 2 {
		t.Fatalf("the time of day enters as %+v", clock)
	}
	if a := agree(t, model, p.steps); a.inDomain < 30 || a.valid-a.inDomain < 30 {
		t.Errorf("%+v: the steps do not lie on both sides", a)
	}
}

func TestTreesOnTheClockDoNotHangOnTheCallersLastDigits(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, 300)
	model := p.fit(t, evaluation.SetOf("turbidity"), trial("forest", evaluation.Recipe{Clock: true}))
	for i, s := range p.steps {
		angle := 2 * math.Pi * float64(i+3) / 72 // steps of 20 min from 01:00, never brought back into one day
		first := len(s.given) - 7
		for k := range 3 {
			s.given[first+2*k], s.given[first+2*k+1] = math.Sincos(float64(k+1) * angle)
		}
	}
	agree(t, model, p.steps)
}
