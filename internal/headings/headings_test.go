package headings_test

import (
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/headings"
)

func TestSplit(t *testing.T) {
	for heading, want := range map[string][2]string{
		"Q [m³/h]": {"Q", "m³/h"}, "COD (mg O2/l)": {"COD", "mg O2/l"}, "T, °C": {"T", "°C"}, "LF / µS/cm": {"LF", "µS/cm"},
		"TSS [mg/l]300.00-0.00_1": {"TSS", "mg/l"}, "Q [l/s] inlet": {"Q inlet", "l/s"}, "pH [-]": {"pH", ""}, "'=1+1": {"=1+1", ""},
		"Geschw.(1) [m/s]": {"Geschw.(1)", "m/s"}, "COD (filtered)": {"COD (filtered)", ""}, "Flow (in)": {"Flow (in)", ""},
		"Temp, °F (S/N: 1, LBL: a)": {"Temp (S/N: 1, LBL: a)", "°F"},
		"DCO (mg(O2)/L)":            {"DCO", "mg(O2)/L"},
		"Temp[2]":                   {"Temp[2]", ""}, "Pump A": {"Pump A", ""}, "Date/Time": {"Date/Time", ""},
	} {
		if name, unit := headings.Split(heading); [2]string{name, unit} != want {
			t.Errorf("%q is %q in %q, want %q", heading, name, unit, want)
		}
	}
}

func FuzzHeadings(f *testing.F) {
	for _, seed := range []string{"Q [m³/h]1.0-2", "NIR.900 nm", "Time (UTC+1)", "[a_0]", "202,50"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, heading string) {
		name, unit := headings.Split(heading)
		headings.IsStatus(name, unit)
		headings.Offset(heading)
		channels := []datasets.Channel{{Name: name, Unit: unit}}
		headings.FindWavelengths(channels, datasets.DefaultSpectrum)
		if c := channels[0]; c.Spectrum == "" && c.Name != name || c.Spectrum != "" && (c.Wavelength < 150 || c.Wavelength > 3000) {
			t.Errorf("%q became %v", heading, c)
		}
	})
}
