package forest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Ensemble holds the trees of a fitted forest.
type Ensemble struct {
	InputCount int    `json:"inputs"` // the length of a row
	Trees      []Tree `json:"trees"`
}

// Inputs returns the length of the rows that the model takes.
func (e *Ensemble) Inputs() int { return e.InputCount }

func (e *Ensemble) validate(validLeaf func(value float64) bool) error {
	if e.InputCount < 1 || len(e.Trees) == 0 {
		return errors.New("the forest has no inputs or no trees")
	}
	for i, tree := range e.Trees {
		if err := tree.validate(e.InputCount, validLeaf); err != nil {
			return fmt.Errorf("tree %d: %w", i+1, err)
		}
	}
	return nil
}

// Regressor is a fitted regression forest. Its estimate is the mean of the values
// of the leaves that a row ends in, one a tree.
type Regressor struct{ Ensemble }

// Validate checks a model that was decoded from a file.
func (r *Regressor) Validate() error {
	return r.validate(func(value float64) bool { return math.Abs(value) <= 2*largestTarget })
}

// Predict returns the estimate for one row.
func (r *Regressor) Predict(x []float64) float64 {
	var sum float64
	var buffer [treeGroup]float64
	for trees := range slices.Chunk(r.Trees, treeGroup) {
		for _, value := range answers(&buffer, trees, x) {
			sum += value
		}
	}
	return sum / float64(len(r.Trees))
}

// PredictAll sets dst, which has one element a row of x, to what Predict gives.
func (r *Regressor) PredictAll(x *mat.Dense, dst []float64) {
	for b := range batches(x, r.InputCount) {
		sums := dst[b.first:][:len(b.open)]
		clear(sums)
		for _, tree := range r.Trees {
			for row, leaf := range b.descend(tree) {
				sums[row] += tree[leaf].Value
			}
		}
		for row := range sums {
			sums[row] /= float64(len(r.Trees))
		}
	}
}

// Classifier is a fitted classification forest. Each tree votes for the class
// that is the value of the leaf that a row ends in. The probability of a class is
// its share of the votes. The class with the most wins, the lowest in a tie.
type Classifier struct {
	Ensemble
	ClassCount int `json:"classes"`
}

// Classes returns the number of classes, including those absent in training.
func (c *Classifier) Classes() int { return c.ClassCount }

// Validate checks a model that was decoded from a file.
func (c *Classifier) Validate() error {
	if c.ClassCount < 1 || c.ClassCount > maxClasses {
		return fmt.Errorf("the forest has %d classes, not 1 to %d", c.ClassCount, maxClasses)
	}
	return c.validate(func(value float64) bool {
		return value >= 0 && value < float64(c.ClassCount) && value == math.Trunc(value)
	})
}

// Classify returns the class of one row, and fills in each class's share of the votes.
func (c *Classifier) Classify(x, probabilities []float64) int {
	votes := probabilities[:c.ClassCount]
	clear(votes)
	var buffer [treeGroup]float64
	for trees := range slices.Chunk(c.Trees, treeGroup) {
		for _, class := range answers(&buffer, trees, x) {
			votes[int(class)]++
		}
	}
	for class := range votes {
		votes[class] /= float64(len(c.Trees))
	}
	return floats.MaxIdx(votes)
}

// ClassifyAll sets dst, which has one element a row of x, to what Classify returns.
// A row leaves the count once the remaining trees cannot change its class.
func (c *Classifier) ClassifyAll(x *mat.Dense, dst []int) {
	const checkEvery = 16 // trees
	for b := range batches(x, c.InputCount) {
		rows, votes := len(b.open), make([]int32, len(b.open)*c.ClassCount)
		votesOf := func(row int32) []int32 { return votes[int(row)*c.ClassCount:][:c.ClassCount] }
		for i, tree := range c.Trees {
			if left := len(c.Trees) - i; i%checkEvery == 0 && left < i {
				b.open = slices.DeleteFunc(b.open, func(row int32) bool { return lead(votesOf(row)) > left })
			}
			leaves := b.descend(tree)
			for _, row := range b.open {
				votesOf(row)[int(tree[leaves[row]].Value)]++
			}
		}
		for row := range int32(rows) {
			dst[b.first+int(row)] = slices.Index(votesOf(row), slices.Max(votesOf(row)))
		}
	}
}

// lead returns how far the most votes are ahead of the next.
func lead(votes []int32) int {
	var first, second int32
	for _, v := range votes {
		first, second = max(first, v), max(second, min(first, v))
	}
	return int(first - second)
}
