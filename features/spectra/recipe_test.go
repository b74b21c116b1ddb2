package spectra_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/features/spectra"
)

var (
	uvVis = grid(200, 750, 2.5)
	grids = map[string][]float64{
		"UV/Vis": uvVis,
		"NIR":    grid(900, 1700, 2),
		"uneven": slices.Concat(grid(220, 300, 1.7), grid(304, 400, 4), grid(470, 720, 12.5)),
	}
)

func grid(first, last, step float64) []float64 {
	var wavelengths []float64
	for i := 0.0; first+i*step <= last; i++ {
		wavelengths = append(wavelengths, first+i*step)
	}
	return wavelengths
}

func curve(wavelengths []float64, f func(nm float64) float64) []float64 {
	values := make([]float64, len(wavelengths))
	for i, nm := range wavelengths {
		values[i] = f(nm)
	}
	return values
}

func wavy(nm float64) float64 { return 9000/nm + 5*math.Sin(nm/20) }

func fit(t testing.TB, recipe spectra.Recipe, options spectra.Options, wavelengths []float64) *spectra.Transform {
	t.Helper()
	transform, err := spectra.Fit(recipe, options, wavelengths, [][]float64{curve(wavelengths, wavy)})
	if err != nil {
		t.Fatal(err)
	}
	return transform
}

func apply(transform *spectra.Transform, spectrum []float64) []float64 {
	result := make([]float64, transform.Size)
	transform.Apply(result, spectrum)
	return result
}

func near(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d values, want %d", len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) && !(math.IsNaN(got[i]) && math.IsNaN(want[i])) {
			t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	wavelengths, spectrum := []float64{300, 340, 380}, []float64{8, 2, 2}
	root3 := math.Sqrt(3)
	for recipe, want := range map[spectra.Recipe][]float64{
		"":               {8, 2, 2},
		spectra.Raw:      {8, 2, 2},
		spectra.Baseline: {1, -2, 1},
		spectra.SNV:      {2 / root3, -1 / root3, -1 / root3},
	} {
		near(t, apply(fit(t, recipe, spectra.Options{}, wavelengths), spectrum), want, 1e-12)
	}
	between := fit(t, spectra.Offset, spectra.Options{OffsetWavelength: 310}, wavelengths)
	near(t, apply(between, spectrum), []float64{1.5, -4.5, -4.5}, 1e-12)
}

func TestEachRecipeRemovesItsDisturbance(t *testing.T) {
	for _, c := range []struct {
		recipe  spectra.Recipe
		options spectra.Options
		gain    float64
		added   func(nm float64) float64
	}{
		{spectra.Baseline, spectra.Options{}, 1, func(nm float64) float64 { return 30 - 0.02*nm }},
		{spectra.Baseline, spectra.Options{BaselineOrder: 2}, 1, func(nm float64) float64 { return 1e-4 * nm * nm }},
		{spectra.Compensated, spectra.Options{}, 1, func(nm float64) float64 { return 4 + 7000/nm }},
		{spectra.Compensated, spectra.Options{ScatterExponent: 2}, 1, func(nm float64) float64 { return 4 + 3e6/nm/nm }},
		{spectra.SNV, spectra.Options{}, 3, func(float64) float64 { return 12 }},
		{spectra.MSC, spectra.Options{}, 3, func(float64) float64 { return 12 }},
	} {
		for name, wavelengths := range grids {
			t.Run(string(c.recipe)+" "+name, func(t *testing.T) {
				transform := fit(t, c.recipe, c.options, wavelengths)
				clean := apply(transform, curve(wavelengths, wavy))
				disturbed := curve(wavelengths, func(nm float64) float64 { return c.gain*wavy(nm) + c.added(nm) })
				near(t, apply(transform, disturbed), clean, 1e-9)
				if floats.Max(clean)-floats.Min(clean) < 1 {
					t.Error("the bands were removed too")
				}
			})
		}
	}
}

func TestCompensationKeepsTheDissolvedBand(t *testing.T) {
	band := func(nm float64) float64 { return 30 * math.Exp(-(nm-254)*(nm-254)/900) }
	transform := fit(t, spectra.Compensated, spectra.Options{}, uvVis)
	for _, exponent := range []float64{0.5, 1, 1.2} {
		scatter := func(nm float64) float64 { return 20 * math.Pow(nm/550, -exponent) }
		got := apply(transform, curve(uvVis, func(nm float64) float64 { return band(nm) + scatter(nm) }))
		near(t, got, curve(uvVis, band), 0.15*scatter(200)) // the curve has a fixed exponent
	}
}

func TestMSCMatchesTheMeanOfTheCompleteTrainingSpectra(t *testing.T) {
	training := [][]float64{{1, 2, 5}, {3, 6, 7}, {100, math.NaN(), 100}}
	transform, err := spectra.Fit(spectra.MSC, spectra.Options{}, []float64{200, 300, 400}, training)
	if err != nil {
		t.Fatal(err)
	}
	near(t, transform.Reference, []float64{2, 4, 6}, 0)
	// The line through (2, 1), (4, 2), (6, 9) is −4 + 2r.
	near(t, apply(transform, []float64{1, 2, 9}), []float64{2.5, 3, 6.5}, 1e-12)
}

func TestASpectrumWithoutShapeIsNotNormalised(t *testing.T) {
	for _, recipe := range []spectra.Recipe{spectra.SNV, spectra.MSC} {
		for _, level := range []float64{0, 0.1, 3333.3} {
			got := apply(fit(t, recipe, spectra.Options{}, uvVis), slices.Repeat([]float64{level}, len(uvVis)))
			near(t, got, slices.Repeat([]float64{math.NaN()}, len(uvVis)), 0)
		}
	}
}

func TestRefusals(t *testing.T) {
	three := []float64{200, 300, 400}
	for _, c := range []struct {
		recipe      spectra.Recipe
		options     spectra.Options
		wavelengths []float64
		training    [][]float64
		want        string
	}{
		{recipe: "svn", wavelengths: uvVis, want: `unknown spectral recipe "svn"`},
		{want: "no wavelengths"},
		{wavelengths: []float64{200, 200}, want: "must rise"},
		{wavelengths: []float64{200, math.NaN()}, want: "not a wavelength"},
		{recipe: spectra.Offset, wavelengths: grids["NIR"], want: "350 nm lies outside the spectrum's 900–1700 nm"},
		{recipe: spectra.Compensated, wavelengths: grid(200, 480, 2.5), want: "lower scatter_from"},
		{recipe: spectra.Compensated, wavelengths: three, want: "lower scatter_from"},
		{recipe: spectra.SNV, wavelengths: three[:2], want: "at least 3 wavelengths"},
		{recipe: spectra.Baseline, options: spectra.Options{BaselineOrder: 2}, wavelengths: three, want: "at least 4 wavelengths"},
		{recipe: spectra.Smooth, wavelengths: three, want: "takes 5 wavelengths"},
		{recipe: spectra.Smooth, wavelengths: []float64{1, 1 + 1e-12, 1 + 2e-12, 1 + 3e-12, 900}, want: "too unevenly"},
		{recipe: spectra.Derivative2, options: spectra.Options{Order: 1}, wavelengths: uvVis, want: "raise order"},
		{options: spectra.Options{Window: 4}, wavelengths: uvVis, want: "odd number"},
		{options: spectra.Options{Window: 3, Order: 3}, wavelengths: uvVis, want: "widen window"},
		{options: spectra.Options{Order: -1}, wavelengths: uvVis, want: "order is -1"},
		{options: spectra.Options{BaselineOrder: 99}, wavelengths: uvVis, want: "baseline_order is 99"},
		{options: spectra.Options{ScatterFrom: math.NaN()}, wavelengths: uvVis, want: "scatter_from"},
		{options: spectra.Options{ScatterExponent: math.NaN()}, wavelengths: uvVis, want: "scatter_exponent"},
		{recipe: spectra.MSC, wavelengths: three, want: "needs a training spectrum"},
		{recipe: spectra.MSC, wavelengths: three, training: [][]float64{{1, 2}}, want: "2 values for 3 wavelengths"},
		{recipe: spectra.MSC, wavelengths: three, training: [][]float64{{1, 1, 1}}, want: "flat"},
	} {
		if _, err := spectra.Fit(c.recipe, c.options, c.wavelengths, c.training); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got error %v, want one with %q", err, c.want)
		}
	}
}
