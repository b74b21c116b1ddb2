// Package svm fits support vector machines with the Gaussian (RBF) kernel
// k(a, b) = exp(−γ·‖a − b‖²): ε-SVR for numbers and C-SVC for classes.
// The kernel treats all inputs alike, so standardise them first.
package svm

import (
	"cmp"
	"errors"
	"fmt"
)

const (
	defaultC        = 1
	defaultEpsilon  = 0.1
	smallestSetting = 1e-12
	largestSetting  = 1e12
)

// checkSetting lets 0 pass, which stands for the default.
func checkSetting(name string, value float64) error {
	if value != 0 && !(value >= smallestSetting && value <= largestSetting) {
		return fmt.Errorf("%s is %v; use a number from %g to %g", name, value, smallestSetting, largestSetting)
	}
	return nil
}

// resolve checks the settings that both learners have, and fills in defaults.
func resolve(cs []float64, gamma float64, inputs int) ([]float64, float64, error) {
	if len(cs) == 0 {
		return nil, 0, errors.New("there is no value of C to fit")
	}
	costs := make([]float64, len(cs))
	for i, c := range cs {
		if err := checkSetting("C", c); err != nil {
			return nil, 0, err
		}
		costs[i] = cmp.Or(c, defaultC)
	}
	return costs, cmp.Or(gamma, 1/float64(inputs)), checkSetting("gamma", gamma)
}
