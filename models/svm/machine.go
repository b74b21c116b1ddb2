package svm

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/vec"
	"github.com/softsensor/softsensor/models"
)

// Basis holds the support vectors of a model. Vector v contributes the kernel
// value exp(−Gamma·‖x − v‖²) for a row x.
type Basis struct {
	InputCount int         `json:"inputs"` // the length of a row, and of each vector
	Gamma      float64     `json:"gamma"`
	Vectors    [][]float64 `json:"vectors"` // none if the model is a constant
}

// Inputs returns the length of the rows that the model takes.
func (b *Basis) Inputs() int { return b.InputCount }

func (b *Basis) check() error {
	if b.InputCount < 1 {
		return errors.New("the model has no inputs")
	}
	if !(b.Gamma > 0 && b.Gamma <= largestSetting) {
		return fmt.Errorf("gamma is %v", b.Gamma)
	}
	for i, vector := range b.Vectors {
		if len(vector) != b.InputCount || !models.Finite(vector...) {
			return fmt.Errorf("support vector %d is not a list of %d finite numbers", i+1, b.InputCount)
		}
	}
	return nil
}

var errNotPrepared = errors.New("the model comes neither from Fit nor from JSON")

// rowCopies copies each row of x once, however many models it supports.
type rowCopies struct {
	x    *mat.Dense
	rows [][]float64
}

func newRowCopies(x *mat.Dense) rowCopies { return rowCopies{x, make([][]float64, x.RawMatrix().Rows)} }

func (c rowCopies) row(i int) []float64 {
	if c.rows[i] == nil {
		c.rows[i] = slices.Clone(c.x.RawRowView(i))
	}
	return c.rows[i]
}

// machine is bias + Σ weightᵢ·k(x, vectorᵢ), laid out for speed.
type machine struct {
	points      vec.Points[float64]
	weights     []float64 // padded with zeros
	gamma, bias float64
	chunk       int // vectors that fit the processor's first cache
}

func (b *Basis) machine(weights []float64, bias float64, vector func(i int) []float64) machine {
	const chunkValues = 3 << 10
	m := machine{
		points: vec.Pack(len(weights), b.InputCount, vector), weights: make([]float64, vec.Padded(len(weights))),
		gamma: b.Gamma, bias: bias, chunk: vec.Block * max(1, chunkValues/vec.Block/b.InputCount),
	}
	copy(m.weights, weights)
	return m
}

func (m *machine) value(x []float64) float64 {
	sum := m.bias
	for first := 0; first < len(m.weights); first += m.chunk {
		sum += m.part(first, x)
	}
	return sum
}

// values is value for many rows. It adds the same terms in the same order, but
// takes all rows through one chunk of vectors before the next.
func (m *machine) values(dst []float64, row func(i int) []float64) {
	for i := range dst {
		dst[i] = m.bias
	}
	for first := 0; first < len(m.weights); first += m.chunk {
		for i := range dst {
			dst[i] += m.part(first, row(i))
		}
	}
}

func (m *machine) part(first int, x []float64) float64 {
	return vec.GaussSum(m.weights[first:min(first+m.chunk, len(m.weights))], m.points, first, x, m.gamma)
}
