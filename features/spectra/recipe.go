// Package spectra prepares absorbance spectra for a model: it removes baselines
// and scattering, smooths, differentiates, and moves spectra to another grid.
// Wavelengths are in nm and rise strictly; they need not be evenly spaced.
package spectra

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Recipe is one way to prepare a spectrum. The empty recipe means Raw.
type Recipe string

// The recipes.
const (
	// Raw leaves the spectrum as it is.
	Raw Recipe = "raw"
	// Baseline subtracts the least-squares polynomial through the whole spectrum,
	// by default a straight line.
	Baseline Recipe = "baseline"
	// Compensated subtracts the scattering curve a + b·λ⁻ⁿ, fitted by least squares
	// to the long wavelengths, where dissolved matter hardly absorbs.
	Compensated Recipe = "compensated"
	// Offset subtracts the absorbance at one wavelength.
	Offset Recipe = "offset"
	// SNV is the standard normal variate: each spectrum minus its mean, over its
	// standard deviation. It keeps the shape and drops the overall strength.
	SNV Recipe = "snv"
	// MSC is multiplicative scatter correction: (x − a)/b, where a + b·r is the
	// least-squares fit of the mean training spectrum r to the spectrum x.
	MSC Recipe = "msc"
	// Smooth is the Savitzky-Golay filter.
	Smooth Recipe = "smooth"
	// Derivative1 is the first Savitzky-Golay derivative, per nm.
	Derivative1 Recipe = "derivative1"
	// Derivative2 is the second Savitzky-Golay derivative, per nm².
	Derivative2 Recipe = "derivative2"
)

// Recipes returns all recipes, with Raw first.
func Recipes() []Recipe {
	return []Recipe{Raw, Baseline, Compensated, Offset, SNV, MSC, Smooth, Derivative1, Derivative2}
}

func (r Recipe) validate() error {
	if r != "" && !slices.Contains(Recipes(), r) {
		return fmt.Errorf("unknown spectral recipe %q; the recipes are %v", r, Recipes())
	}
	return nil
}

// Options holds the settings of the recipes. A field left at zero takes its default.
type Options struct {
	// Window is the odd number of wavelengths in a Savitzky-Golay window. The
	// default is a twentieth of the spectrum, and at least 5.
	Window int `json:"window,omitempty" toml:"window"`
	// Order is the degree of the Savitzky-Golay polynomial; default 2.
	Order int `json:"order,omitempty" toml:"order"`
	// BaselineOrder is the degree of Baseline's polynomial; default 1.
	BaselineOrder int `json:"baseline_order,omitempty" toml:"baseline_order"`
	// OffsetWavelength is where Offset reads the absorbance; default 350 nm.
	OffsetWavelength float64 `json:"offset_wavelength,omitempty" toml:"offset_wavelength"`
	// ScatterFrom is the shortest wavelength that Compensated fits to; default 450 nm.
	ScatterFrom float64 `json:"scatter_from,omitempty" toml:"scatter_from"`
	// ScatterExponent is the n of Compensated's curve; default 1.
	ScatterExponent float64 `json:"scatter_exponent,omitempty" toml:"scatter_exponent"`
}

const (
	defaultOrder            = 2
	defaultBaselineOrder    = 1
	defaultOffsetWavelength = 350.0
	defaultScatterFrom      = 450.0
	defaultScatterExponent  = 1.0

	maxOrder  = 6
	maxWindow = 501
)

// Validate returns an error for settings that suit no spectrum.
func (o Options) Validate() error {
	switch {
	case o.Window != 0 && (o.Window < 3 || o.Window > maxWindow || o.Window%2 == 0):
		return fmt.Errorf("window is %d; it must be an odd number of wavelengths from 3 to %d", o.Window, maxWindow)
	case o.Order < 0 || o.Order > maxOrder:
		return fmt.Errorf("order is %d; it must be from 1 to %d", o.Order, maxOrder)
	case o.Window != 0 && o.Window <= o.order():
		return fmt.Errorf("a window of %d wavelengths cannot fix a polynomial of order %d; widen window or lower order", o.Window, o.order())
	case o.BaselineOrder < 0 || o.BaselineOrder > maxOrder:
		return fmt.Errorf("baseline_order is %d; it must be from 1 to %d", o.BaselineOrder, maxOrder)
	case !finite(o.OffsetWavelength, o.ScatterFrom) || o.OffsetWavelength < 0 || o.ScatterFrom < 0:
		return errors.New("offset_wavelength and scatter_from must be wavelengths in nm, above 0")
	case o.ScatterExponent != 0 && !(o.ScatterExponent >= 0.1 && o.ScatterExponent <= 4):
		return fmt.Errorf("scatter_exponent is %g; it must be from 0.1 (coarse particles) to 4 (very fine ones)", o.ScatterExponent)
	}
	return nil
}

// Fit returns the transform that applies a recipe to spectra on the given
// wavelengths, or an error where the recipe does not suit them. Only MSC looks at
// the training spectra, and only at those without a missing value.
func Fit(recipe Recipe, options Options, wavelengths []float64, training [][]float64) (*Transform, error) {
	if err := errors.Join(recipe.validate(), options.Validate(), checkGrid(wavelengths)); err != nil {
		return nil, err
	}
	if recipe == "" {
		recipe = Raw
	}
	t := &Transform{Recipe: recipe, Size: len(wavelengths)}
	err := t.checkSize()
	if err == nil {
		err = t.fit(options, wavelengths, training)
	}
	if err == nil {
		err = t.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("recipe %q: %w", recipe, err)
	}
	return t, nil
}

func (t *Transform) fit(options Options, wavelengths []float64, training [][]float64) (err error) {
	switch t.Recipe {
	case Baseline:
		t.Terms, err = baselineTerms(options, wavelengths)
	case Compensated:
		t.Terms, err = scatterTerms(options, wavelengths)
	case Offset:
		t.Terms, err = offsetTerms(options, wavelengths)
	case MSC:
		t.Reference, err = meanSpectrum(training, len(wavelengths))
	case Smooth:
		t.Filter, err = savitzkyGolay(options, wavelengths, 0)
	case Derivative1:
		t.Filter, err = savitzkyGolay(options, wavelengths, 1)
	case Derivative2:
		t.Filter, err = savitzkyGolay(options, wavelengths, 2)
	}
	return err
}

func checkGrid(wavelengths []float64) error {
	if len(wavelengths) == 0 {
		return errors.New("the spectrum has no wavelengths")
	}
	for i, nm := range wavelengths {
		if !finite(nm) || nm <= 0 {
			return fmt.Errorf("%g nm is not a wavelength", nm)
		}
		if i > 0 && nm <= wavelengths[i-1] {
			return fmt.Errorf("wavelengths must rise, but %g nm follows %g nm", nm, wavelengths[i-1])
		}
	}
	return nil
}

func span(wavelengths []float64) string {
	return fmt.Sprintf("%g–%g nm", wavelengths[0], wavelengths[len(wavelengths)-1])
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}
