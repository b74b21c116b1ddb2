// Package forest fits Breiman's random forests. Each tree grows on a bootstrap
// sample of the rows, and takes the best exact split among a few inputs that are
// drawn anew for each node. The scale of an input does not matter.
package forest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models"
)

// RegressionLearner is a forest that splits by squared error and averages its trees.
// The zero value is ready to use.
type RegressionLearner struct {
	Trees   int    // 0 means 100
	Mtry    int    // inputs tried at a node, at most all; 0 means a third, rounded up
	MinLeaf int    // the fewest distinct rows in a leaf; 0 means 2
	Seed    uint64 // a tree depends on the seed and its number, not on threads or on Trees
}

// Fit returns a *Regressor.
func (r RegressionLearner) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	if err := models.CheckRegression(x, y); err != nil {
		return nil, err
	}
	_, inputs := x.Dims()
	if max(-slices.Min(y), slices.Max(y)) > largestTarget {
		return nil, errors.New("the target is too large to compute with; use a larger unit")
	}
	s := settings{cmp.Or(r.Trees, 100), cmp.Or(r.Mtry, (inputs+2)/3), cmp.Or(r.MinLeaf, 2), r.Seed}
	trees, err := s.grow(ctx, x, func() criterion { return &variance{y: y} })
	if err != nil {
		return nil, err
	}
	return &Regressor{Ensemble{inputs, trees}}, nil
}

// ClassLearner is a forest that splits by Gini impurity and lets its trees vote.
// The weight of a class multiplies the chance of its rows to be drawn for a tree,
// which has an effect even where leaves are pure. The zero value is ready to use.
type ClassLearner struct {
	Trees   int    // 0 means 500
	Mtry    int    // inputs tried at a node, at most all; 0 means the square root, rounded down
	MinLeaf int    // the fewest distinct rows in a leaf; 0 means 1
	Seed    uint64 // a tree depends on the seed and its number, not on threads or on Trees
}

// Fit returns a *Classifier.
func (c ClassLearner) Fit(ctx context.Context, x *mat.Dense, y models.Labels) (models.Classifier, error) {
	if err := models.CheckClassification(x, y); err != nil {
		return nil, err
	}
	if y.Classes > maxClasses {
		return nil, fmt.Errorf("there are %d classes; use at most %d", y.Classes, maxClasses)
	}
	_, inputs := x.Dims()
	s := settings{cmp.Or(c.Trees, 500), cmp.Or(c.Mtry, int(math.Sqrt(float64(inputs)))), cmp.Or(c.MinLeaf, 1), c.Seed}
	trees, err := s.grow(ctx, x, newClasses(y).criterion)
	if err != nil {
		return nil, err
	}
	return &Classifier{Ensemble{inputs, trees}, y.Classes}, nil
}

type settings struct {
	trees, mtry, minLeaf int
	seed                 uint64
}

// The limits keep sums over rows and trees finite, and a model's buffers small.
const (
	largestTarget = 1e290
	maxTrees      = 1_000_000
	maxClasses    = 1 << 12
)

func (s settings) grow(ctx context.Context, x *mat.Dense, newCriterion func() criterion) ([]Tree, error) {
	if s.trees < 0 || s.trees > maxTrees || s.mtry < 0 || s.minLeaf < 0 {
		return nil, fmt.Errorf("trees is %d, mtry %d and min_leaf %d; use positive numbers, and at most %d trees",
			s.trees, s.mtry, s.minLeaf, maxTrees)
	}
	columns, err := rankColumns(ctx, x)
	if err != nil {
		return nil, err
	}
	// A sync.Pool would keep the ranked columns alive for two more collections.
	idle := make(chan *grower, min(s.trees, runtime.GOMAXPROCS(0)))
	trees := make([]Tree, s.trees)
	return trees, work.Each(ctx, len(trees), func(i int) error {
		var g *grower
		select {
		case g = <-idle:
		default:
			g = newGrower(s, columns, newCriterion())
		}
		trees[i] = g.grow(i)
		select {
		case idle <- g:
		default:
		}
		return nil
	})
}
