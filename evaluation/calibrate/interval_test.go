package calibrate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/softsensor/softsensor/evaluation/calibrate"
	"github.com/softsensor/softsensor/models/sensor"
)

func ExampleInterval() {
	estimates := []float64{100, 120, 140, 160, 180, 200, 220, 240, 260}
	measured := []float64{104, 111, 146, 158, 192, 197, 213, 241, 255}
	interval := calibrate.Interval(estimates, measured, 0.8)
	fmt.Println(interval.Bounds(150))
	// Output: 141 159
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.5g, want %.5g ± %.2g", what, got, want, tolerance)
	}
}

// pairs returns estimates from 20 to 400, and values that are off by noise of that size.
func pairs(random *rand.Rand, n int, size func(estimate float64) float64) (estimates, measured []float64) {
	for range n {
		estimate := 20 + 380*random.Float64()
		estimates, measured = append(estimates, estimate), append(measured, estimate+size(estimate)*random.NormFloat64())
	}
	return estimates, measured
}

func constant(float64) float64              { return 10 }
func proportional(estimate float64) float64 { return 0.08 * estimate }

func coverage(interval sensor.Interval, estimates, measured []float64) float64 {
	inside := 0.0
	for i, estimate := range estimates {
		if lower, upper := interval.Bounds(estimate); lower <= measured[i] && measured[i] <= upper {
			inside++
		}
	}
	return inside / float64(len(estimates))
}

func TestIntervalTakesTheConformalRank(t *testing.T) {
	estimates, measured := make([]float64, 19), make([]float64, 19)
	for i := range measured {
		measured[i] = float64(i + 1)
	}
	for level, want := range map[float64]float64{0.5: 10, 0.9: 18, 0.91: 19, 0.95: 19} {
		near(t, fmt.Sprint("half width at ", level), calibrate.Interval(estimates, measured, level).HalfWidth(0), want, 0)
	}
	if half := calibrate.Interval(estimates, measured, 0.99).HalfWidth(0); half <= 19 || half > 38 {
		t.Errorf("a level beyond the samples gives %v, want somewhat more than the largest error, 19", half)
	}
}

func TestIntervalCoversNewSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, size := range map[string]func(float64) float64{"constant": constant, "proportional": proportional} {
		for _, n := range []int{5, 12, 30, 200} {
			const campaigns = 400
			mean := 0.0
			for range campaigns {
				estimates, measured := pairs(random, n, size)
				interval := calibrate.Interval(estimates, measured, 0.9)
				estimates, measured = pairs(random, 100, size)
				mean += coverage(interval, estimates, measured) / campaigns
			}
			near(t, fmt.Sprintf("coverage with %d %s errors", n, name), mean, 0.9, 0.04)
		}
	}
}

func TestIntervalWidensOnlyWhereTheErrorsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	estimates, measured := pairs(random, 500, constant)
	flat := calibrate.Interval(estimates, measured, 0.9)
	near(t, "slope", flat.Slope, 0, 0)
	near(t, "half width", flat.Base, 16.45, 1.5)

	estimates, measured = pairs(random, 500, proportional)
	rising := calibrate.Interval(estimates, measured, 0.9)
	for _, estimate := range []float64{100, 380} {
		want := 1.645 * proportional(estimate)
		near(t, fmt.Sprint("half width at ", estimate), rising.HalfWidth(estimate), want, 0.2*want)
	}
}

func TestIntervalTellsHeavyTails(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	estimates, measured := pairs(random, 2000, constant)
	normal := calibrate.Interval(estimates, measured, 0.9)
	estimates, measured = pairs(random, 2000, func(float64) float64 { return 10 / math.Sqrt(random.ExpFloat64()) })
	if heavy := calibrate.Interval(estimates, measured, 0.9); normal.Degrees < 10 || heavy.Degrees > 3 {
		t.Errorf("degrees of freedom: %v for normal errors and %v for those of t with 2", normal.Degrees, heavy.Degrees)
	}
}

func TestIntervalWithoutErrorsHasNoBounds(t *testing.T) {
	interval := calibrate.Interval([]float64{math.NaN(), 1}, []float64{1, math.Inf(1)}, 0.9)
	if lower, upper := interval.Bounds(1); !math.IsNaN(lower) || !math.IsNaN(upper) {
		t.Errorf("bounds = %v, %v", lower, upper)
	}
}
