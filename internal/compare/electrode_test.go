package compare_test

import (
	"math"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/testjob"
)

// withElectrode returns the plant with an ammonium electrode in place of the turbidity
// probe. It logs that reading, under that header, of an ammonium that is a tenth of the turbidity.
func (p plant) withElectrode(table, header string, reading func(ammonium, potassium float64) float64) plant {
	job := twoLoggers + labSheet + codTarget + "[inputs]\nboth = ['ammonium', 'flow']\n" + strings.Replace(quick, "features = 'plain'\n", "", 1) +
		"[channels.ammonium]\ncolumn = 'ISE'\n" + table
	return p.with(job, func(p plant) testjob.Files {
		return testjob.Files{"optics.csv": p.logger(header, 1, func(w water) []float64 {
			potassium := 20 + 10*math.Sin(w.hour)
			return []float64{reading(w.turbidity/10, potassium), potassium}
		})}
	})
}

func millivolts(offset float64) func(ammonium, _ float64) float64 {
	return func(ammonium, _ float64) float64 { return offset + 59.16*math.Log10(ammonium) }
}

func TestElectrodeKeepsItsOwnCalibration(t *testing.T) {
	const inMillivolts = "ISE [mV],K [mg/l]"
	first := spring.withElectrode("electrode = { offset = 100 }\n", inMillivolts, millivolts(100)).train(t)
	for name, test := range map[string]struct {
		other plant
		note  string
	}{
		"another offset": {summer.withElectrode("electrode = { offset = 160 }\n", inMillivolts, millivolts(160)), "has the calibration of summer"},
		"in mg/l, with potassium": {
			summer.withElectrode("electrode = { selectivity = 0.2 }\n", "ISE [mg/l],K [mg/l]", func(ammonium, potassium float64) float64 { return ammonium + 0.2*potassium }),
			"has the calibration of summer",
		},
		"no calibration": {summer.withElectrode("", inMillivolts, millivolts(100)), "the model's calibration is used"},
	} {
		t.Run(name, func(t *testing.T) {
			c := compared(t, first, test.other.train(t))
			s := scores(t, c)
			near(t, "the error", s.AsIs.RMSE, labNoise, 1.5)
			near(t, "the share out of domain", s.OutOfDomain, 0, 0.1)
			contains(t, strings.Join(forward(t, c).Notes, " "), test.note)
		})
	}
}

func TestElectrodeDoesWithoutTheModelsPotassium(t *testing.T) {
	first := spring.withElectrode("electrode = { selectivity = 0.2 }\n", "ISE [mg/l],K [mg/l]", func(ammonium, potassium float64) float64 { return ammonium + 0.2*potassium })
	other := summer.withElectrode("electrode = { offset = 160 }\n", "ISE [mV],other", millivolts(160))
	near(t, "the error", scores(t, compared(t, first.train(t), other.train(t))).AsIs.RMSE, labNoise, 1.5)
}
