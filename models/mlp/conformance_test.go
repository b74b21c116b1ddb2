package mlp_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/mlp"
	"github.com/softsensor/softsensor/models/modeltest"
)

func TestConformance(t *testing.T) {
	for name, learner := range map[string]mlp.MLP{"default": {}, "more weights than rows": {Neurons: 40, Seed: 3}} {
		t.Run(name, func(t *testing.T) {
			modeltest.Regressor(t, learner, func() models.Regressor { return new(mlp.Model) })
		})
	}
}
