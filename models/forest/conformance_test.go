package forest_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/forest"
	"github.com/softsensor/softsensor/models/modeltest"
)

func TestRegressionConforms(t *testing.T) {
	modeltest.Regressor(t, forest.RegressionLearner{}, func() models.Regressor { return new(forest.Regressor) })
}

func TestClassificationConforms(t *testing.T) {
	modeltest.Classifier(t, forest.ClassLearner{}, func() models.Classifier { return new(forest.Classifier) })
}
