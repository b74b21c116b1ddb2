package sensor

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
)

// Member is one fitted model with its inputs, and the way from its output to the target's unit.
type Member struct {
	Method      string           `json:"method"`
	Settings    methods.Settings `json:"settings"`
	Inputs      Inputs           `json:"inputs"`
	Log         *LogTarget       `json:"log,omitempty"`          // set where a regressor was fitted to the logarithm
	ClassValues []float64        `json:"class_values,omitempty"` // of a classifier: the concentration that each class stands for
	Model       models.Model     `json:"model"`
}

// LogTarget turns an output z into exp(min(z, Max)) − Shift. The cap keeps an
// input far outside the training range from giving an astronomical estimate.
type LogTarget struct {
	Shift float64 `json:"shift"`
	Max   float64 `json:"max"`
}

// Value turns a regressor's output into the target's unit.
func (m *Member) Value(output float64) float64 {
	if m.Log == nil {
		return output
	}
	return math.Exp(min(output, m.Log.Max)) - m.Log.Shift
}

// UnmarshalJSON decodes the model into the type that its method uses.
func (m *Member) UnmarshalJSON(data []byte) error {
	type fields Member
	stored := struct {
		*fields
		Model json.RawMessage `json:"model"`
	}{fields: (*fields)(m)}
	if err := decodeAll(data, &stored); err != nil {
		return err
	}
	method, known := methods.Find(m.Method)
	if !known {
		return fmt.Errorf("this version has no method %q; update softsensor", m.Method)
	}
	m.Model = method.Empty()
	return decodeAll(stored.Model, m.Model)
}

func (m *Member) validate() error {
	if m.Model == nil {
		return errors.New("it has no model")
	}
	if err := m.Model.Validate(); err != nil {
		return err
	}
	if m.Model.Inputs() != len(m.Inputs.Centre) {
		return fmt.Errorf("its model takes %d inputs, but it has %d", m.Model.Inputs(), len(m.Inputs.Centre))
	}
	switch model := m.Model.(type) {
	case models.Classifier:
		if model.Classes() != len(m.ClassValues) {
			return fmt.Errorf("%d classes have %d values", model.Classes(), len(m.ClassValues))
		}
	case models.Regressor:
	default:
		return errors.New("its model neither regresses nor classifies")
	}
	return nil
}
