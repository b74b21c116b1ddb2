// Package lda classifies by Fisher's linear discriminant analysis.
package lda

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/internal/linalg"
	"github.com/softsensor/softsensor/models"
)

// LDA finds the directions v that maximise vᵀBv / vᵀWv, where W is the covariance
// within the classes (divided by rows − classes) and B that of the class means.
// In the first Dimensions of them it takes each class to be a standard normal
// distribution. A class's prior is proportional to its rows times its weight.
//
// W is used as it is when there are five rows an input beyond one a class, and the
// other inputs leave more than 1e-5 of each input's variance unexplained. Otherwise
// it is shrunk to W + δ·(mean variance of the inputs)·I, with the δ that does best
// on held-out blocks of rows; inputs should then be on comparable scales.
//
// The zero value is ready to use.
type LDA struct {
	Dimensions int // capped at the inputs and at one less than the classes present; 0 means all
}

// Fit returns a *Model.
func (l LDA) Fit(ctx context.Context, x *mat.Dense, y models.Labels) (models.Classifier, error) {
	fitted, err := l.FitPath(ctx, x, y)
	if err != nil {
		return nil, err
	}
	return fitted[len(fitted)-1], nil
}

// FitPath returns the models with 1, 2, ... dimensions, as far as Dimensions and
// the data allow, for the price of one. There is always at least one: where nothing
// tells the classes apart, it answers with the priors.
func (l LDA) FitPath(ctx context.Context, x *mat.Dense, y models.Labels) ([]*Model, error) {
	if l.Dimensions < 0 {
		return nil, fmt.Errorf("LDA cannot have %d dimensions; use 1 or more", l.Dimensions)
	}
	if err := models.CheckClassification(x, y); err != nil {
		return nil, err
	}
	space, rows, err := newSpace(ctx, linalg.View(x))
	if err != nil {
		return nil, err
	}
	groups := newGroups(rows, y)
	within, err := factorWithin(ctx, rows, y, groups, space.meanVariance)
	if err != nil {
		return nil, err
	}
	directions, err := groups.discriminants(within)
	if err != nil {
		return nil, err
	}
	if l.Dimensions > 0 {
		directions = directions[:min(l.Dimensions, len(directions))]
	}
	fitted := make([]*Model, max(1, len(directions)))
	for i := range fitted {
		fitted[i] = space.restore(groups.model(directions[:min(i+1, len(directions))]))
		if fitted[i].Validate() != nil {
			return nil, errOverflow
		}
	}
	return fitted, ctx.Err()
}

var errOverflow = errors.New("the values are too large to fit; look for a stray number, or use a larger unit")
