package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// These tests hold the version that the processor runs, and the portable one, to
// the definitions or to each other.

func normals[T float32 | float64](random *rand.Rand, n int, spread float64) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = T(spread * random.NormFloat64())
	}
	return values
}

func squaredDistance[T float32 | float64](a, b []T) (sum float64) {
	for j := range a {
		d := float64(a[j]) - float64(b[j])
		sum += d * d
	}
	return sum
}

func TestGaussRow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, dims := range []int{1, 2, 9, 250} {
		for _, spread := range []float64{0.01, 1, 4, 1e4} {
			const n = 3*Block - 5
			values := normals[float32](random, n*dims, spread/math.Sqrt(float64(dims)))
			point := func(i int) []float32 { return values[i*dims:][:dims] }
			points, got, portable := Pack(n, dims, point), make([]float32, Padded(n)), make([]float32, Padded(n))
			GaussRow(got[:Block], points, 0, point(7))
			GaussRow(got[Block:], points, Block, point(7))
			gaussRowPortable(portable, points.data, point(7))
			for i := range n {
				d := min(squaredDistance(point(i), point(7)), singleLimit)
				want := math.Exp2(-d)
				for _, v := range []float32{got[i], portable[i]} {
					if !(math.Abs(float64(v)/want-1) <= 1.5e-7+1e-6*d) || i == 7 && v != 1 {
						t.Fatalf("%d dims, spread %v: value %d is %v, want %v", dims, spread, i, v, want)
					}
				}
			}
		}
	}
}

func TestGaussSum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, dims := range []int{1, 2, 9, 250} {
		for _, gamma := range []float64{1e-9, 0.01, 1, 30, 1e12} {
			const n = 3 * Block
			values, x, weights := normals[float64](random, n*dims, 1), normals[float64](random, dims, 1), normals[float64](random, n, 1)
			point := func(i int) []float64 { return values[i*dims:][:dims] }
			points := Pack(n, dims, point)
			var want, size float64
			for i := Block; i < n; i++ {
				term := weights[i] * math.Exp(-gamma*squaredDistance(point(i), x))
				want, size = want+term, size+math.Abs(term)
			}
			for _, got := range []float64{
				GaussSum(weights[Block:], points, Block, x, gamma),
				gaussSumPortable(weights[Block:], points.data[Block*dims:], x, gamma),
			} {
				if !(math.Abs(got-want) <= 1e-12*size+1e-140) {
					t.Errorf("%d dims, gamma %v: got %v, want %v", dims, gamma, got, want)
				}
			}
		}
	}
}

func TestGaussSumOfRowsThatAreNotFinite(t *testing.T) {
	points, weights := Pack(1, 1, func(int) []float64 { return []float64{2} }), slices.Repeat([]float64{1}, Block)
	if got := GaussSum(weights, points, 0, []float64{math.NaN()}, 1); !math.IsNaN(got) {
		t.Errorf("NaN gives %v", got)
	}
	if got := GaussSum(weights, points, 0, []float64{1e300}, 1); !(got >= 0 && got < 1e-140) {
		t.Errorf("an overflow gives %v", got)
	}
}

// eighths have exact sums and products, and many ties. That share of them is replaced by other.
func eighths(random *rand.Rand, n int, share, other float64) []float32 {
	values := make([]float32, n)
	for i := range values {
		if values[i] = float32(random.IntN(9)) / 8; random.Float64() < share {
			values[i] = float32(other)
		}
	}
	return values
}

func TestSMOLoopsMatchThePortableOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for trial := range 300 {
		n, bound := Block*(1+trial%4), []float64{0, 0.5, 0.97, 1}[trial/4%4]
		r, a, b := eighths(random, n, 0, 0), eighths(random, n, 0, 0), eighths(random, n, 0, 0)
		up, down := eighths(random, n, bound, math.Inf(-1)), eighths(random, n, bound, math.Inf(1))
		wantR := slices.Clone(r)
		wantI, wantTop := stepAndTopPortable(wantR, 0.75, a, b, up)
		if i, top := Step(r, 0.75, a, b, up); i != wantI || top != wantTop || !slices.Equal(r, wantR) {
			t.Fatalf("Step gives %d and %v, want %d and %v, or other residuals", i, top, wantI, wantTop)
		}
		wantJ, wantGap := partnerPortable(r, 0.5, down, a)
		if j, gap := Partner(r, 0.5, down, a); j != wantJ || gap != wantGap {
			t.Fatalf("Partner gives %d and %v, want %d and %v", j, gap, wantJ, wantGap)
		}
		sums := normals[float64](random, n, 1)
		wantSums := slices.Clone(sums)
		addScaledPortable(wantSums, -2.5, a)
		if AddScaled(sums, -2.5, a); !slices.Equal(sums, wantSums) {
			t.Fatalf("AddScaled gives %v, want %v", sums, wantSums)
		}
	}
}
