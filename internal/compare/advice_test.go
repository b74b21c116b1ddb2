package compare_test

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/internal/testjob"
)

func TestAdviceFollowsTheWater(t *testing.T) {
	first := spring.train(t)
	for _, test := range []struct {
		want          comparison.Advice
		cod           func(water) float64
		slope, offset evaluation.Figure
	}{
		{comparison.Keep, usualCOD, 1, 0},
		{comparison.Correct, func(w water) float64 { return 1.5*usualCOD(w) + 40 }, 1.5, 40},
		{comparison.Retrain, func(w water) float64 { return 300 - 2*w.turbidity + 2*w.flow }, 1, evaluation.Undefined()},
	} {
		t.Run(string(test.want), func(t *testing.T) {
			changed := summer
			changed.cod = test.cod
			c := compared(t, first, changed.train(t))
			s := scores(t, c)
			if transfer := forward(t, c); transfer.Advice != test.want || len(c.Warnings) > 0 {
				t.Errorf("the advice is %q (%s), with the warnings %v", transfer.Advice, transfer.Reason, c.Warnings)
			}
			if s.Quick.Samples != 8 || s.AsIs.N != 52 || s.AfterQuick.N != 52 || s.Scatter[0].Start.Before(s.Quick.Period.End) {
				t.Errorf("of 60 samples, %d are fitted and %d and %d scored", s.Quick.Samples, s.AsIs.N, s.AfterQuick.N)
			}
			near(t, "the slope", s.Quick.Slope, test.slope, 0.1)
			if test.offset.Defined() {
				near(t, "the offset", s.Quick.Offset, test.offset, 25)
				near(t, "the full correction's slope", s.Full.Slope, test.slope, 0.05)
				near(t, "the corrected error", s.AfterQuick.RMSE, labNoise, 1.5)
			}
		})
	}
}

const simulatedJob = `[[sensors]]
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
methods = ['pls']
runs = 3
select = false
extras = false
`

// labChange turns a sample's COD and NH4-N into those of a changed plant.
type labChange func(cod, ammonium float64) (float64, float64)

func unchanged(cod, ammonium float64) (float64, float64) { return cod, ammonium }

// mixed gives each target that share of the other's course, so that it relates to the probes in another way.
func mixed(share float64) labChange {
	const ratio = 17 // of their means
	return func(cod, ammonium float64) (float64, float64) {
		return (1-share)*cod + share*ratio*ammonium, (1-share)*ammonium + share*cod/ratio
	}
}

// simulatedRun trains on a simulated spring, so many weeks after the usual one.
func simulatedRun(t *testing.T, seed uint64, weeks int, change labChange) string {
	t.Helper()
	campaign := simulate.Spring()
	campaign.Seed, campaign.Start = seed, campaign.Start.AddDate(0, 0, 7*weeks)
	campaign.SpectraInterval, campaign.SCADAInterval, campaign.ElectrodeInterval = 0, 10*time.Minute, 10*time.Minute
	result, err := simulate.Run(campaign)
	must(t, err)
	for _, s := range result.Lab.Samples {
		s.Results[0].Value, s.Results[1].Value = change(s.Results[0].Value, s.Results[1].Value)
	}
	folder := t.TempDir()
	must(t, result.WriteFiles(folder))
	_, err = pipeline.Train(t.Context(), testjob.LoadIn(t, folder, simulatedJob), filepath.Join(folder, "run"), silence{})
	must(t, err)
	return filepath.Join(folder, "run")
}

func TestAdviceOverManyCampaigns(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains 100 campaigns")
	}
	const seeds, targets, leastRight = 20, 2, 0.8
	var first []string
	for seed := range uint64(seeds) {
		first = append(first, simulatedRun(t, 100+seed, 0, unchanged))
	}
	for _, test := range []struct {
		name   string
		change labChange
		want   comparison.Advice
	}{
		{"no change", unchanged, comparison.Keep},
		{"slope and offset", func(cod, ammonium float64) (float64, float64) { return 1.5*cod + 40, 1.5*ammonium + 2 }, comparison.Correct},
		{"half another relation", mixed(0.5), comparison.Retrain},
		{"another relation", mixed(1), comparison.Retrain},
	} {
		counts := map[comparison.Advice]int{}
		for seed := range uint64(seeds) {
			for _, target := range compared(t, first[seed], simulatedRun(t, 200+seed, 52, test.change)).Targets {
				counts[target.Transfers[0].Advice]++
			}
		}
		if t.Logf("%s: %v", test.name, counts); counts[test.want] < leastRight*seeds*targets {
			t.Errorf("%s: %q in only %d of %d trials", test.name, test.want, counts[test.want], seeds*targets)
		}
	}
}
