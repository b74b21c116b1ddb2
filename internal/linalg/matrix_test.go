package linalg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomDense returns a view into a wider matrix, so that strides matter.
func randomDense(rows, cols int) *mat.Dense {
	random := rand.New(rand.NewPCG(uint64(rows), uint64(cols)))
	return mat.NewDense(rows, cols+3, randomValues(random, rows*(cols+3))).Slice(0, rows, 1, cols+1).(*mat.Dense)
}

func product(a, b mat.Matrix) *mat.Dense {
	var c mat.Dense
	c.Mul(a, b)
	return &c
}

func withBothKernels(t *testing.T, test func(t *testing.T)) {
	t.Run("active", test)
	defer func(before kernels) { active = before }(active)
	active = portable
	t.Run("portable", test)
}

func TestProductsMatchGonum(t *testing.T) {
	withBothKernels(t, func(t *testing.T) {
		for _, size := range [][3]int{{1, 1, 1}, {2, 3, 5}, {3, 4, 4}, {13, 10, 7}, {101, 99, 300}, {200, 5, 513}} {
			a, b, c := randomDense(size[0], size[2]), randomDense(size[1], size[2]), randomDense(size[0], size[1])
			want := product(a, b.T())
			want.Sub(c, want)
			if AddProduct(View(c), -1, View(a), View(b)); !mat.EqualApprox(c, want, 1e-11) {
				t.Errorf("the product of size %v is wrong", size)
			}
			want = product(a, a.T())
			byRows, byColumns := New(size[0], size[0]), New(size[0], size[0])
			AddGram(byRows, 1, View(a))
			AddColumnGram(byColumns, 1, View(a).Transposed())
			for i := range size[0] {
				lower := want.RawRowView(i)[:i+1]
				if !floats.EqualApprox(byRows.Row(i)[:i+1], lower, 1e-11) || !floats.EqualApprox(byColumns.Row(i)[:i+1], lower, 1e-11) {
					t.Fatalf("row %d of the Gram matrix of size %v is wrong", i, size)
				}
			}
		}
	})
}

func TestProjectMatchesACentredCopy(t *testing.T) {
	withBothKernels(t, func(t *testing.T) {
		for rows := 1; rows < 3*groupRows; rows++ {
			const cols = 7
			m, given := View(randomDense(rows, cols+2)).Slice(0, rows, 1, 1+cols), View(randomDense(2, cols))
			centred, scores := m.Centred(given.Row(0)), make([]float64, rows)
			wantScores, want := centred.Apply(given.Row(1)), make([]float64, cols)
			centred.Combine(want, wantScores)
			got := m.Project(scores, given.Row(0), given.Row(1))
			if !floats.EqualApprox(scores, wantScores, 1e-12) || !floats.EqualApprox(got, want, 1e-12) {
				t.Errorf("%d rows: got %v and %v, want %v and %v", rows, scores, got, wantScores, want)
			}
		}
	})
}

func TestCholeskySolves(t *testing.T) {
	withBothKernels(t, func(t *testing.T) {
		var factor Cholesky
		for _, n := range []int{1, 2, 7, 8, 9, 50, 50, 301} {
			const shift = 0.5
			a := View(product(randomDense(n, n), randomDense(n, n).T()))
			want := randomDense(1, n).RawRowView(0)
			v := a.Apply(want)
			AddScaled(v, shift, want)
			if !factor.Factorize(a, shift, 1e-12) {
				t.Fatalf("size %d is called singular", n)
			}
			if factor.Solve(v); !floats.EqualApprox(v, want, 1e-10) {
				t.Errorf("size %d: got %v, want %v", n, v, want)
			}
		}
	})
}

func TestCholeskyRefusesASingularMatrix(t *testing.T) {
	low := randomDense(20, 19)
	if new(Cholesky).Factorize(View(product(low, low.T())), 0, 1e-9) {
		t.Error("a matrix of size 20 and rank 19 was factorised")
	}
}

func TestOrthonormaliseFindsTheRank(t *testing.T) {
	const rows, rank, cols = 12, 5, 9
	a := product(randomDense(rows, rank), randomDense(rank, cols))
	basis, err := Orthonormalise(t.Context(), View(mat.DenseCopyOf(a)), slices.Repeat([]float64{1e-10}, rows))
	if err != nil || len(basis.Pivots) != rank {
		t.Fatalf("got pivots %v and error %v, want rank %d", basis.Pivots, err, rank)
	}
	rebuilt := make([]float64, cols)
	for i := range rows {
		coordinates := basis.Coordinates.Transposed().Row(i)
		basis.Vectors.Combine(rebuilt, coordinates)
		if !floats.EqualApprox(rebuilt, a.RawRowView(i), 1e-12) || !floats.EqualApprox(basis.Vectors.Apply(rebuilt), coordinates, 1e-12) {
			t.Errorf("row %d and its coordinates do not match", i)
		}
	}
}

func TestCentringAConstantLeavesZeros(t *testing.T) {
	values := slices.Repeat([]float64{0.1}, 7)
	deviations, mean := Centre(values)
	columnMean := View(mat.NewDense(7, 1, values)).ColumnMeans()[0]
	if mean != 0.1 || columnMean != 0.1 || Norm(deviations) != 0 {
		t.Errorf("got means %v and %v, and deviations %v", mean, columnMean, deviations)
	}
}

func BenchmarkGram(b *testing.B) {
	a, c := New(221, 256), New(221, 221)
	for b.Loop() {
		AddGram(c, 1, a)
	}
}

func BenchmarkCholesky(b *testing.B) {
	a := View(product(randomDense(500, 500), randomDense(500, 500).T()))
	var factor Cholesky
	for b.Loop() {
		factor.Factorize(a, 1, 0)
	}
}

func BenchmarkTanh(b *testing.B) {
	from, values := randomDense(1, 256).RawRowView(0), make([]float64, 256)
	for b.Loop() {
		copy(values, from)
		Tanh(values)
	}
}
