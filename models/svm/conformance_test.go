package svm_test

import (
	"testing"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/modeltest"
	"github.com/softsensor/softsensor/models/svm"
)

func TestSVRConforms(t *testing.T) {
	modeltest.Regressor(t, svm.SVR{}, func() models.Regressor { return new(svm.Regressor) })
}

func TestSVCConforms(t *testing.T) {
	modeltest.Classifier(t, svm.SVC{}, func() models.Classifier { return new(svm.Classifier) })
}
