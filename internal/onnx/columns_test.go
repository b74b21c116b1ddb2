package onnx_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
	"github.com/softsensor/softsensor/models/sensor"
)

func TestEveryColumnAgreesWithTheStream(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, trainRows)
	for _, column := range p.plan.Columns() {
		if column.Kind != features.ColumnWavelength {
			t.Run(column.Name, func(t *testing.T) { agree(t, modelOf(p.plan, passing(column.Name)), p.steps) })
		}
	}
}

func TestBandsAgreeOnAndBetweenWavelengths(t *testing.T) {
	needRuntime(t)
	readings, _ := plantReadings(5)
	for _, nm := range []float64{200, 201, 260 - 1e-7, 260, 260 + 1e-7, 659, 660} {
		plan := plantPlan()
		plan.Bands[0].Wavelength = nm
		agree(t, modelOf(plan, passing("SAC254")), stream(t, plan, readings))
	}
}

func TestElectrodesAgree(t *testing.T) {
	needRuntime(t)
	var readings [][]float64
	for _, reading := range []float64{-0.05, 0, 0.06, 30, 5600, 5900, math.NaN()} {
		for _, temperature := range []float64{-20.01, -20, 14, 120, 120.01, 290, math.NaN()} {
			readings = append(readings, []float64{reading, temperature, 12}, []float64{reading, temperature, math.NaN()})
		}
	}
	for _, c := range []struct {
		calibration electrode.Calibration
		units       [3]string // "-": there is no such channel
	}{
		{electrode.Calibration{}, [3]string{"mg/l", "-", "-"}},
		{electrode.Calibration{}, [3]string{"mg/l", "°C", "mg/l"}},
		{electrode.Calibration{Offset: 3, Slope: 55, Selectivity: 0.07}, [3]string{"µg/l", "-", "g/l"}},
		{electrode.Calibration{Millivolts: true, Charge: -1, Offset: 100}, [3]string{"mV", "-", "-"}},
		{electrode.Calibration{Millivolts: true, Slope: 57, Selectivity: 0.1}, [3]string{"mV", "°C", "mg/l"}},
		{electrode.Calibration{Millivolts: true, Charge: 2}, [3]string{"V", "K", "-"}},
		{electrode.Calibration{Millivolts: true}, [3]string{"counts", "°F", ""}},
	} {
		t.Run(fmt.Sprint(c.units), func(t *testing.T) {
			plan, names := planOf(), []string{"reading", "temperature", "potassium"}
			for i, unit := range c.units {
				if plan.Signals = append(plan.Signals, signal(names[i], unit)); unit == "-" {
					names[i] = ""
				}
			}
			plan.Electrodes = []features.Electrode{{Name: "ion", Signal: names[0], Temperature: names[1], Potassium: names[2], Calibration: c.calibration}}
			agree(t, modelOf(plan, passing("ion")), stream(t, plan, readings))
		})
	}
}

func TestAMissingStatefulInputGivesNoEstimate(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, trainRows)
	steps := []step{p.steps[0]}
	for j, column := range p.plan.Columns() {
		if column.Kind == features.ColumnClock || column.Kind == features.ColumnHistory {
			values := slices.Replace(slices.Clone(p.steps[0].values), j, j+1, math.NaN())
			steps = append(steps, step{given: values, values: values})
		}
	}
	if a := agree(t, p.fit(t, everything, trial("forest", derived)), steps); a.invalid != 8 {
		t.Errorf("%d steps have no estimate, want 8", a.invalid)
	}
}

func TestChannelsMayHaveAnyName(t *testing.T) {
	names := []string{"Trübung (Zulauf)", "estimate", "estimate_", "_constant0", "_constant40", "a:dilution"}
	plan, row := planOf(), []float64{}
	var members []sensor.Member
	for i, name := range names {
		plan.Signals, members, row = append(plan.Signals, signal(name, "")), append(members, passing(name)), append(row, float64(i*i))
	}
	model := modelOf(plan, members...)
	if inputs := export(t, model).Inputs; inputs[0].Name != names[0] || inputs[1].Name != "estimate_" {
		t.Errorf("the inputs are %+v", inputs)
	}
	agree(t, model, []step{{given: row, values: row}})
}
