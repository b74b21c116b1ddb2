package golearn

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/sjwhitworth/golearn/base"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/models"
)

// Model is a fitted golearn classifier. It is safe for concurrent use: calls take turns.
type Model struct {
	layout  layout
	present []bool // whether any training row had the class

	mutex      sync.Mutex
	classifier Classifier
	failure    error // the first in Classify
}

func newModel(x *mat.Dense, y models.Labels) *Model {
	present := make([]bool, y.Classes)
	for _, class := range y.Of {
		present[class] = true
	}
	_, inputs := x.Dims()
	return &Model{layout: newLayout(inputs, present), present: present}
}

// fit also tries the classifier on a row, so that one that cannot predict fails while there is an error to return.
func (m *Model) fit(classifier Classifier, training base.FixedDataGrid, row []float64) error {
	m.classifier = classifier
	if err := classifier.Fit(training); err != nil {
		return err
	}
	_, err := m.Class(row)
	return err
}

// Inputs returns the length of the rows that the model takes.
func (m *Model) Inputs() int { return len(m.layout.inputs) }

// Classes returns the number of classes, including those absent in training.
func (m *Model) Classes() int { return len(m.present) }

// Validate returns an error if the model was not fitted, or if Classify has failed since.
func (m *Model) Validate() error {
	if m == nil || m.classifier == nil {
		return errors.New("the golearn model was not fitted")
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.failure
}

// MarshalJSON refuses, where encoding/json would write an empty object.
func (*Model) MarshalJSON() ([]byte, error) {
	return nil, errors.New("a golearn classifier cannot be saved; export another method")
}

// Class returns the class of one row, or the classifier's error or panic.
func (m *Model) Class(x []float64) (class int, err error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	err = guard(func() error {
		class, err = m.predict(x)
		return err
	})
	return class, err
}

func (m *Model) predict(x []float64) (int, error) {
	grid, err := m.layout.grid([][]float64{x}, nil)
	if err != nil {
		return 0, err
	}
	answer, err := m.classifier.Predict(grid)
	if err != nil {
		return 0, err
	}
	name := base.GetClass(answer, 0)
	class, err := strconv.Atoi(name)
	if err != nil || class < 0 || class >= m.Classes() || !m.present[class] {
		return 0, fmt.Errorf("it answered %q, which is the class of no training row", name)
	}
	return class, nil
}

// Classify returns the class of one row, and gives it the probability 1. Where the
// classifier fails, the probabilities are NaN, the class is the first that had
// training rows, and Validate returns the cause from then on.
func (m *Model) Classify(x, probabilities []float64) int {
	class, err := m.Class(x)
	if err != nil {
		m.record(err)
		for k := range m.Classes() {
			probabilities[k] = math.NaN()
		}
		return slices.Index(m.present, true)
	}
	clear(probabilities[:m.Classes()])
	probabilities[class] = 1
	return class
}

func (m *Model) record(err error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.failure == nil {
		m.failure = fmt.Errorf("the golearn classifier failed on a row: %w", err)
	}
}
