package methods

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
	"github.com/softsensor/softsensor/models/lda"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/mlp"
	"github.com/softsensor/softsensor/models/svm"
)

type fitFunc = func(context.Context, Task, []Settings) ([]models.Model, error)

func newMLR(Settings, uint64) models.RegressionLearner { return linear.MLR{} }

func newMLP(s Settings, seed uint64) models.RegressionLearner {
	return mlp.MLP{Neurons: int(s.Neurons), Seed: seed}
}

func newForest(s Settings, seed uint64) models.RegressionLearner {
	return forest.RegressionLearner{Trees: int(s.Trees), Mtry: int(s.Mtry), MinLeaf: int(s.MinLeaf), Seed: seed}
}

func newClassForest(s Settings, seed uint64) models.ClassLearner {
	return forest.ClassLearner{Trees: int(s.Trees), Mtry: int(s.Mtry), MinLeaf: int(s.MinLeaf), Seed: seed}
}

// regressors fits each point of a path on its own.
func regressors(learner func(Settings, uint64) models.RegressionLearner) fitFunc {
	return func(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
		return eachPoint(path, func(s Settings) (models.Model, error) { return learner(s, task.Seed).Fit(ctx, task.X, task.Y) })
	}
}

// classifiers fits each point of a path on its own.
func classifiers(learner func(Settings, uint64) models.ClassLearner) fitFunc {
	return func(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
		return eachPoint(path, func(s Settings) (models.Model, error) { return learner(s, task.Seed).Fit(ctx, task.X, task.Labels) })
	}
}

func eachPoint(path []Settings, fit func(Settings) (models.Model, error)) ([]models.Model, error) {
	fitted := make([]models.Model, len(path))
	for i, settings := range path {
		model, err := fit(settings)
		if err != nil {
			return nil, err
		}
		fitted[i] = model
	}
	return fitted, nil
}

// sharing hands fit one stretch of a path after another, each of which varies in only that setting.
func sharing(name Setting, fit fitFunc) fitFunc {
	return func(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
		var all []models.Model
		for len(path) > 0 {
			end := 1
			for end < len(path) && path[end].With(name, 0) == path[0].With(name, 0) {
				end++
			}
			fitted, err := fit(ctx, task, path[:end])
			if err != nil {
				return nil, err
			}
			all, path = append(all, fitted...), path[end:]
		}
		return all, nil
	}
}

func fitPLS(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
	most := int(slices.Max(along(path, Components)))
	decomposition, err := linear.PLS{Components: most}.Decompose(ctx, task.X, task.Y)
	if err != nil {
		return nil, err
	}
	return eachPoint(path, func(s Settings) (models.Model, error) {
		components := int(s.Components)
		if components < 1 { // the learner has the default, and the error
			return linear.PLS{Components: components}.Fit(ctx, task.X, task.Y)
		}
		return decomposition.Model(components), nil
	})
}

func fitLDA(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
	fitted, err := lda.LDA{}.FitPath(ctx, task.X, task.Labels)
	if err != nil {
		return nil, err
	}
	return eachPoint(path, func(s Settings) (models.Model, error) {
		dimensions := int(s.Dimensions)
		if dimensions < 1 { // the learner has the default, and the error
			return lda.LDA{Dimensions: dimensions}.Fit(ctx, task.X, task.Labels)
		}
		return fitted[min(dimensions, len(fitted))-1], nil
	})
}

func fitRidge(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
	return asModels(linear.Ridge{}.FitPath(ctx, task.X, task.Y, along(path, Lambda)))
}

func fitSVR(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
	return asModels(svm.SVR{Gamma: path[0].Gamma, Epsilon: path[0].Epsilon}.FitPath(ctx, task.X, task.Y, along(path, C)))
}

func fitSVM(ctx context.Context, task Task, path []Settings) ([]models.Model, error) {
	return asModels(svm.SVC{Gamma: path[0].Gamma}.FitPath(ctx, task.X, task.Labels, along(path, C)))
}

func along(path []Settings, name Setting) []float64 {
	values := make([]float64, len(path))
	for i, settings := range path {
		values[i] = settings.Get(name)
	}
	return values
}

func asModels[M models.Model](fitted []M, err error) ([]models.Model, error) {
	all := make([]models.Model, len(fitted))
	for i, model := range fitted {
		all[i] = model
	}
	return all, err
}
