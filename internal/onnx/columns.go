package onnx

import (
	"fmt"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/hours"
)

// Limits that package features applies. The tests compare the graph with its stream on both sides of them.
const (
	largestReading = 1e100
	minFlowShare   = 0.2 // of the dry-weather mean, below which the dilution stops growing
	spectrumParts  = 4   // whose means make a spectrum's level
)

// frame gives the columns of a plan as values of a graph. As in a features.Frame, what is missing is NaN.
type frame struct {
	*graph
	plan    *features.Plan
	columns []features.Column
	needed  map[int]bool // the signals behind the columns so far
	sampled []value      // the conditions so far under which the time of day was sampled
}

// signal returns a channel or a whole spectrum.
func (f *frame) signal(name string) value {
	i := f.plan.Index(name)
	s := &f.plan.Signals[i]
	f.needed[i] = true
	x := f.input(Port{Source: name, Width: max(1, len(s.Wavelengths)), Meaning: describeSignal(s)})
	low, high := -largestReading, largestReading
	if s.Min != nil {
		low = max(low, *s.Min)
	}
	if s.Max != nil {
		high = min(high, *s.Max)
	}
	possible := f.all(f.within(x, low, high))
	if wild := s.Checks.MaxMagnitude; wild > 0 {
		possible = f.and(possible, f.within(f.level(x, s), -wild, wild))
	}
	return f.onlyIf(possible, x)
}

// gather returns the named columns side by side.
func (f *frame) gather(names []string) ([]value, error) {
	positions := make(map[string]int, len(f.columns))
	for j, c := range slices.Backward(f.columns) {
		positions[c.Name] = j
	}
	var parts []value
	for len(names) > 0 {
		c := f.columns[positions[names[0]]]
		if c.Kind != features.ColumnWavelength {
			x, err := f.scalar(c)
			if err != nil {
				return nil, fmt.Errorf("input %q: %w", c.Name, err)
			}
			parts, names = append(parts, x), names[1:]
			continue
		}
		grid := f.plan.Signals[c.Needs[0]].Wavelengths
		var picked []int
		for ; len(names) > 0; names = names[1:] {
			next := f.columns[positions[names[0]]]
			if next.Kind != features.ColumnWavelength || next.Source != c.Source {
				break
			}
			picked = append(picked, slices.Index(grid, next.Wavelength))
		}
		parts = append(parts, f.pick(f.signal(c.Source), picked...))
	}
	return parts, nil
}

func (f *frame) scalar(c features.Column) (value, error) {
	term := c.Name[strings.LastIndex(c.Name, ":")+1:]
	switch {
	case c.Kind == features.ColumnReading:
		return f.reading(c.Name)
	case c.Kind == features.ColumnDilution && term == "dilution":
		mean := f.plan.Weather.DryMean
		return f.div(f.row(mean), f.atLeast(f.signal(c.Source), minFlowShare*mean)), nil
	case c.Kind == features.ColumnDilution && term == "excess":
		top := f.plan.Weather.DryMax
		return f.sub(f.row(1), f.div(f.row(top), f.atLeast(f.signal(c.Source), top))), nil
	}
	for _, i := range c.Needs {
		f.needed[i] = true
	}
	x := f.input(Port{Source: c.Name, Width: 1, Meaning: describeState(f.plan, c, term), Stateful: true})
	if c.Harmonic > 0 {
		x = f.roundClock(x)
	}
	return x, nil
}

// roundClock follows hours.Round.
func (g *graph) roundClock(x value) value {
	return g.over(g.op("Round", g.times(x, hours.Levels)), hours.Levels)
}

func (f *frame) reading(name string) (value, error) {
	if i := slices.IndexFunc(f.plan.Bands, func(b features.Band) bool { return b.Name == name }); i >= 0 {
		return f.band(f.plan.Bands[i])
	}
	if i := slices.IndexFunc(f.plan.Electrodes, func(e features.Electrode) bool { return e.Name == name }); i >= 0 {
		return f.electrode(f.plan.Electrodes[i])
	}
	if f.plan.Index(name) < 0 {
		return "", errNoExporter
	}
	return f.signal(name), nil
}

// band reads the weights of the interpolation off the resampler, one neighbour at a time.
func (f *frame) band(b features.Band) (value, error) {
	grid := f.plan.Signals[f.plan.Index(b.Spectrum)].Wavelengths
	resampler, err := spectra.NewResampler(grid, []float64{b.Wavelength})
	if err != nil {
		return "", err
	}
	above, _ := slices.BinarySearch(grid, b.Wavelength)
	sum := spectra.Sum{From: max(above-1, 0)}
	sum.Weights = make([]float64, min(2, len(grid)-sum.From))
	for j := range sum.Weights {
		unit := make([]float64, len(grid))
		unit[sum.From+j] = 1
		resampler.Apply(sum.Weights[j:j+1], unit)
	}
	return f.weighted(f.signal(b.Spectrum), sum), nil
}
