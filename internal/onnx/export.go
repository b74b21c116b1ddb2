// Package onnx writes the main model of a model file as an ONNX graph in double
// precision. The graph holds every step from the cleaned readings to the estimate
// that keeps no state, and takes the results of the others as inputs.
package onnx

import (
	"errors"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/internal/version"
	"github.com/softsensor/softsensor/models/sensor"
)

// File is an ONNX model, with what its user needs to know.
type File struct {
	Data            []byte
	Inputs, Outputs []Port

	model    *sensor.Model
	hasTrees bool
}

// Port is an input or an output of the graph. Its shape is [batch, Width].
type Port struct {
	Name     string
	Width    int
	Meaning  string
	Source   string // of an input: its signal or column, and also its name unless an output has that
	Stateful bool   // of an input: the caller computes it, from the time or from earlier readings

	element elementType
}

const (
	estimateName      = "estimate"
	lowerName         = "lower"
	upperName         = "upper"
	className         = "class"
	probabilitiesName = "probabilities"
	validName         = "valid"
	inDomainName      = "in_domain"
)

// Export translates a model. The same model always gives the same bytes.
func Export(model *sensor.Model) (*File, error) {
	if _, err := sensor.New(model); err != nil {
		return nil, err
	}
	f := &frame{graph: newGraph(), plan: model.Plan, columns: model.Plan.Columns(), needed: map[int]bool{}}
	for _, name := range []string{estimateName, lowerName, upperName, className, probabilitiesName, validName, inDomainName} {
		f.claim(name)
	}
	if err := f.answer(&model.Tiers[0], model.Target); err != nil {
		return nil, err
	}
	file := &File{Inputs: f.inputs, Outputs: f.outputs, model: model, hasTrees: f.hasTrees}
	properties, err := file.properties()
	if err != nil {
		return nil, err
	}
	file.Data = modelProto(f.graph, "softsensor", version.String(), file.Description(), properties)
	if len(file.Data) > math.MaxInt32 {
		return nil, errors.New("the graph exceeds the 2 GiB of an ONNX file; train with fewer trees or wavelengths")
	}
	return file, nil
}

// answer adds the outputs, as a sensor.Sensor fills in an Estimate.
func (f *frame) answer(tier *sensor.Tier, target sensor.Target) error {
	estimate, probabilities, err := f.blend(tier.Blend)
	if err != nil {
		return err
	}
	port := func(name string, element elementType, width int, meaning string) Port {
		return Port{Name: name, Width: width, Meaning: meaning, element: element}
	}
	valid := f.finite(estimate)
	f.output(port(estimateName, doubleType, 1, withUnit(target.Name, target.Unit)+"; NaN where not valid"), estimate)
	if in := tier.Interval; in.Level > 0 {
		half := f.add(f.row(in.Base), f.times(f.atLeast(estimate, 0), in.Slope))
		bound := fmt.Sprintf(" bound of the %.4g %% interval", 100*in.Level)
		f.output(port(lowerName, doubleType, 1, "lower"+bound), f.floor(tier.Blend, f.sub(estimate, half)))
		f.output(port(upperName, doubleType, 1, "upper"+bound), f.add(estimate, half))
	}
	if edges := target.Classes; len(edges) > 0 {
		passed := f.sum(f.cast(f.op("GreaterOrEqual", estimate, f.row(edges...)), doubleType))
		meaning := fmt.Sprintf("how many of the edges %.6g the estimate reaches; -1 where not valid", []float64(edges))
		f.output(port(className, int64Type, 1, meaning), f.cast(f.op("Where", valid, passed, f.row(-1)), int64Type))
	}
	if probabilities != "" {
		f.output(port(probabilitiesName, doubleType, target.Classes.Count(), "of each class"), f.onlyIf(valid, probabilities))
	}
	f.output(port(validName, boolType, 1, "false where an input is missing or out of range, or gives no estimate"), valid)
	usual, err := f.inDomain(tier.Domain)
	if err != nil {
		return fmt.Errorf("the domain: %w", err)
	}
	f.output(port(inDomainName, boolType, 1, "true where valid and the readings and the hour are like those of the training"), f.and(valid, usual...))
	return nil
}
