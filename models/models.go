// Package models holds the contracts that every method fulfils. A learner is a
// recipe and a plain value; the model that it fits is immutable, safe for
// concurrent use, and survives encoding/json bit for bit.
//
// Learners take inputs as they are given and never change them. Standardise
// them first where the method needs it.
//
// Each family has a package. Its fitted type is Model or, where the family has one
// for numbers and one for classes, Regressor and Classifier. Where the fits along
// one setting can share work, the learner also has FitPath.
package models

import (
	"context"

	"gonum.org/v1/gonum/mat"
)

// Model is what regressors and classifiers have in common.
type Model interface {
	// Inputs returns the length of the rows that the model takes.
	Inputs() int
	// Validate checks a model that was decoded from a file. Once it passes, no
	// row of the right length can cause a panic or an endless loop.
	Validate() error
}

// Regressor estimates a number.
type Regressor interface {
	Model
	// Predict returns the estimate for one row of Inputs finite values. It does not allocate.
	Predict(x []float64) float64
}

// Classifier estimates a class, numbered from 0.
type Classifier interface {
	Model
	// Classes returns the number of classes, including those absent in training.
	Classes() int
	// Classify returns the class of one row of Inputs finite values, and fills
	// probabilities, which has one element a class, with shares that sum to 1.
	// It does not allocate.
	Classify(x, probabilities []float64) int
}

// RegressionLearner fits a Regressor to the rows of x, which are in time order.
type RegressionLearner interface {
	Fit(ctx context.Context, x *mat.Dense, y []float64) (Regressor, error)
}

// ClassLearner fits a Classifier to the rows of x, which are in time order.
type ClassLearner interface {
	Fit(ctx context.Context, x *mat.Dense, y Labels) (Classifier, error)
}

// Labels are the classes of the training rows.
type Labels struct {
	Of      []int     // the class of each row, from 0 to Classes-1
	Classes int       // a class that no row has gets probability 0
	Weights []float64 // the weight of each class; nil weighs them equally
}
