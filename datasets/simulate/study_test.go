package simulate_test

import (
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
)

const seeds = 10

var (
	standardProbes  = []string{"flow", "pH", "conductivity", "temperature"}
	turbidityProbes = []string{"turbidity", "pH", "flow"}
)

// withoutSpikes runs a campaign on several seeds, as a cleaning step would leave it.
func withoutSpikes(t *testing.T, c simulate.Campaign) []*simulate.Result {
	t.Helper()
	c.SpikesPerDay, c.TruthInterval, c.ElectrodeInterval = 0, 0, 0
	results := make([]*simulate.Result, seeds)
	for i := range results {
		c.Seed = uint64(i + 1)
		results[i] = run(t, c)
	}
	return results
}

func TestStudyHasTheShapeOfTheCampaign(t *testing.T) {
	r := run(t, simulate.Study())
	interval, regular := datasets.UsualInterval(r.SCADA.Times)
	if len(r.SCADA.Rows) != 9843 || len(r.SCADA.Channels) != 10 || len(r.EventsOf(simulate.Gap)) != 3 || interval != 3*time.Minute || !regular {
		t.Errorf("%d rows of %d channels at %v, with %d gaps", len(r.SCADA.Rows), len(r.SCADA.Channels), interval, len(r.EventsOf(simulate.Gap)))
	}
}

// The figures aimed at are those that Kern (2016) published.
func TestStudyStatistics(t *testing.T) {
	results := withoutSpikes(t, simulate.Study())
	for _, want := range []struct {
		name     string
		mean, sd float64
	}{
		{"COD", 169.2, 85.6}, {"NH4-N", 9.63, 4.1}, {"turbidity", 53.4, 31}, {"attenuation", 8, 4.47},
		{"SAC254", 32.4, 14.9}, {"SAC433", 3.19, 1.98}, {"pH", 7.4, 0.22}, {"conductivity", 412, 105},
		{"temperature", 7.6, 0.81}, {"flow", 134.3, 53.7},
	} {
		var mean, sd float64
		for _, r := range results {
			m, s := stat.MeanStdDev(column(r.SCADA, want.name), nil)
			mean, sd = mean+m/seeds, sd+s/seeds
		}
		t.Logf("%-12s mean %7.2f  SD %6.2f", want.name, mean, sd)
		within(t, "the mean of "+want.name, mean, want.mean-want.sd/4, want.mean+want.sd/4)
		within(t, "the SD of "+want.name, sd, 0.65*want.sd, 1.35*want.sd)
	}
}

func TestCheapProbesDoWorseThanSpectra(t *testing.T) {
	c := simulate.Spring()
	c.WavelengthStep = 50
	results := withoutSpikes(t, c)
	spectrum := []string{"200", "250", "300", "350", "400", "450", "550", "700"}
	median := func(target string, inputs []string) float64 {
		var scores []float64
		for _, r := range results {
			scores = append(scores, laterNMSE(t, r, target, inputs))
		}
		slices.Sort(scores)
		middle := (scores[seeds/2-1] + scores[seeds/2]) / 2
		t.Logf("%-5s NMSE %.2f from %v", target, middle, inputs)
		return middle
	}
	cod, ammonium := median("COD", spectrum), median("NH4-N", spectrum)
	within(t, "COD from the spectrum", cod, 0, 0.05)
	within(t, "COD from turbidity", median("COD", turbidityProbes), 3*cod, 0.3)
	within(t, "COD from the standard probes", median("COD", standardProbes), 5*cod, 0.9)
	within(t, "NH4-N from the spectrum", ammonium, 2*cod, 0.3)
	within(t, "NH4-N from turbidity", median("NH4-N", turbidityProbes), 2*ammonium, 0.9)
	within(t, "NH4-N from the standard probes", median("NH4-N", standardProbes), 2*ammonium, 0.9)
}

// laterNMSE fits least squares to the first 70 % of the composites, and scores the rest.
func laterNMSE(t *testing.T, r *simulate.Result, target string, inputs []string) float64 {
	t.Helper()
	logger := r.SCADA
	if logger.Index(inputs[0]) < 0 {
		logger = r.Spectra
	}
	var x, y []float64
	for _, sample := range r.Lab.Samples {
		if len(during(logger, inputs[0], sample.Period)) == 0 {
			continue
		}
		x, y = append(x, 1), append(y, sample.Results[r.Lab.Index(target)].Value)
		for _, name := range inputs {
			x = append(x, stat.Mean(during(logger, name, sample.Period), nil))
		}
	}
	width, cut := len(inputs)+1, len(y)*7/10
	var coefficients, residuals mat.VecDense
	if err := coefficients.SolveVec(mat.NewDense(cut, width, x[:cut*width]), mat.NewVecDense(cut, y[:cut])); err != nil {
		t.Fatal(err)
	}
	later := y[cut:]
	residuals.MulVec(mat.NewDense(len(later), width, x[cut*width:]), &coefficients)
	residuals.SubVec(&residuals, mat.NewVecDense(len(later), later))
	return mat.Dot(&residuals, &residuals) / float64(len(later)) / stat.PopVariance(later, nil)
}
