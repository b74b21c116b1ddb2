package names_test

import (
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/names"
)

func TestRecognise(t *testing.T) {
	for want, channels := range map[names.Quantity][]datasets.Channel{
		names.COD:          {{Name: "COD"}, {Name: "CSB ges."}, {Name: "DCO", Unit: "mg/l"}, {Name: "CZV influent"}, {Name: "DQO-E"}, {Name: "CODeq"}},
		names.Ammonium:     {{Name: "NH4-N"}, {Name: "N-NH₄"}, {Name: "NNH4"}, {Name: "lab_nh4_mg_l"}, {Name: "Azote ammoniacal"}, {Name: "Ammonium", Unit: "mV"}},
		names.OtherLab:     {{Name: "CODfeq"}, {Name: "CSB filtriert"}, {Name: "BSB5"}, {Name: "NO3-N"}},
		names.Carbon:       {{Name: "DOC"}, {Name: "lab_toc_mg_l"}},
		names.Probe:        {{Name: "pH"}, {Name: "Trübung"}, {Name: "Conductivité"}},
		names.Flow:         {{Name: "Débit"}, {Name: "Q-E"}, {Name: "Durchfluß"}, {Name: "FI101", Unit: "m³/h"}},
		names.Temperature:  {{Name: "Temp."}, {Name: "T", Unit: "°C"}, {Name: "Wassertemperatur"}},
		names.Potassium:    {{Name: "K", Unit: "ppm"}, {Name: "Kalium"}},
		names.Housekeeping: {{Name: "#"}, {Name: "RECORD"}, {Name: "BattV"}, {Name: "SerialNumber"}},
		names.Unknown:      {{Name: "code"}, {Name: "K", Unit: "µS/cm"}},
	} {
		for _, channel := range channels {
			if got := names.Recognise(channel); got != want {
				t.Errorf("%s [%s] is %q, want %q", channel.Name, channel.Unit, got, want)
			}
		}
	}
}

func TestNearestIgnoresCase(t *testing.T) {
	if got := names.Nearest("PH", []string{"K", "pH", "flow"}); got != "pH" {
		t.Errorf("got %q", got)
	}
}
