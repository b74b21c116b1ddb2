// Package golearn enters a classifier of github.com/sjwhitworth/golearn in a
// comparison with the other methods.
//
// It imports only golearn's base, which needs no cgo. The models fall
// short of the contract in package models: they allocate, cannot be saved, give
// their class a probability of 1, and repeat only as well as the classifier does.
// Most of golearn's draw on the global random source and on the order of maps.
package golearn

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sjwhitworth/golearn/base"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// Classifier is the part of golearn's base.Classifier that the adapter needs.
type Classifier interface {
	Fit(base.FixedDataGrid) error
	Predict(base.FixedDataGrid) (base.FixedDataGrid, error)
}

// Learner is a models.ClassLearner. The classifier sees each input as a float
// attribute, and the class as a categorical one.
type Learner struct {
	// New returns a fresh classifier for each fit. It may be called concurrently.
	New func() Classifier
}

// Fit returns a *Model. A panic of the classifier becomes an error, unless it
// happens in a goroutine of the classifier's own, where nothing can catch it.
//
// golearn has no class weights, so the rows of heavier classes are repeated. It
// cannot be interrupted either: once ctx ends, Fit returns and leaves it to finish.
func (l Learner) Fit(ctx context.Context, x *mat.Dense, y models.Labels) (models.Classifier, error) {
	if l.New == nil {
		return nil, errors.New("the golearn adapter has no classifier; set Learner.New")
	}
	if err := models.CheckClassification(x, y); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m := newModel(x, y)
	training, err := m.layout.trainingGrid(x, y)
	if err != nil {
		return nil, err
	}
	first := slices.Clone(x.RawRowView(0))
	done := make(chan error, 1)
	go func() { done <- guard(func() error { return m.fit(l.New(), training, first) }) }()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("the golearn classifier failed: %w", err)
		}
		return m, nil
	}
}

// guard turns a panic into an error.
func guard(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return call()
}
