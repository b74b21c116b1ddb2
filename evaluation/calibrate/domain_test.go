package calibrate_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	turbidity = iota
	solids
	acidity
	fixed
	clock
	history
	firstWavelength
	wavelengths = 100
)

func domainColumns() (columns []features.Column, all []int) {
	columns = []features.Column{
		{Name: "turbidity", Kind: features.ColumnReading}, {Name: "solids", Kind: features.ColumnReading}, {Name: "pH", Kind: features.ColumnReading},
		{Name: "fixed", Kind: features.ColumnReading}, {Name: "clock", Kind: features.ColumnClock}, {Name: "history", Kind: features.ColumnHistory},
	}
	for i := range wavelengths {
		columns = append(columns, features.Column{Name: datasets.WavelengthChannel("spectrum", float64(200+i)).Name, Kind: features.ColumnWavelength, Source: "spectrum"})
	}
	for j := range columns {
		all = append(all, j)
	}
	return columns, all
}

// water returns a row for a load in standard deviations. Solids follow turbidity, and so does the spectrum.
func water(random *rand.Rand, load, noise float64) []float64 {
	row := []float64{60 + 20*(load+noise*random.NormFloat64()), 200 + 50*(load+noise*random.NormFloat64()), 7.4 + 0.2*random.NormFloat64(), 7.1, random.Float64(), load}
	colour := random.NormFloat64()
	for i := range wavelengths {
		row = append(row, 50+10*(load+colour*math.Exp(-float64(i)/30)+noise*random.NormFloat64()))
	}
	return row
}

// fitted returns the domain of rows that are means, with hardly any noise.
func fitted(t *testing.T, random *rand.Rand, n int) *sensor.DomainCheck {
	t.Helper()
	columns, all := domainColumns()
	rows := [][]float64{slices.Repeat([]float64{math.NaN()}, len(columns))}
	for range n {
		rows = append(rows, water(random, random.NormFloat64(), 0.02))
	}
	check, err := calibrate.Domain(columns, all, rows).Bind(columns)
	if err != nil {
		t.Fatal(err)
	}
	return check
}

func TestOrdinaryStepsAreRarelyOutsideTheDomainOfMeans(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for _, n := range []int{12, 40, 1000} {
		const campaigns, steps = 10, 300
		outside := 0.0
		for range campaigns {
			check := fitted(t, random, n)
			for range steps {
				if !check.Inside(water(random, 1.2*random.NormFloat64(), 0.12)) {
					outside++
				}
			}
		}
		near(t, "the share outside", outside/campaigns/steps, 0, 0.01)
	}
}

func TestTheDomainTellsExtremesAndNewPatterns(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	check := fitted(t, random, 200)
	for name, c := range map[string]struct {
		change func(row []float64)
		inside bool
	}{
		"a high load":                    {func(row []float64) { copy(row, water(random, 3, 0.02)) }, true},
		"an extreme load":                {func(row []float64) { copy(row, water(random, 8, 0.02)) }, false},
		"acid":                           {func(row []float64) { row[acidity] = 5.5 }, false},
		"two usual values that conflict": {func(row []float64) { row[turbidity], row[solids] = 80, 150 }, false},
		"a dye":                          {func(row []float64) { copy(row[firstWavelength+60:], slices.Repeat([]float64{70}, 15)) }, false},
		"clock, history and a constant":  {func(row []float64) { row[clock], row[history], row[fixed] = 100, 100, 7.2 }, true},
	} {
		row := water(random, 0, 0.02)
		if c.change(row); check.Inside(row) != c.inside {
			t2, q := check.Distances(row)
			t.Errorf("%s: inside is not %v; T² %.3g, Q %.3g", name, c.inside, t2, q)
		}
	}
}

func TestAFewFaultyRowsDoNotWidenTheDomain(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 18))
	columns, _ := domainColumns()
	var rows [][]float64
	for range 2000 {
		rows = append(rows, water(random, random.NormFloat64(), 0.02))
	}
	for _, row := range rows[:5] {
		row[acidity] = 4
	}
	check, err := calibrate.Domain(columns, []int{turbidity, acidity}, rows).Bind(columns)
	if err != nil {
		t.Fatal(err)
	}
	for pH, inside := range map[float64]bool{7: true, 5: false} {
		row := water(random, 0, 0.02)
		if row[acidity] = pH; check.Inside(row) != inside {
			t.Errorf("pH %g: inside is not %v", pH, inside)
		}
	}
}

func TestNoDomainWithoutReadingsThatVary(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 16))
	columns, all := domainColumns()
	var rows [][]float64
	for range 30 {
		rows = append(rows, water(random, random.NormFloat64(), 0.02))
	}
	if calibrate.Domain(columns, []int{fixed, clock, history}, rows) != nil || calibrate.Domain(columns, all, rows[:4]) != nil {
		t.Error("got a domain")
	}
}
