package units_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/units"
)

func Example() {
	scale, offset, err := units.Convert("l/s", "m³/h")
	fmt.Println(100*scale+offset, err)
	fmt.Println(units.Quantity("uS/cm"))
	_, _, err = units.Convert("mg/l", "FNU")
	fmt.Println(err)
	// Output:
	// 360 <nil>
	// conductivity
	// cannot convert "mg/l" to "FNU"
}

func TestSpellingsOfOneUnitChangeNothing(t *testing.T) {
	for _, pair := range [][2]string{
		{"uS/cm", "µS/cm"}, {"μS/cm", "µS cm-1"}, {"m3/h", "m³/h"}, {"m^3/hr", "m3 h-1"}, {"ppm", "mg/L"},
		{"g/m³", "mg/l"}, {"g m-3", "mg·L⁻¹"}, {"Deg C", "°C"}, {"C", "℃"}, {"Volts", "V"}, {"1/m", "Abs/m"},
		{"m⁻¹", "1/m"}, {"mg N/l", "mg/l"}, {"mg/L as N", "mgN/l"}, {"", "l/s"}, {"l/s", "-"}, {"RFU", "rfu"},
	} {
		if scale, offset, err := units.Convert(pair[0], pair[1]); scale != 1 || offset != 0 || err != nil {
			t.Errorf("%q to %q: %v, %v, %v", pair[0], pair[1], scale, offset, err)
		}
	}
}

func TestConvert(t *testing.T) {
	for _, c := range []struct {
		from, to    string
		value, want float64
	}{
		{"m³/h", "l/s", 360, 100}, {"m3/d", "l/s", 8640, 100}, {"ML/d", "m3/d", 2, 2000}, {"ml/min", "l/h", 1000, 60},
		{"MGD", "m3/d", 1, 3785.411784}, {"cfs", "l/s", 1, 28.316846592},
		{"mS/cm", "µS/cm", 1.2, 1200}, {"mS/m", "uS/cm", 50, 500}, {"S/m", "mS/cm", 1, 10},
		{"g/l", "mg/l", 0.25, 250}, {"µg/l", "ppm", 500, 0.5}, {"kg/m3", "mg/l", 1, 1000},
		{"°F", "°C", 212, 100}, {"°C", "°F", -40, -40}, {"K", "°C", 283.15, 10}, {"°F", "K", 32, 273.15},
		{"V", "mV", 0.059, 59}, {"1/cm", "1/m", 0.3, 30}, {"h", "s", 2, 7200}, {"cm", "m", 150, 1.5},
	} {
		scale, offset, err := units.Convert(c.from, c.to)
		if got := c.value*scale + offset; err != nil || math.Abs(got-c.want) > 1e-12*math.Abs(c.want) {
			t.Errorf("%v %s is %v %s (%v), want %v", c.value, c.from, got, c.to, err, c.want)
		}
	}
}

func TestRefusalNamesBothUnits(t *testing.T) {
	for _, pair := range [][2]string{
		{"l/s", "mg/l"}, {"RFU", "QSU"}, {"NTU", "FNU"}, {"mg N/l", "mg NH4/l"}, {"mmol/l", "mg/l"}, {"mV", "mg/l"},
	} {
		_, _, err := units.Convert(pair[0], pair[1])
		if err == nil || !strings.Contains(err.Error(), pair[0]) || !strings.Contains(err.Error(), pair[1]) {
			t.Errorf("%q to %q: %v", pair[0], pair[1], err)
		}
	}
}

func TestQuantity(t *testing.T) {
	for unit, want := range map[string]units.Kind{
		"m³/d": units.Flow, "mg O2/l": units.Concentration, "mS/cm": units.Conductivity, "deg C": units.Temperature,
		"mV": units.Voltage, "m/s": units.Velocity, "kg/d": units.Load, "pH": units.Acidity,
		"": units.Unknown, "inlet": units.Unknown, "a/b": units.Unknown,
	} {
		if got := units.Quantity(unit); got != want {
			t.Errorf("%q measures %q, want %q", unit, got, want)
		}
	}
}
