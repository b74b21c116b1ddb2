package simulate_test

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
)

func truth(t *testing.T, c simulate.Campaign) *simulate.Result {
	t.Helper()
	c.SpectraInterval, c.SCADAInterval, c.ElectrodeInterval = 0, 0, 0
	return run(t, c)
}

func TestDailyAndWeeklyCycles(t *testing.T) {
	c := simulate.Spring()
	c.Length, c.RainsPerWeek, c.PeaksPerWeek, c.TruthInterval = 84*day, 0, 0, time.Hour
	water := truth(t, c).Truth
	hourly := func(name string, weekend bool) []float64 {
		sums, counts := make([]float64, 24), make([]float64, 24)
		for i, value := range column(water, name) {
			if now := water.Times[i]; (now.Weekday() == time.Saturday || now.Weekday() == time.Sunday) == weekend {
				sums[now.Hour()] += value
				counts[now.Hour()]++
			}
		}
		return floats.DivTo(sums, sums, counts)
	}
	ammonium, cod := hourly("NH4-N", false), hourly("COD", false)
	within(t, "the hour of the ammonium peak", float64(floats.MaxIdx(ammonium)), 7, 8)
	within(t, "that hour at the weekend", float64(floats.MaxIdx(hourly("NH4-N", true))), 9, 10)
	within(t, "ammonium at 16:00 over its peak", ammonium[16]/floats.Max(ammonium), 0.4, 0.6)
	within(t, "COD at 16:00 over its peak", cod[16]/floats.Max(cod), 0.75, 0.95)
	within(t, "COD at 04:00 over its peak", cod[4]/floats.Max(cod), 0.05, 0.25)
}

func TestRainFlushesThenDilutesAndCools(t *testing.T) {
	c := faultless()
	c.RainsPerWeek, c.RainDepth = 0.5, 20
	wet := truth(t, c)
	c.RainsPerWeek = 0
	dry, rain := truth(t, c).Truth, wet.EventsOf(simulate.Rain)[0]
	load := func(water *datasets.Readings, t time.Time) float64 {
		return at(water, "flow", t) * at(water, "particulate COD", t)
	}
	ratio := func(name string, t time.Time) float64 { return at(wet.Truth, name, t) / at(dry, name, t) }
	early, late := rain.Start.Add(rain.Duration()*4/10), rain.Start.Add(rain.Duration()*8/10)
	within(t, "the load of solids early in the rain, over the dry one", load(wet.Truth, early)/load(dry, early), 2, math.Inf(1))
	within(t, "late flow", ratio("flow", late), 2, 6)
	within(t, "late ammonium", ratio("NH4-N", late), 0.1, 0.5)
	within(t, "late conductivity", ratio("conductivity", late), 0.2, 0.6)
	within(t, "late temperature", ratio("temperature", late), 0.5, 0.9)

	const litresPerMillimetre = 62e4
	within(t, "runoff over rain", 60*floats.Sum(column(wet.Truth, "runoff"))/(rain.Size*litresPerMillimetre), 0.999, 1.001)
}

func TestAPeakCarriesItsLoad(t *testing.T) {
	c := faultless()
	c.RainsPerWeek = 0
	with := truth(t, c)
	c.PeaksPerWeek = 0
	without, peak := truth(t, c).Truth, with.EventsOf(simulate.Peak)[0]
	extra := during(with.Truth, "COD", peak.Period)
	floats.Sub(extra, during(without, "COD", peak.Period))
	within(t, "the extra COD in kg", floats.Dot(extra, during(without, "flow", peak.Period))*60/1e6, 0.999*peak.Size, 1.001*peak.Size)
}

func TestLoadGrowth(t *testing.T) {
	c := faultless()
	steady := column(truth(t, c).Truth, "NH4-N")
	c.LoadGrowth = 0.5
	ratios := column(truth(t, c).Truth, "NH4-N")
	floats.Div(ratios, steady)
	within(t, "the first ratio", ratios[0], 0.999, 1.001)
	within(t, "the last ratio", ratios[len(ratios)-1], 1.499, 1.501)
}

func TestSolubleAndParticulateCODVaryApart(t *testing.T) {
	water := truth(t, simulate.Spring()).Truth
	soluble, particulate := column(water, "soluble COD"), column(water, "particulate COD")
	within(t, "their correlation", stat.Correlation(soluble, particulate, nil), 0.3, 0.85)
	floats.Add(soluble, particulate)
	within(t, "the distance of their sum from COD", floats.Distance(soluble, column(water, "COD"), math.Inf(1)), 0, 1e-8)
}

func TestSummerIsWarmerDrierAndStronger(t *testing.T) {
	spring, summer := truth(t, simulate.Spring()).Truth, truth(t, simulate.Summer()).Truth
	for name, limits := range map[string][2]float64{"temperature": {1.8, 2.4}, "flow": {0.5, 0.8}, "COD": {1.2, 1.7}, "NH4-N": {1.2, 1.7}} {
		within(t, name+" in summer over spring", stat.Mean(column(summer, name), nil)/stat.Mean(column(spring, name), nil), limits[0], limits[1])
	}
}
