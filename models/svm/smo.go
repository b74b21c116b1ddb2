package svm

import (
	"context"
	"math"

	"github.com/softsensor/softsensor/internal/vec"
)

// activeSet holds the rows that a round works on, side by side. Its vectors are
// padded with rows that can move in neither direction.
type activeSet struct {
	members            []int32 // rows of the problem
	rows               []int32 // the same, as rows of the space
	residual, up, down []float32
	kernel             kernel
}

const (
	shrinkEvery = 300 // steps
	shrinkTo    = 0.6 // the share of rows that may stay, at most
	// With this many inputs, it is faster to pick a row's values from the whole row.
	gatherInputs = 12
	// A round that starts far from the optimum stops at roughGoal, since rows that it
	// has dropped may have to come back.
	roughGoal = 0.05
	// After this many steps, rounding in single precision is due to be corrected.
	stepsPerRound = 1_000_000
)

// activate starts a round with the rows that are part of a violating pair.
func (s *solver) activate(top, bottom float64) {
	a := &s.active
	a.members, a.residual, a.up, a.down = a.members[:0], a.residual[:0], a.up[:0], a.down[:0]
	middle := (top + bottom) / 2 // residuals near 0 keep the most digits
	for i := range s.beta {
		up, down := s.offsets(i)
		if r := s.residual[i]; r+up >= bottom || r+down <= top {
			a.members = append(a.members, int32(i))
			a.residual = append(a.residual, float32(r-middle))
			a.up, a.down = append(a.up, float32(up)), append(a.down, float32(down))
		}
	}
	s.seal()
}

// shrink drops the rows that are part of no violating pair, if they are enough
// to make up for the loss of the cached rows.
func (s *solver) shrink(top, bottom float32) bool {
	a := &s.active
	stays := func(i int) bool { return a.residual[i]+a.up[i] >= bottom || a.residual[i]+a.down[i] <= top }
	kept := 0
	for i := range a.members {
		if stays(i) {
			kept++
		}
	}
	if float64(vec.Padded(kept)) > shrinkTo*float64(len(a.residual)) || kept < 2 {
		return false
	}
	kept = 0
	for i := range a.members {
		if stays(i) {
			a.members[kept], a.residual[kept], a.up[kept], a.down[kept] = a.members[i], a.residual[i], a.up[i], a.down[i]
			kept++
		}
	}
	a.members, a.residual, a.up, a.down = a.members[:kept], a.residual[:kept], a.up[:kept], a.down[:kept]
	s.seal()
	return true
}

// seal pads the active set and sets up its kernel matrix.
func (s *solver) seal() {
	a := &s.active
	for len(a.residual)%vec.Block != 0 {
		a.residual = append(a.residual, 0)
		a.up, a.down = append(a.up, float32(math.Inf(-1))), append(a.down, float32(math.Inf(1)))
	}
	a.rows = a.rows[:0]
	for _, member := range a.members {
		a.rows = append(a.rows, s.rows[member])
	}
	a.kernel.reset(a.rows)
}

// activeRow returns row i of the active set's kernel matrix.
func (s *solver) activeRow(i int) []float32 {
	a := &s.active
	if len(a.members) == len(s.rows) {
		return s.kernel.row(i)
	}
	if s.space.dims < gatherInputs || s.kernel.cache.limit < len(s.rows) {
		return a.kernel.row(i)
	}
	values := a.kernel.cache.find(i)
	if values == nil {
		values = a.kernel.cache.add(i)
		whole := s.kernel.row(int(a.members[i]))
		for k, member := range a.members {
			values[k] = whole[member]
		}
		clear(values[len(a.members):])
	}
	return values
}

// optimise runs SMO on the active set, with the second-order choice of pairs by
// Fan, Chen and Lin (2005).
func (s *solver) optimise(ctx context.Context, violation float64) error {
	a := &s.active
	goal := float32(0.98 * s.tolerance)
	if violation > 3*roughGoal {
		goal = max(goal, roughGoal)
	}
	i, top := a.top()
	for step := 1; step <= stepsPerRound; step++ {
		s.steps++
		rowI := s.activeRow(i)
		j, gap := vec.Partner(a.residual, top, a.down, rowI)
		if gap < goal {
			break
		}
		if step%shrinkEvery == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if s.shrink(top, top-gap) {
				i, top = a.top()
				continue
			}
		}
		slope, curvature := top-(a.residual[j]+a.down[j]), 2*max(1-rowI[j], vec.MinCurvature)
		length := s.move(i, j, float64(slope/curvature))
		i, top = vec.Step(a.residual, float32(length), rowI, s.activeRow(j), a.up)
	}
	return nil
}

// top returns the row whose coefficient gains most by rising, and that gain.
func (a *activeSet) top() (int, float32) {
	return vec.Step(a.residual, 0, a.residual, a.residual, a.up)
}

// move raises coefficient i and lowers coefficient j by length, or less where one
// meets a bound or zero, at which the slope of ε·|β| changes. It returns the length used.
func (s *solver) move(i, j int, length float64) float64 {
	a := &s.active
	rising, falling := int(a.members[i]), int(a.members[j])
	ceiling, floor := s.c*s.upper[rising], s.c*s.lower[falling]
	if s.beta[rising] < 0 {
		ceiling = 0
	}
	if s.beta[falling] > 0 {
		floor = 0
	}
	length = min(length, ceiling-s.beta[rising], s.beta[falling]-floor)
	s.beta[rising] = towards(s.beta[rising], length, ceiling)
	s.beta[falling] = towards(s.beta[falling], -length, floor)
	for _, k := range [2]int{i, j} {
		up, down := s.offsets(int(a.members[k]))
		a.up[k], a.down[k] = float32(up), float32(down)
	}
	return length
}

// towards returns value + change, or the limit if only rounding keeps it from that.
func towards(value, change, limit float64) float64 {
	if math.Abs(limit-value-change) <= 1e-12*math.Abs(change) {
		return limit
	}
	return value + change
}
