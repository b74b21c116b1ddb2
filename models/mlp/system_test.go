package mlp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
)

func randomSource(rows, inputs int) source {
	s := source{x: linalg.New(rows, inputs), y: make([]float64, rows), random: rand.New(rand.NewPCG(1, 2))}
	for i := range rows {
		for j := range inputs {
			s.x.Row(i)[j] = s.random.NormFloat64()
		}
		s.y[i] = float64(i)
	}
	s.scale = newScaling(s.x, s.y)
	return s
}

// The Jacobian for comparison comes from differences of Model.Predict.
func TestBothSystemsSolveTheDampedEquations(t *testing.T) {
	const damping = 0.3
	net := network{neurons: 4, inputs: 6}
	for _, rows := range []int{net.size() - 1, net.size(), batchRows + 45} {
		s := randomSource(rows, net.inputs-1)
		weights := make([]float64, net.size())
		for i := range weights {
			weights[i] = s.random.NormFloat64()
		}
		residuals := func(dst, weights []float64) {
			model := s.scale.model(net, weights)
			for i, y := range s.y {
				dst[i] = (y - model.Predict(s.x.Row(i))) / s.scale.targetSpread
			}
		}
		jacobian, r := mat.NewDense(rows, net.size(), nil), make([]float64, rows)
		fd.Jacobian(jacobian, residuals, weights, &fd.JacobianSettings{Formula: fd.Central})
		residuals(r, weights)
		var left mat.Dense
		var want mat.VecDense
		left.Mul(jacobian.T(), jacobian)
		left.Add(&left, mat.NewDiagDense(net.size(), slices.Repeat([]float64{damping}, net.size())))
		floats.Scale(-1, r)
		want.MulVec(jacobian.T(), mat.NewVecDense(rows, r))
		if err := want.SolveVec(&left, &want); err != nil {
			t.Fatal(err)
		}

		equations, got := newSystem(net, s.data(net, noFold)), make([]float64, net.size())
		if err := equations.linearise(t.Context(), weights, got); err != nil {
			t.Fatal(err)
		}
		if !equations.solve(got, damping) || !floats.EqualApprox(got, want.RawVector().Data, 1e-5) {
			t.Errorf("%T with %d rows:\ngot  %v\nwant %v", equations, rows, got, want.RawVector().Data)
		}
	}
}

func TestHeldOutRowsAreWholeBlocks(t *testing.T) {
	for rows, want := range map[int][]int{
		3:  {2},
		9:  {2, 7},
		60: {6, 7, 8, 21, 22, 23, 36, 37, 38, 51, 52, 53},
	} {
		s := randomSource(rows, 1)
		s.scale.targetMean, s.scale.targetSpread = 0, 1 // so that a target is its row's number
		d := s.data(network{neurons: 1, inputs: 2}, 2)
		var held []int
		for _, b := range d.held {
			for _, row := range b.y {
				held = append(held, int(row))
			}
		}
		if !slices.Equal(held, want) || d.rows != rows-len(want) {
			t.Errorf("of %d rows, %d are fitted and %v held out; want %v held out", rows, d.rows, held, want)
		}
	}
}
