package linear_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/models/modeltest"
)

func TestConformance(t *testing.T) {
	for name, learner := range map[string]models.RegressionLearner{
		"MLR":                  linear.MLR{},
		"ridge":                linear.Ridge{Lambda: 0.01},
		"faint ridge":          linear.Ridge{Lambda: 1e-14},
		"PLS":                  linear.PLS{},
		"PLS beyond the limit": linear.PLS{Components: 1000},
	} {
		t.Run(name, func(t *testing.T) {
			modeltest.Regressor(t, learner, func() models.Regressor { return new(linear.Model) })
		})
	}
}
