package pipeline_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/internal/testjob"
	"github.com/softsensor/softsensor/reports/results"
)

const simulatedJob = `
timezone = 'Europe/Berlin'
[[sensors]]
files = ['scada.csv']
[[sensors]]
files = ['electrodes.csv']
[lab]
files = ['lab.csv']
[[targets]]
name = 'COD'
[[targets]]
name = 'NH4-N'
[train]
methods = ['pls', 'blend']
runs = 20
extras = false
`

// withNoise adds channels that wander as probes do, and say nothing about the water.
func withNoise(r *datasets.Readings, seed uint64, names ...string) {
	random := rand.New(rand.NewPCG(seed, 0))
	for _, name := range names {
		r.Channels = append(r.Channels, datasets.Channel{Name: name})
		level := 0.0
		for i, row := range r.Rows {
			level = 0.95*level + random.NormFloat64()
			r.Rows[i] = append(slices.Clip(row), 50+level)
		}
	}
}

func TestAccuracyOfIntervalsAndEliminationOverManyCampaigns(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains 20 campaigns")
	}
	const campaigns = 20
	informative := map[string]string{"COD": "turbidity", "NH4-N": "ammonium"}
	coverage, kept, noisy := map[string][]float64{}, 0, 0
	for seed := range uint64(campaigns) {
		campaign := []simulate.Campaign{simulate.Spring(), simulate.Summer()}[seed%2]
		campaign.Seed, campaign.SpectraInterval, campaign.SCADAInterval, campaign.ElectrodeInterval = 100+seed, 0, 10*time.Minute, 10*time.Minute
		result, err := simulate.Run(campaign)
		if err != nil {
			t.Fatal(err)
		}
		withNoise(result.SCADA, seed, "noiseA", "noiseB")
		folder := t.TempDir()
		if err := result.WriteFiles(folder); err != nil {
			t.Fatal(err)
		}
		run, _ := train(t, testjob.LoadIn(t, folder, simulatedJob))
		for _, target := range run.Targets {
			if warned(target.Warnings, results.WarnClockShift, "") {
				t.Errorf("seed %d: %v", seed, target.Warnings)
			}
			coverage[target.Name] = append(coverage[target.Name], float64(target.Trust.Coverage))
			for _, input := range target.Selection.Set.Names() {
				switch input {
				case informative[target.Name]:
					kept++
				case "noiseA", "noiseB":
					noisy++
				}
			}
		}
	}
	for name, shares := range coverage {
		mean := stat.Mean(shares, nil)
		if t.Logf("%s: the 90 %% interval covers %.3f on average, from %.2f to %.2f", name, mean, slices.Min(shares), slices.Max(shares)); mean < 0.85 || mean > 0.95 {
			t.Errorf("%s: coverage %.3f", name, mean)
		}
	}
	if t.Logf("the main input was kept %d of %d times, and noise %d of %d times", kept, 2*campaigns, noisy, 4*campaigns); kept < 2*campaigns || noisy > 4*campaigns/20 {
		t.Error("elimination lost an informative input or kept noise")
	}
}
