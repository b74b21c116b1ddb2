package lda

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/models"
)

// Model gives each class k that is present the score
//
//	Intercepts[k] + Σ Coefficients[k][j]·x[j].
//
// The probabilities are the softmax of those scores, and 0 for the other classes.
// The class is the first with the highest score. The projection on the
// discriminants and the priors are folded into these numbers.
type Model struct {
	Present      []bool      `json:"present"`      // one a class: whether any training row had it
	Intercepts   []float64   `json:"intercepts"`   // one a class
	Coefficients [][]float64 `json:"coefficients"` // one row a class, one column an input
}

// Inputs returns the length of the rows that the model takes.
func (m *Model) Inputs() int {
	if len(m.Coefficients) == 0 {
		return 0
	}
	return len(m.Coefficients[0])
}

// Classes returns the number of classes, including those absent in training.
func (m *Model) Classes() int { return len(m.Present) }

// Validate checks a model that was decoded from a file.
func (m *Model) Validate() error {
	if m == nil || m.Inputs() == 0 || !slices.Contains(m.Present, true) {
		return errors.New("the LDA model has no inputs or no classes")
	}
	if len(m.Intercepts) != m.Classes() || len(m.Coefficients) != m.Classes() {
		return fmt.Errorf("the LDA model has %d classes, but %d intercepts and %d rows of coefficients",
			m.Classes(), len(m.Intercepts), len(m.Coefficients))
	}
	for k, row := range m.Coefficients {
		if len(row) != m.Inputs() || !models.Finite(row...) || !models.Finite(m.Intercepts[k]) {
			return fmt.Errorf("class %d of the LDA model needs an intercept and %d coefficients, all finite", k, m.Inputs())
		}
	}
	return nil
}

// Classify returns the most probable class of one row, and fills in the posterior probabilities.
func (m *Model) Classify(x, probabilities []float64) int {
	scores := probabilities[:m.Classes()]
	for k, present := range m.Present {
		scores[k] = math.Inf(-1)
		if present {
			scores[k] = m.Intercepts[k] + floats.Dot(m.Coefficients[k], x)
		}
	}
	best := floats.MaxIdx(scores)
	top := scores[best]
	var sum float64
	for k, score := range scores {
		probabilities[k] = math.Exp(score - top)
		sum += probabilities[k]
	}
	for k := range scores {
		probabilities[k] /= sum
	}
	return best
}
