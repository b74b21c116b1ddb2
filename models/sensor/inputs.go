package sensor

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models"
)

// Inputs turns the columns of a step into the row that a model takes: the
// scalars, the scores of the time of day, and then what each spectrum yields, all as
// (value − Centre) / Scale.
type Inputs struct {
	Scalars   []string        `json:"scalars,omitempty"` // names of the plan's columns
	TimeOfDay *TimeOfDay      `json:"time_of_day,omitempty"`
	Spectra   []SpectrumInput `json:"spectra,omitempty"`
	Centre    []float64       `json:"centre"`
	Scale     []float64       `json:"scale"`
}

// Width returns the number of values in a row.
func (in *Inputs) Width() int {
	width := len(in.Scalars)
	if in.TimeOfDay != nil {
		width += len(in.TimeOfDay.Weights)
	}
	for _, spectrum := range in.Spectra {
		width += spectrum.Width()
	}
	return width
}

// SpectrumInput is what a model takes from one spectrum. The transform sees all
// wavelengths. Keep then picks some, and Weights turns those into scores.
type SpectrumInput struct {
	Name      string             `json:"name"`
	Transform *spectra.Transform `json:"transform"`
	Keep      []int              `json:"keep,omitempty"`    // rising positions; none means all
	Weights   [][]float64        `json:"weights,omitempty"` // one row a score; none means no scores
}

// Width returns the number of values that the spectrum adds to a row.
func (s SpectrumInput) Width() int {
	if len(s.Weights) > 0 {
		return len(s.Weights)
	}
	return s.kept()
}

func (s SpectrumInput) kept() int {
	if len(s.Keep) > 0 {
		return len(s.Keep)
	}
	return s.Transform.Size
}

func (s SpectrumInput) validate() error {
	if s.Transform == nil {
		return errors.New("it has no transform")
	}
	if err := s.Transform.Validate(); err != nil {
		return err
	}
	for i, position := range s.Keep {
		if position < 0 || position >= s.Transform.Size || i > 0 && position <= s.Keep[i-1] {
			return errors.New("the kept wavelengths are out of range or out of order")
		}
	}
	for _, weights := range s.Weights {
		if len(weights) != s.kept() || !models.Finite(weights...) {
			return errors.New("the weights of a score do not fit the wavelengths")
		}
	}
	return nil
}

// Encoder applies Inputs to steps with one layout of columns. It is not safe for concurrent use.
type Encoder struct {
	inputs      *Inputs
	scalars     []int // positions among the columns
	harmonics   []int // the same, for the time of day
	starts      []int // position of each spectrum's first wavelength
	needed      []int
	transformed []float64
	unsampled   bool // the last step lay in unsampled hours
}

// Bind checks the inputs, and finds them among the columns.
func (in *Inputs) Bind(columns []features.Column) (*Encoder, error) {
	e := &Encoder{inputs: in}
	var err error
	if e.scalars, err = scalarColumns(columns, in.Scalars); err != nil {
		return nil, err
	}
	if in.TimeOfDay != nil {
		e.harmonics, err = scalarColumns(columns, in.TimeOfDay.Harmonics)
		if err := cmp.Or(in.TimeOfDay.validate(), err); err != nil {
			return nil, err
		}
	}
	e.needed, e.transformed = slices.Concat(e.scalars, e.harmonics), make([]float64, len(e.harmonics))
	for i, spectrum := range in.Spectra {
		if slices.ContainsFunc(in.Spectra[:i], func(s SpectrumInput) bool { return s.Name == spectrum.Name }) {
			return nil, fmt.Errorf("spectrum %q is an input twice", spectrum.Name)
		}
		if err := e.bindSpectrum(spectrum, columns); err != nil {
			return nil, fmt.Errorf("spectrum %q: %w", spectrum.Name, err)
		}
	}
	if width := in.Width(); len(in.Centre) != width || len(in.Scale) != width {
		return nil, fmt.Errorf("%d inputs have %d centres and %d scales", width, len(in.Centre), len(in.Scale))
	}
	if !models.Finite(in.Centre...) || !models.Finite(in.Scale...) || slices.Contains(in.Scale, 0) {
		return nil, errors.New("an input has no usable centre or scale")
	}
	return e, nil
}

func scalarColumns(columns []features.Column, names []string) ([]int, error) {
	positions := make([]int, len(names))
	for i, name := range names {
		if positions[i] = slices.IndexFunc(columns, func(c features.Column) bool { return c.Name == name && c.Kind != features.ColumnWavelength }); positions[i] < 0 {
			return nil, fmt.Errorf("input %q is not among the columns", name)
		}
	}
	return positions, nil
}

func (e *Encoder) bindSpectrum(spectrum SpectrumInput, columns []features.Column) error {
	if err := spectrum.validate(); err != nil {
		return err
	}
	start, count := features.SpectrumColumns(columns, spectrum.Name)
	if count == 0 || count != spectrum.Transform.Size {
		return fmt.Errorf("it takes %d wavelengths, but the columns hold %d", spectrum.Transform.Size, count)
	}
	e.starts = append(e.starts, start)
	for j := range count {
		e.needed = append(e.needed, start+j)
	}
	if count > len(e.transformed) {
		e.transformed = make([]float64, count)
	}
	return nil
}

// Encode writes the model's row for the values of a step, and reports whether it is complete.
func (e *Encoder) Encode(row, values []float64) bool {
	for i, j := range e.scalars {
		row[i] = values[j]
	}
	rest := row[len(e.scalars):]
	if clock := e.inputs.TimeOfDay; clock != nil {
		harmonics := e.transformed[:len(e.harmonics)]
		for i, j := range e.harmonics {
			harmonics[i] = values[j]
		}
		e.unsampled = !clock.scores(rest, harmonics, e.inputs.Centre[len(e.scalars):])
		rest = rest[len(clock.Weights):]
	}
	for i, spectrum := range e.inputs.Spectra {
		raw := values[e.starts[i]:][:spectrum.Transform.Size]
		if !models.Finite(raw...) {
			return false
		}
		rest = rest[e.encodeSpectrum(rest, raw, spectrum):]
	}
	floats.Sub(row, e.inputs.Centre)
	floats.Div(row, e.inputs.Scale)
	return models.Finite(row...)
}

func (e *Encoder) encodeSpectrum(dst, raw []float64, spectrum SpectrumInput) int {
	transformed := e.transformed[:len(raw)]
	spectrum.Transform.Apply(transformed, raw)
	for i, position := range spectrum.Keep {
		transformed[i] = transformed[position] // in place, since positions rise
	}
	transformed = transformed[:spectrum.kept()]
	if len(spectrum.Weights) == 0 {
		return copy(dst, transformed)
	}
	for i, weights := range spectrum.Weights {
		dst[i] = floats.Dot(weights, transformed)
	}
	return len(spectrum.Weights)
}
