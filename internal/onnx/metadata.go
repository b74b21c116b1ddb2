package onnx

import (
	"cmp"
	"encoding/json"
	"errors"
	"strconv"
)

// property is an entry of the model's metadata.
type property struct{ key, text string }

func (f *File) properties() ([]property, error) {
	m, plan := f.model, f.model.Plan
	wavelengths, units, stateful := map[string][]float64{}, map[string]string{}, []string{}
	for _, input := range f.Inputs {
		if input.Stateful {
			stateful = append(stateful, input.Name)
			continue
		}
		signal := &plan.Signals[plan.Index(input.Source)]
		units[input.Name] = signal.Unit
		if signal.IsSpectrum() {
			wavelengths[input.Name] = signal.Wavelengths
		}
	}
	var failed error
	asJSON := func(data []byte, err error) string {
		failed = errors.Join(failed, err)
		return string(data)
	}
	properties := []property{
		{"target", m.Target.Name},
		{"unit", m.Target.Unit},
		{"classes", asJSON(json.Marshal(append([]float64{}, m.Target.Classes...)))},
		{"interval_level", asJSON(json.Marshal(m.Tiers[0].Interval.Level))},
		{"input_units", asJSON(json.Marshal(units))},
		{"wavelengths", asJSON(json.Marshal(wavelengths))},
		{"stateful_inputs", asJSON(json.Marshal(stateful))},
		{"step_seconds", asJSON(json.Marshal(plan.Step.Std().Seconds()))},
		{"timezone", cmp.Or(plan.Timezone, "UTC")},
		{"holidays", asJSON(json.Marshal(append([]string{}, plan.Holidays...)))},
		{"weather", asJSON(json.Marshal(plan.Weather))},
		{"simulated", strconv.FormatBool(m.Origin.Simulated)},
		{"origin", asJSON(json.Marshal(m.Origin))},
		{"accuracy", asJSON(json.Marshal(m.Accuracy))},
		{"model_checksum", m.Checksum},
	}
	return properties, failed
}
