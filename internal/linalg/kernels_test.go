package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func randomValues(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

// Each kernel works inside longer slices, at every alignment, and all of the
// output is compared, so that reaching beyond the ends shows.
func TestActiveKernelsMatchPortable(t *testing.T) {
	const stride = 80
	type call func(k kernels, dst, a, b []float64, n int)
	random := rand.New(rand.NewPCG(1, 2))
	for name, run := range map[string]call{
		"dot":       func(k kernels, dst, a, b []float64, n int) { dst[0] = k.dot(a[:n], b[:n]) },
		"addScaled": func(k kernels, dst, a, _ []float64, n int) { k.addScaled(dst[:n], -0.7, a[:n]) },
		"subtract":  func(k kernels, dst, a, b []float64, n int) { k.subtract(dst[:n], a[:n], b[:n]) },
		"multiply":  func(k kernels, dst, a, b []float64, n int) { k.multiply(dst[:n], a[:n], b[:n]) },
		"in place":  func(k kernels, dst, _, _ []float64, n int) { k.multiply(dst[:n], dst[:n], dst[:n]) },
		"tanh":      func(k kernels, dst, _, _ []float64, n int) { k.tanh(dst[:n]) },
		"tile":      func(k kernels, dst, a, b []float64, n int) { k.tile(dst, 7, -0.7, a, stride-1, b, stride, n) },
		"project": func(k kernels, dst, a, b []float64, n int) {
			k.project(dst[groupRows:][:n], dst[:groupRows], a, stride-1, b[:n], b[stride:][:n])
		},
	} {
		for n := range stride - 8 {
			for offset := range 4 {
				a, b := randomValues(random, 5*stride), randomValues(random, 5*stride)
				want := randomValues(random, stride)
				got := slices.Clone(want)
				run(portable, want[offset:], a[offset:], b[1:], n)
				run(active, got[offset:], a[offset:], b[1:], n)
				if !floats.EqualApprox(got, want, 1e-12) {
					t.Fatalf("%s of length %d at offset %d:\ngot  %v\nwant %v", name, n, offset, got, want)
				}
			}
		}
	}
}

func TestTanhOverItsWholeRange(t *testing.T) {
	values := []float64{0, 1e-300, -1e-9, 700, -1e308, math.Inf(1), math.Inf(-1), math.NaN()}
	for x := -25.0; x < 25; x += 0.00137 {
		values = append(values, x)
	}
	got := slices.Clone(values)
	Tanh(got)
	for i, x := range values {
		if want := math.Tanh(x); math.Abs(got[i]-want) > 1e-15 || math.IsNaN(got[i]) != math.IsNaN(want) {
			t.Fatalf("tanh(%v) = %v, want %v", x, got[i], want)
		}
	}
}
