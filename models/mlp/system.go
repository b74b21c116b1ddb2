package mlp

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/internal/linalg"
)

// system is the network made linear about some weights.
type system interface {
	// linearise moves the system to these weights, and adds Jᵀ·residuals to gradient.
	linearise(ctx context.Context, weights, gradient []float64) error
	// solve replaces v by (JᵀJ + damping·I)⁻¹·v, unless that matrix is singular.
	solve(v []float64, damping float64) bool
}

// newSystem returns the smaller of the two forms.
func newSystem(net network, d data) system {
	p := newPass(net, len(d.fitted[0].y))
	if d.rows < net.size() {
		return &rowSystem{
			pass: p, batch: d.fitted[0], inputGram: columnGram(d.fitted[0].x),
			gram: linalg.New(d.rows, d.rows), u: make([]float64, d.rows),
		}
	}
	return &weightSystem{
		pass: p, data: d, gram: linalg.New(net.size(), net.size()), block: linalg.New(net.size(), p.hidden.Cols),
	}
}

func columnGram(a linalg.Matrix) linalg.Matrix {
	gram := linalg.New(a.Cols, a.Cols)
	linalg.AddColumnGram(gram, 1, a)
	return gram
}

// weightSystem has an equation a weight. It sums JᵀJ batch by batch.
type weightSystem struct {
	*pass
	data
	gram   linalg.Matrix // JᵀJ
	block  linalg.Matrix // Jᵀ of one batch
	factor linalg.Cholesky
	next   int // the first batch of the next sample
}

// linearise takes the gradient from all rows, which fixes where training leads.
// JᵀJ only shapes the steps, so on long tables it comes from a changing sample.
func (s *weightSystem) linearise(ctx context.Context, weights, gradient []float64) error {
	const leastSample, rowsPerWeight = 1024, 4
	wanted := max(leastSample, rowsPerWeight*s.size())
	s.gram.Clear()
	sampled, first := 0, s.next
	for i := range s.fitted {
		if err := ctx.Err(); err != nil {
			return err
		}
		b := s.fitted[(first+i)%len(s.fitted)]
		s.forward(weights, b)
		s.backward(weights)
		s.addTransposed(gradient, s.residuals)
		if sampled < wanted {
			block := s.block.Slice(0, s.size(), 0, len(b.y))
			s.jacobian(block)
			linalg.AddGram(s.gram, 1, block)
			sampled += len(b.y)
			s.next++
		}
	}
	for i := range s.gram.Rows {
		floats.Scale(float64(s.rows)/float64(sampled), s.gram.Row(i)[:i+1])
	}
	return nil
}

func (s *weightSystem) solve(v []float64, damping float64) bool {
	if !s.factor.Factorize(s.gram, damping, 0) {
		return false
	}
	s.factor.Solve(v)
	return true
}

// rowSystem has an equation a row, for networks with more weights than rows.
// It never forms J: JJᵀ = (slopesᵀ·slopes) ∘ (xᵀ·x) + hiddenᵀ·hidden.
type rowSystem struct {
	*pass
	batch     batch
	inputGram linalg.Matrix // xᵀ·x
	gram      linalg.Matrix // JJᵀ
	factor    linalg.Cholesky
	u         []float64
}

func (s *rowSystem) linearise(ctx context.Context, weights, gradient []float64) error {
	s.forward(weights, s.batch)
	s.backward(weights)
	s.addTransposed(gradient, s.residuals)
	s.gram.Clear()
	linalg.AddColumnGram(s.gram, 1, s.slopes)
	for i := range s.gram.Rows {
		row := s.gram.Row(i)[:i+1]
		linalg.Multiply(row, row, s.inputGram.Row(i))
	}
	linalg.AddColumnGram(s.gram, 1, s.hidden)
	return ctx.Err()
}

// solve uses (JᵀJ + λI)⁻¹·v = (v − Jᵀ·(JJᵀ + λI)⁻¹·J·v)/λ.
func (s *rowSystem) solve(v []float64, damping float64) bool {
	if !s.factor.Factorize(s.gram, damping, 0) {
		return false
	}
	s.apply(s.u, v)
	s.factor.Solve(s.u)
	floats.Scale(-1, s.u)
	s.addTransposed(v, s.u)
	floats.Scale(1/damping, v)
	return true
}
