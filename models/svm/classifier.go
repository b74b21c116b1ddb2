package svm

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/internal/vec"
	"github.com/softsensor/softsensor/models"
)

const (
	maxClasses = 64 // bounds the votes, which are counted without allocating
	maxLogOdds = 30
)

// Classifier is a fitted SVC. Each pair gives one vote, and the class with
// the most votes wins, the lowest in a tie.
//
// The probability of a class in Present is proportional to 1/(1 + Σ odds), summed
// over its pairs, where the odds against First are exp(−Slope·decision) and those
// against Second are exp(Slope·decision), with the exponent held within ±30. Near
// a border the winner may not be the most probable class.
//
// The fields are there to be read: a change has no effect on the decisions.
type Classifier struct {
	Basis
	ClassCount int    `json:"classes"`
	Present    []int  `json:"present"` // the classes that had training rows, rising
	Pairs      []Pair `json:"pairs"`   // all pairs of Present, in the order ab, ac, ad, bc, bd, cd

	prepared []machine
}

// Pair decides between two classes. It votes for First if its decision,
//
//	Bias + Σ Weights[i]·exp(−Gamma·‖x − Vectors[Support[i]]‖²),
//
// is above zero, and otherwise for Second.
type Pair struct {
	First   int       `json:"first"`
	Second  int       `json:"second"`
	Support []int     `json:"support"` // indexes into the model's Vectors, rising
	Weights []float64 `json:"weights"`
	Bias    float64   `json:"bias"`
	Slope   float64   `json:"slope"` // turns the decision into log odds
}

// Classes returns the number of classes, including those absent in training.
func (c *Classifier) Classes() int { return c.ClassCount }

// Classify returns the class of one row, and fills in the probability of each class.
func (c *Classifier) Classify(x, probabilities []float64) int {
	var votes [maxClasses]uint8
	probabilities = probabilities[:c.ClassCount]
	clear(probabilities)
	for k := range c.Pairs {
		pair, decision := &c.Pairs[k], c.prepared[k].value(x)
		votes[pair.vote(decision)]++
		odds := math.Exp(max(-maxLogOdds, min(pair.Slope*decision, maxLogOdds)))
		probabilities[pair.First] += 1 / odds
		probabilities[pair.Second] += odds
	}
	for _, class := range c.Present {
		probabilities[class] = 1 / (1 + probabilities[class])
	}
	sum := sums.Sum(probabilities)
	for class := range probabilities {
		probabilities[class] /= sum
	}
	return c.winner(votes[:])
}

// ClassifyAll sets dst, which has one element a row of x, to what Classify returns.
func (c *Classifier) ClassifyAll(x *mat.Dense, dst []int) {
	rows, _ := x.Dims()
	votes, decisions := make([]uint8, rows*c.ClassCount), make([]float64, rows)
	for k := range c.Pairs {
		c.prepared[k].values(decisions, x.RawRowView)
		for i, decision := range decisions {
			votes[i*c.ClassCount+c.Pairs[k].vote(decision)]++
		}
	}
	for i := range rows {
		dst[i] = c.winner(votes[i*c.ClassCount:])
	}
}

func (p *Pair) vote(decision float64) int {
	if decision > 0 {
		return p.First
	}
	return p.Second
}

func (c *Classifier) winner(votes []uint8) int {
	best := c.Present[0]
	for _, class := range c.Present {
		if votes[class] > votes[best] {
			best = class
		}
	}
	return best
}

// Validate checks a model that was decoded from a file.
func (c *Classifier) Validate() error {
	if err := c.check(); err != nil {
		return err
	}
	if len(c.prepared) != len(c.Pairs) {
		return errNotPrepared
	}
	return nil
}

// UnmarshalJSON decodes a model. Validate says whether it is sound.
func (c *Classifier) UnmarshalJSON(text []byte) error {
	type fields Classifier
	*c = Classifier{}
	if err := json.Unmarshal(text, (*fields)(c)); err != nil {
		return err
	}
	if c.check() == nil {
		c.prepare()
	}
	return nil
}

func (c *Classifier) check() error {
	if c.ClassCount < 1 || c.ClassCount > maxClasses {
		return fmt.Errorf("the model has %d classes, not 1 to %d", c.ClassCount, maxClasses)
	}
	if len(c.Present) == 0 || !risingBelow(c.Present, c.ClassCount) {
		return fmt.Errorf("the present classes %v are not a rising list of the %d classes", c.Present, c.ClassCount)
	}
	want := pairsOf(c.Present)
	if len(c.Pairs) != len(want) {
		return fmt.Errorf("%d pairs for %d present classes", len(c.Pairs), len(c.Present))
	}
	for k, pair := range c.Pairs {
		if err := pair.check(want[k], len(c.Vectors)); err != nil {
			return fmt.Errorf("pair %d: %w", k+1, err)
		}
	}
	return cmp.Or(c.Basis.check(), c.checkSize())
}

// checkSize keeps a small file from asking for much memory. Each pair lays out its
// own copy of its vectors, in whole blocks, and a vector serves the pairs of one class.
func (c *Classifier) checkSize() error {
	const spareValues = 1 << 24
	copies := 0
	for _, pair := range c.Pairs {
		copies += vec.Padded(len(pair.Support))
	}
	if copies-len(c.Present)*len(c.Vectors) > spareValues/max(1, c.InputCount)+vec.Block {
		return fmt.Errorf("%d pairs are too many for %d support vectors of %d inputs; use fewer classes", len(c.Pairs), len(c.Vectors), c.InputCount)
	}
	return nil
}

func (p *Pair) check(classes [2]int, vectors int) error {
	switch {
	case [2]int{p.First, p.Second} != classes:
		return fmt.Errorf("it has the classes %d and %d instead of %d and %d", p.First, p.Second, classes[0], classes[1])
	case len(p.Weights) != len(p.Support):
		return fmt.Errorf("%d weights for %d support vectors", len(p.Weights), len(p.Support))
	case !risingBelow(p.Support, vectors):
		return fmt.Errorf("its support is not a rising list of the %d vectors", vectors)
	case !models.Finite(p.Weights...) || !models.Finite(p.Bias, p.Slope):
		return errors.New("a weight, the bias or the slope is not finite")
	}
	return nil
}

func risingBelow(indexes []int, limit int) bool {
	last := -1
	for _, i := range indexes {
		if i <= last {
			return false
		}
		last = i
	}
	return last < limit
}

func pairsOf(classes []int) [][2]int {
	var pairs [][2]int
	for i, first := range classes {
		for _, second := range classes[i+1:] {
			pairs = append(pairs, [2]int{first, second})
		}
	}
	return pairs
}

func (c *Classifier) prepare() {
	c.prepared = make([]machine, len(c.Pairs))
	for k, pair := range c.Pairs {
		c.prepared[k] = c.machine(pair.Weights, pair.Bias, func(i int) []float64 { return c.Vectors[pair.Support[i]] })
	}
}
