package svm

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models"
)

// SVC is C-support vector classification, with one machine for each pair of
// classes, of which there may be 64. The weight of a class multiplies C for its
// rows. The zero value is ready to use.
type SVC struct {
	C     float64 // the cost of a row on the wrong side of the margin; 0 means 1
	Gamma float64 // 0 means 1/inputs
}

// Fit returns a *Classifier.
func (s SVC) Fit(ctx context.Context, x *mat.Dense, y models.Labels) (models.Classifier, error) {
	fitted, err := s.FitPath(ctx, x, y, []float64{s.C})
	if err != nil {
		return nil, err
	}
	return fitted[0], nil
}

// FitPath returns a model for each of cs, as SVR.FitPath does.
func (s SVC) FitPath(ctx context.Context, x *mat.Dense, y models.Labels, cs []float64) ([]*Classifier, error) {
	if err := cmp.Or(models.CheckClassification(x, y), checkLabels(y)); err != nil {
		return nil, err
	}
	_, inputs := x.Dims()
	cs, gamma, err := resolve(cs, s.Gamma, inputs)
	if err != nil {
		return nil, err
	}
	points, err := newSpace(x, gamma)
	if err != nil {
		return nil, err
	}
	present := slices.Compact(slices.Sorted(slices.Values(y.Of)))
	paths, err := work.Map(ctx, pairsOf(present), func(classes [2]int) ([]Pair, error) {
		return fitPair(ctx, pairProblem(points, y, classes), classes, cs)
	})
	if err != nil {
		return nil, err
	}
	fitted, copies := make([]*Classifier, len(cs)), newRowCopies(x)
	for k := range cs {
		model := &Classifier{Basis: Basis{InputCount: inputs, Gamma: gamma}, ClassCount: y.Classes, Present: slices.Clone(present)}
		for _, path := range paths {
			model.Pairs = append(model.Pairs, path[k])
		}
		model.collectVectors(copies)
		if err := model.checkSize(); err != nil {
			return nil, err
		}
		model.prepare()
		fitted[k] = model
	}
	return fitted, nil
}

func checkLabels(y models.Labels) error {
	if y.Classes > maxClasses {
		return fmt.Errorf("there are %d classes; use at most %d", y.Classes, maxClasses)
	}
	for class, weight := range y.Weights {
		if err := checkSetting("its weight", weight); err != nil {
			return fmt.Errorf("class %d: %w", class, err)
		}
	}
	return nil
}

func pairProblem(points space, y models.Labels, classes [2]int) problem {
	n := 0
	for _, class := range y.Of {
		if class == classes[0] || class == classes[1] {
			n++
		}
	}
	empty := func() []float64 { return make([]float64, 0, n) }
	p := problem{space: points, rows: make([]int32, 0, n), target: empty(), lower: empty(), upper: empty()}
	for row, class := range y.Of {
		if class != classes[0] && class != classes[1] {
			continue
		}
		sign, weight := 1.0, 1.0
		if class == classes[1] {
			sign = -1
		}
		if y.Weights != nil {
			weight = y.Weights[class]
		}
		p.rows, p.target = append(p.rows, int32(row)), append(p.target, sign)
		p.lower, p.upper = append(p.lower, min(sign*weight, 0)), append(p.upper, max(sign*weight, 0))
	}
	return p
}

// fitPair returns a pair for each C, with training rows as its support.
func fitPair(ctx context.Context, p problem, classes [2]int, cs []float64) ([]Pair, error) {
	solver := newSolver(p, cacheBudget(p.space.dims))
	defer solver.release()
	path := make([]Pair, len(cs))
	for k, c := range cs {
		if err := solver.solve(ctx, c); err != nil {
			return nil, err
		}
		pair := Pair{First: classes[0], Second: classes[1], Bias: solver.bias()}
		for i, beta := range solver.beta {
			if beta != 0 {
				pair.Support, pair.Weights = append(pair.Support, int(p.rows[i])), append(pair.Weights, beta)
			}
		}
		path[k] = pair
	}
	slopes, err := solver.slopes(ctx, cs)
	for k, slope := range slopes {
		path[k].Slope = slope
	}
	return path, err
}

// collectVectors stores the training rows that the pairs name, and renumbers them.
func (c *Classifier) collectVectors(copies rowCopies) {
	used, number := make([]bool, len(copies.rows)), make([]int, len(copies.rows))
	for _, pair := range c.Pairs {
		for _, row := range pair.Support {
			used[row] = true
		}
	}
	for row := range used {
		if used[row] {
			number[row] = len(c.Vectors)
			c.Vectors = append(c.Vectors, copies.row(row))
		}
	}
	for _, pair := range c.Pairs {
		for i, row := range pair.Support {
			pair.Support[i] = number[row]
		}
	}
}
