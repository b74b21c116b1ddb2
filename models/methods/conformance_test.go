package methods_test

import (
	"context"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/modeltest"
)

// typical returns the middle of each axis of a method's grid, with forests cut down for speed.
func typical(method methods.Method, shape methods.Shape) methods.Settings {
	var settings methods.Settings
	for _, axis := range method.Axes(shape) {
		settings = settings.With(axis.Setting, axis.Values[len(axis.Values)/2])
	}
	settings.Trees = min(settings.Trees, 30)
	return settings
}

func fitTypical[M models.Model](ctx context.Context, method methods.Method, task methods.Task) (model M, err error) {
	shape := methods.Shape{Rows: 2, Inputs: 1}
	if task.X != nil && !task.X.IsEmpty() {
		shape.Rows, shape.Inputs = task.X.Dims()
	}
	fitted, err := method.Fit(ctx, task, []methods.Settings{typical(method, shape)})
	if err != nil {
		return model, err
	}
	return fitted[0].(M), nil
}

type regressionLearner struct{ method methods.Method }

func (l regressionLearner) Fit(ctx context.Context, x *mat.Dense, y []float64) (models.Regressor, error) {
	return fitTypical[models.Regressor](ctx, l.method, methods.Task{X: x, Y: y, Seed: 1})
}

type classLearner struct{ method methods.Method }

func (l classLearner) Fit(ctx context.Context, x *mat.Dense, y models.Labels) (models.Classifier, error) {
	return fitTypical[models.Classifier](ctx, l.method, methods.Task{X: x, Labels: y, Seed: 1})
}

func TestEveryMethodConforms(t *testing.T) {
	for _, method := range methods.All() {
		t.Run(method.Name, func(t *testing.T) {
			if method.Classifies {
				modeltest.Classifier(t, classLearner{method}, func() models.Classifier { return method.Empty().(models.Classifier) })
			} else {
				modeltest.Regressor(t, regressionLearner{method}, func() models.Regressor { return method.Empty().(models.Regressor) })
			}
		})
	}
}
