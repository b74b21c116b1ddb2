package modeltest_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/modeltest"
)

func ExampleRegressor() {
	var t *testing.T // the argument of a test function
	modeltest.Regressor(t, linear.Ridge{Lambda: 0.1}, func() models.Regressor { return new(linear.Model) })
}
