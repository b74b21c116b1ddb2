package forest

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const maxClasses = 1 << 12

// Ensemble holds the trees of a fitted forest.
type Ensemble struct {
	Columns int    `json:"inputs"` // the length of a row
	Trees   []Tree `json:"trees"`
}

// Inputs returns the length of the rows that the model takes.
func (e *Ensemble) Inputs() int { return e.Columns }

func (e *Ensemble) validate(validLeaf func(value float64) bool) error {
	if e.Columns < 1 || len(e.Trees) == 0 {
		return errors.New("the forest has no inputs or no trees")
	}
	for i, tree := range e.Trees {
		if err := tree.validate(e.Columns, validLeaf); err != nil {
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
	return r.validate(func(value float64) bool { return math.Abs(value) <= largestTarget })
}

// Predict returns the estimate for one row.
func (r *Regressor) Predict(x []float64) float64 {
	var sum float64
	for _, tree := range r.Trees {
		sum += tree.answer(x)
	}
	return sum / float64(len(r.Trees))
}

// PredictAll sets dst, which has one element a row of x, to what Predict gives.
func (r *Regressor) PredictAll(x *mat.Dense, dst []float64) {
	for i := range x.RawMatrix().Rows {
		dst[i] = r.Predict(x.RawRowView(i))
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
	for _, tree := range c.Trees {
		votes[int(tree.answer(x))]++
	}
	for class := range votes {
		votes[class] /= float64(len(c.Trees))
	}
	return floats.MaxIdx(votes)
}

// ClassifyAll sets dst, which has one element a row of x, to what Classify returns.
func (c *Classifier) ClassifyAll(x *mat.Dense, dst []int) {
	shares := make([]float64, c.ClassCount)
	for i := range x.RawMatrix().Rows {
		dst[i] = c.Classify(x.RawRowView(i), shares)
	}
}
