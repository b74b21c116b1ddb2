package evaluation

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models/sensor"
)

func near(t *testing.T, name string, got Figure, want float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Errorf("%s = %v, want %v", name, float64(got), want)
	}
}

func TestErrorsOfKnownValues(t *testing.T) {
	e := ErrorsOf([]float64{1, 2, 3, 6, 9}, []float64{2, 2, 1, 9, math.NaN()})
	if e.N != 4 {
		t.Errorf("N = %d, want the 4 complete pairs", e.N)
	}
	near(t, "RMSE", e.RMSE, math.Sqrt(3.5))
	near(t, "MAE", e.MAE, 1.5)
	near(t, "bias", e.Bias, 0.5)
	near(t, "NMSE", e.NMSE, 1)
	near(t, "R²", e.R2, 0)
	near(t, "relative RMSE", e.Relative, math.Sqrt(3.5)/3)
}

func TestUndefinedFiguresAreNull(t *testing.T) {
	for _, measured := range [][]float64{{5}, {0.1, 0.1, 0.1}} {
		e := ErrorsOf(measured, slices.Repeat([]float64{4}, len(measured)))
		text, err := json.Marshal(e.R2)
		var back Figure
		if err != nil || string(text) != "null" || json.Unmarshal(text, &back) != nil || back.Defined() || e.R2.String() != "–" {
			t.Errorf("R² of %v is written as %s and %q (%v)", measured, text, e.R2, err)
		}
	}
}

func TestFigureString(t *testing.T) {
	for value, want := range map[Figure]string{0: "0", 0.012345: "0.0123", 9.999: "10.0", -12.34: "-12.3", 1234.5: "1234", 1e-7: "1e-07"} {
		if got := value.String(); got != want {
			t.Errorf("%v is written %q, want %q", float64(value), got, want)
		}
	}
}

func TestInstantsAreAveragedOverTwoHours(t *testing.T) {
	var periods []datasets.Period
	var measured, estimates []float64
	for i := range 13 { // three whole windows, and a stub that is left out
		at := time.Date(2024, 1, 1, 0, 30*i, 0, 0, time.UTC)
		periods = append(periods, datasets.Period{Start: at, End: at})
		measured = append(measured, float64(10*(i/4)))
		estimates = append(estimates, measured[i]+1+float64(10*(i%2)-5))
	}
	e := CompositeErrors(periods, measured, estimates)
	if e.N != 3 {
		t.Errorf("%d composites, want 3", e.N)
	}
	near(t, "RMSE", e.RMSE, 1)
	near(t, "NMSE", e.NMSE, 3.0/200)
}

func TestNMCROfThePublishedDiagonal(t *testing.T) {
	counts := make([][]int, 5)
	for i, right := range []int{988, 928, 944, 922, 948} {
		counts[i] = make([]int, 5)
		counts[i][i], counts[i][(i+1)%5] = right*(i+1), (1000-right)*(i+1)
	}
	near(t, "NMCR", scoreConfusion(counts).NMCR, 5.4)
}

func TestConfusionSkipsAbsentClassesAndTellsMildFromSevere(t *testing.T) {
	c := ConfusionOf(sensor.Classes{10, 20, 30}, []float64{5, 5, 10, 10}, []float64{9, 10, 19, 35})
	near(t, "MCR", c.MCR, 50)
	near(t, "NMCR", c.NMCR, 50)
	near(t, "mild", c.Mild, 25)
	near(t, "severe", c.Severe, 25)
	near(t, "precision of class 1", c.PerClass[1].Precision, 0.5)
	if c.PerClass[2].Recall.Defined() {
		t.Error("an absent class has a recall")
	}
}

func TestQuintilesAreRoundAndFillEveryClass(t *testing.T) {
	values := make([]float64, 1000)
	for i := range values {
		values[i] = 3.3 + 0.497*float64(i)
	}
	if got := Quintiles(values); !slices.Equal(got, sensor.Classes{100, 200, 300, 400}) {
		t.Errorf("edges %v", got)
	}
	if got := Quintiles([]float64{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7}); !slices.Equal(got, sensor.Classes{7}) {
		t.Errorf("edges of tied values %v", got)
	}
}

func TestPairedIntervalAllowsForOverlap(t *testing.T) {
	split := &Split{Train: make([]int, 7), Validate: make([]int, 3)}
	d := Paired([]Figure{3, 5, 4, 8}, []Figure{2, 2, 3, 5}, slices.Repeat([]*Split{split}, 4), 10)
	standardError := math.Sqrt(4.0 / 3 * (1.0/4 + 3.0/7))
	near(t, "mean", d.Mean, 2)
	near(t, "standard error", d.StandardError, standardError)
	near(t, "upper", d.Upper, 2+3.182446305284263*standardError)
}

func TestResidualChecksTellNoiseFromMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	white, slow := make([]float64, 2000), make([]float64, 2000)
	for i := 1; i < len(white); i++ {
		white[i] = random.NormFloat64()
		slow[i] = 0.8*slow[i-1] + white[i]
	}
	if c := CheckResiduals(white); c.Portmanteau < 0.05 || c.Runs < 0.05 || c.PeriodogramDistance > c.PeriodogramLimit {
		t.Errorf("white noise fails: %v %v %v", c.Portmanteau, c.Runs, c.PeriodogramDistance)
	}
	c := CheckResiduals(slow)
	if c.Portmanteau > 1e-6 || c.Runs > 1e-6 || c.PeriodogramDistance < c.PeriodogramLimit || math.Abs(float64(c.Autocorrelation[0])-0.8) > 0.04 {
		t.Errorf("AR(1) passes: %v %v %v %v", c.Portmanteau, c.Runs, c.PeriodogramDistance, c.Autocorrelation[0])
	}
}
