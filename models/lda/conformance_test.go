package lda_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/lda"
	"github.com/softsensor/softsensor/models/modeltest"
)

func TestConformance(t *testing.T) {
	for name, learner := range map[string]lda.LDA{"all dimensions": {}, "one dimension": {Dimensions: 1}} {
		t.Run(name, func(t *testing.T) {
			modeltest.Classifier(t, learner, func() models.Classifier { return new(lda.Model) })
		})
	}
}
