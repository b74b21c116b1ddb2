package onnx_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models/sensor"
)

// fields returns the contents of each length-delimited field of a protocol buffer with that number.
func fields(t *testing.T, data []byte, wanted protowire.Number) (found [][]byte) {
	t.Helper()
	for len(data) > 0 {
		number, _, size := protowire.ConsumeField(data)
		if size < 0 {
			t.Fatal(protowire.ParseError(size))
		}
		if number == wanted {
			content, _ := protowire.ConsumeBytes(data[protowire.SizeTag(number):])
			found = append(found, content)
		}
		data = data[size:]
	}
	return found
}

func TestTheMetadataSayWhatTheModelIs(t *testing.T) {
	p := newPlant(t, trainRows)
	model := p.fit(t, evaluation.SetOf("SAC254", "flow"), trial("mlr", evaluation.Recipe{Dilution: true}))
	model.Origin = sensor.Origin{Method: "mlr", Inputs: "cheap", Samples: trainRows, Simulated: true}
	metadata := map[string]string{}
	for _, entry := range fields(t, export(t, model).Data, 14) {
		metadata[string(fields(t, entry, 1)[0])] = string(fields(t, entry, 2)[0])
	}
	for key, want := range map[string]string{
		"target": "COD", "unit": "mg/l", "simulated": "true", "classes": "[140,190,240,5000]", "interval_level": "0.9",
		"input_units": `{"flow":"l/s","spectrum":"1/m"}`, "stateful_inputs": `["flow:rain"]`, "step_seconds": "1200", "timezone": "Europe/Berlin",
	} {
		if metadata[key] != want {
			t.Errorf("%s is %q, want %q", key, metadata[key], want)
		}
	}
	var grids map[string][]float64
	if err := json.Unmarshal([]byte(metadata["wavelengths"]), &grids); err != nil || !slices.Equal(grids["spectrum"], p.plan.Signals[0].Wavelengths) {
		t.Errorf("the wavelengths are %v: %v", grids, err)
	}
	var origin sensor.Origin
	if err := json.Unmarshal([]byte(metadata["origin"]), &origin); err != nil || origin.Inputs != "cheap" || origin.Samples != trainRows {
		t.Errorf("the origin is %+v: %v", origin, err)
	}
}

func TestOnlyWhatKeepsStateIsLeftToTheCaller(t *testing.T) {
	file := export(t, newPlant(t, trainRows).fit(t, everything, trial("pls", derived)))
	names := map[bool][]string{}
	for _, input := range file.Inputs {
		names[input.Stateful] = append(names[input.Stateful], input.Name)
	}
	for stateful, want := range map[bool]string{
		false: "flow potassium potential spectrum temperature turbidity",
		true:  "clock:cos1 clock:cos2 clock:cos3 clock:day_off clock:sin1 clock:sin2 clock:sin3 flow:rain turbidity:mean_2h",
	} {
		if got := strings.Join(slices.Sorted(slices.Values(names[stateful])), " "); got != want {
			t.Errorf("the inputs are %s, want %s", got, want)
		}
	}
	for _, want := range []string{
		"you must also compute", "cos(2·2π·h/24), where h is the time of day in hours in Europe/Berlin",
		"exponential mean of turbidity in FNU, with a time constant of 2h", "at least 0, at most 4000", "double[batch, 24]",
	} {
		if !strings.Contains(file.Description(), want) {
			t.Errorf("%q is not in:\n%s", want, file.Description())
		}
	}
}

func TestOnlyTreesAskForTheNewerOperatorSet(t *testing.T) {
	p := newPlant(t, trainRows)
	for method, want := range map[string]int{"svr": 1, "forest": 2} {
		model := p.fit(t, everything, trial(method, derived))
		data := export(t, model).Data
		if sets := fields(t, data, 8); len(sets) != want {
			t.Errorf("%s asks for %d operator sets, want %d", method, len(sets), want)
		}
		if !bytes.Equal(data, export(t, model).Data) {
			t.Errorf("%s: two exports differ", method)
		}
	}
}

func TestABatchMayHaveOneRow(t *testing.T) {
	needRuntime(t)
	p := newPlant(t, trainRows)
	agree(t, p.fit(t, everything, trial("forest", derived), trial("svm", derived), trial("mlp", evaluation.Recipe{})), p.steps[:1])
}
