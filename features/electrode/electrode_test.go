package electrode_test

import (
	"math"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/features/electrode"
)

var nan = math.NaN()

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > tolerance {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestNernstSlope(t *testing.T) {
	near(t, "z = 1 at 25 °C", electrode.NernstSlope(1, 25), 59.16, 0.005)
	near(t, "z = 2 at 25 °C", electrode.NernstSlope(2, 25), 29.58, 0.005)
	near(t, "z = −1 at 0 °C", electrode.NernstSlope(-1, 0), -54.20, 0.005)
}

func TestZeroValuePassesAReadingThrough(t *testing.T) {
	for _, reading := range []float64{0, -0.02, 0.1, 12.34, 1e6, nan} {
		near(t, "the reading", electrode.Calibration{}.Concentration(reading, 8, 15), reading, 0)
	}
}

func TestConcentration(t *testing.T) {
	ideal := electrode.Calibration{Millivolts: true}
	for name, c := range map[string]struct {
		calibration                       electrode.Calibration
		reading, celsius, potassium, want float64
	}{
		"a decade":            {ideal, 59.16, 25, nan, 10},
		"no temperature":      {ideal, 59.16, nan, nan, 10},
		"cold water":          {ideal, 54.20, 0, nan, 10},
		"nitrate":             {electrode.Calibration{Millivolts: true, Charge: -1}, -59.16, 25, nan, 10},
		"offset and slope":    {electrode.Calibration{Millivolts: true, Offset: -30, Slope: 50}, 70, 25, nan, 100},
		"potassium":           {electrode.Calibration{Millivolts: true, Selectivity: 0.1}, 59.16, 25, 20, 8},
		"potassium in mg/l":   {electrode.Calibration{Selectivity: 0.1}, 10, 25, 20, 8},
		"no potassium":        {electrode.Calibration{Selectivity: 0.1}, 10, 25, nan, 10},
		"an offset in mg/l":   {electrode.Calibration{Offset: 59.16}, 10, 5, nan, 1},
		"half slope in mg/l":  {electrode.Calibration{Slope: 29.58}, 3, 5, nan, 9},
		"zero in mg/l":        {electrode.Calibration{Offset: 5, Slope: 50}, 0, 5, nan, 0},
		"no reading":          {ideal, nan, 25, 5, nan},
		"an infinite reading": {ideal, math.Inf(-1), 25, 5, nan},
		"an overflow":         {ideal, 1e6, 25, 5, nan},
		"kelvin for celsius":  {ideal, 59.16, 298, 5, nan},
	} {
		near(t, name, c.calibration.Concentration(c.reading, c.celsius, c.potassium), c.want, 0.002)
	}
}

func TestValidate(t *testing.T) {
	refused(t, electrode.Calibration{Charge: 7}.Validate(), "charge is 7")
	refused(t, electrode.Calibration{Offset: nan}.Validate(), "offset")
	refused(t, electrode.Calibration{Selectivity: -0.1}.Validate(), "selectivity is -0.1")
	refused(t, electrode.Calibration{Slope: 0.95}.Validate(), "it is in mV a decade")
	refused(t, electrode.Calibration{Slope: nan}.Validate(), "it is in mV a decade")
	refused(t, electrode.Calibration{Slope: 57, Charge: -1}.Validate(), "near -59.16")
}
