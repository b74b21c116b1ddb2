// Package linear fits linear regressions: by least squares, with a ridge penalty,
// and by partial least squares. All three centre the inputs, do not scale them,
// and give the same kind of Model.
package linear

import (
	"errors"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// Model estimates Intercept + Σ Coefficients[j]·x[j].
type Model struct {
	Intercept    float64   `json:"intercept"`
	Coefficients []float64 `json:"coefficients"` // one an input
}

// Inputs returns the length of the rows that the model takes.
func (m *Model) Inputs() int { return len(m.Coefficients) }

// Validate checks a model that was decoded from a file.
func (m *Model) Validate() error {
	if m == nil || len(m.Coefficients) == 0 {
		return errors.New("the linear model has no coefficients")
	}
	if !models.Finite(m.Intercept) || !models.Finite(m.Coefficients...) {
		return errors.New("the linear model has a coefficient that is not finite")
	}
	return nil
}

// Predict returns the estimate for one row.
func (m *Model) Predict(x []float64) float64 {
	return m.Intercept + linalg.Dot(m.Coefficients, x)
}
