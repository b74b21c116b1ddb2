package onnx

import (
	"cmp"
	"math"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
	"github.com/softsensor/softsensor/internal/units"
)

// The temperatures of package electrode, in °C and K.
const (
	minCelsius, maxCelsius = -20.0, 120.0
	referenceCelsius       = 25.0
	zeroCelsius            = 273.15
)

// electrode follows electrode.Calibration.Concentration. The result is missing
// where any of the electrode's channels is.
func (f *frame) electrode(e features.Electrode) (value, error) {
	c, unit := e.Calibration, "mg/l"
	if c.Millivolts {
		unit = "mV"
	}
	reading, readingErr := f.converted(e.Signal, unit)
	celsius, celsiusErr := f.converted(e.Temperature, "°C")
	potassium, potassiumErr := f.converted(e.Potassium, "mg/l")
	if err := cmp.Or(readingErr, celsiusErr, potassiumErr); err != nil {
		return "", err
	}
	concentration := f.apparent(c, reading, celsius)
	if potassium != "" {
		concentration = f.sub(concentration, f.times(potassium, c.Selectivity))
	}
	if celsius != "" {
		concentration = f.onlyIf(f.finite(celsius), concentration)
	}
	return f.onlyIf(f.within(concentration, -largestReading, largestReading), concentration), nil
}

// apparent returns the concentration before the correction for potassium. Celsius may be empty.
func (g *graph) apparent(c electrode.Calibration, reading, celsius value) value {
	ideal := electrode.NernstSlope(cmp.Or(c.Charge, 1), referenceCelsius)
	slope := cmp.Or(c.Slope, ideal)
	if !c.Millivolts {
		size := g.times(g.op("Pow", g.op("Abs", reading), g.row(ideal/slope)), math.Pow(10, -c.Offset/slope))
		return g.op("Where", g.op("Less", reading, g.row(0)), g.op("Neg", size), size)
	}
	warmSlope := g.row(slope)
	if celsius != "" {
		celsius = g.onlyIf(g.within(celsius, minCelsius, maxCelsius), celsius)
		warmSlope = g.times(g.over(g.add(celsius, g.row(zeroCelsius)), referenceCelsius+zeroCelsius), slope)
	}
	return g.op("Pow", g.row(10), g.div(g.sub(reading, g.row(c.Offset)), warmSlope))
}

// converted returns a channel in a unit, or nothing for no name. A unit that is not known counts as the wanted one.
func (f *frame) converted(name, unit string) (value, error) {
	if name == "" {
		return "", nil
	}
	x, from := f.signal(name), f.plan.Signals[f.plan.Index(name)].Unit
	if units.Quantity(from) == units.Unknown {
		return x, nil
	}
	scale, offset, err := units.Convert(from, unit)
	return f.add(f.times(x, scale), f.row(offset)), err
}
