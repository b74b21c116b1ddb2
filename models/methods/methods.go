// Package methods is the table of methods: for each name, how to fit it, which
// grid to search, and which type a model file holds. Adding a method means one
// new package and one entry here.
package methods

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
	"github.com/softsensor/softsensor/models/lda"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/mlp"
	"github.com/softsensor/softsensor/models/svm"
)

// Family groups methods that err in the same way.
type Family string

// The families of methods.
const (
	Linear  Family = "linear"
	Network Family = "network"
	Kernel  Family = "kernel"
	Forest  Family = "forest"
)

// Task is a training set. Regressors read Y, and classifiers Labels.
type Task struct {
	X      *mat.Dense // one row a sample, in time order, and standardised
	Y      []float64
	Labels models.Labels
	Seed   uint64 // for the methods that draw random numbers
}

// Method describes one way to fit a model.
type Method struct {
	Name       string // as job and model files spell it
	Family     Family // decides which screened recipe the method gets
	Classifies bool   // its models are a models.Classifier, and otherwise a models.Regressor
	// Grid returns the default search. It is nil where there is nothing to tune.
	Grid func(Shape) []Axis
	// Fit returns a model for each point of a path. Neighbours that differ only in
	// the setting of the grid's first axis can share work.
	Fit func(ctx context.Context, task Task, path []Settings) ([]models.Model, error)
	// Empty returns a model to decode JSON into. It is nil where models cannot be saved.
	Empty func() models.Model
}

var table = []Method{
	{Name: "mlr", Family: Linear, Fit: regressors(newMLR), Empty: empty[linear.Model]},
	{Name: "pls", Family: Linear, Grid: plsGrid, Fit: sharing(Components, fitPLS), Empty: empty[linear.Model]},
	{Name: "ridge", Family: Linear, Grid: ridgeGrid, Fit: sharing(Lambda, fitRidge), Empty: empty[linear.Model]},
	{Name: "mlp", Family: Network, Grid: mlpGrid, Fit: regressors(newMLP), Empty: empty[mlp.Model]},
	{Name: "svr", Family: Kernel, Grid: svrGrid, Fit: sharing(C, fitSVR), Empty: empty[svm.Regressor]},
	{Name: "forest", Family: Forest, Grid: forestGrid, Fit: regressors(newForest), Empty: empty[forest.Regressor]},
	{Name: "lda", Family: Linear, Classifies: true, Grid: ldaGrid, Fit: sharing(Dimensions, fitLDA), Empty: empty[lda.Model]},
	{Name: "svm", Family: Kernel, Classifies: true, Grid: svmGrid, Fit: sharing(C, fitSVM), Empty: empty[svm.Classifier]},
	{Name: "forest-class", Family: Forest, Classifies: true, Grid: classForestGrid, Fit: classifiers(newClassForest), Empty: empty[forest.Classifier]},
}

// All returns every method, regressors first.
func All() []Method { return slices.Clone(table) }

// Find returns the method with that name.
func Find(name string) (Method, bool) {
	i := slices.IndexFunc(table, func(m Method) bool { return m.Name == name })
	if i < 0 {
		return Method{}, false
	}
	return table[i], true
}

// FromClassLearner wraps any classifier, such as one of golearn's, as a method
// with nothing to tune. It can be compared with the others, but not saved.
func FromClassLearner(name string, learner models.ClassLearner) Method {
	return Method{Name: name, Classifies: true, Fit: classifiers(func(Settings, uint64) models.ClassLearner { return learner })}
}

// Axes returns the method's default grid for a training set of that shape.
func (m Method) Axes(shape Shape) []Axis {
	if m.Grid == nil {
		return nil
	}
	return m.Grid(shape)
}

func empty[T any, P interface {
	*T
	models.Model
}]() models.Model {
	return P(new(T))
}
