package loggers

import (
	"testing"

	"github.com/softsensor/softsensor/features"
)

func TestAStatedUnitForASignalWithoutOne(t *testing.T) {
	flow := features.Signal{Name: "Q", Role: features.RoleFlow}
	for _, c := range []struct {
		signal           features.Signal
		unit             string
		doubted, refused bool
	}{
		{features.Signal{Name: "pH"}, "", false, false},
		{features.Signal{Name: "pH"}, "-", false, false},
		{features.Signal{Name: "pH"}, "pH", false, false},
		{features.Signal{Name: "pH"}, "mV", false, true},
		{features.Signal{Name: "inlet_ph"}, "mA", false, true},
		{features.Signal{Name: "pH", Unit: "mV"}, "V", false, false},
		{features.Signal{Name: "phosphate"}, "mg/l", true, false},
		{features.Signal{Name: "T", Role: features.RoleTemperature}, "mV", false, true},
		{flow, "l/s", true, false},
		{flow, "buckets", true, false},
		{flow, "mg/l", false, true},
	} {
		if doubt, err := CheckUnit(c.signal, c.unit); (doubt != "") != c.doubted || (err != nil) != c.refused {
			t.Errorf("%s in %q: %q, %v", c.signal.Name, c.unit, doubt, err)
		}
	}
}
