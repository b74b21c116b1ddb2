package spectra_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/features/spectra"
)

func eachRecipe(t *testing.T, test func(*testing.T, *spectra.Transform)) {
	for _, recipe := range spectra.Recipes() {
		t.Run(string(recipe), func(t *testing.T) { test(t, fit(t, recipe, spectra.Options{}, uvVis)) })
	}
}

func TestSavedAndLoadedGivesTheSameBits(t *testing.T) {
	eachRecipe(t, func(t *testing.T, transform *spectra.Transform) {
		data, err := json.Marshal(transform)
		if err != nil {
			t.Fatal(err)
		}
		var loaded spectra.Transform
		if err := json.Unmarshal(data, &loaded); err != nil {
			t.Fatal(err)
		}
		if err := loaded.Validate(); err != nil {
			t.Fatal(err)
		}
		spectrum := curve(uvVis, math.Sqrt)
		if !slices.Equal(apply(&loaded, spectrum), apply(transform, spectrum)) {
			t.Error("the results differ")
		}
	})
}

func TestLinearTransformsAreTheirMatrix(t *testing.T) {
	eachRecipe(t, func(t *testing.T, transform *spectra.Transform) {
		spectrum, product := curve(uvVis, wavy), make([]float64, len(uvVis))
		for j, value := range spectrum {
			unit := make([]float64, len(uvVis))
			unit[j] = 1
			floats.AddScaled(product, value, apply(transform, unit))
		}
		linear := transform.Recipe != spectra.SNV && transform.Recipe != spectra.MSC
		if equal := floats.EqualApprox(product, apply(transform, spectrum), 1e-10); equal != linear {
			t.Errorf("equal to its matrix: %v, want %v", equal, linear)
		}
	})
}

func TestApplyNeitherAllocatesNorTouchesItsInput(t *testing.T) {
	eachRecipe(t, func(t *testing.T, transform *spectra.Transform) {
		src, dst := curve(uvVis, wavy), make([]float64, len(uvVis))
		if n := testing.AllocsPerRun(10, func() { transform.Apply(dst, src) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
		near(t, src, curve(uvVis, wavy), 0)
	})
}

func TestAMissingValueStaysMissing(t *testing.T) {
	eachRecipe(t, func(t *testing.T, transform *spectra.Transform) {
		spectrum := curve(uvVis, wavy)
		spectrum[30] = math.NaN()
		if got := apply(transform, spectrum)[30]; !math.IsNaN(got) {
			t.Errorf("it became %v", got)
		}
	})
}

var damaged = []string{
	`null`,
	`{"recipe":"raw"}`,
	`{"recipe":"other","size":3}`,
	`{"recipe":"raw","size":1,"terms":[{"amount":{"weights":[1]},"shape":[1]}]}`,
	`{"recipe":"offset","size":2}`,
	`{"recipe":"offset","size":2,"terms":[{"amount":{"from":2,"weights":[1]},"shape":[1,1]}]}`,
	`{"recipe":"offset","size":2,"terms":[{"amount":{"from":9223372036854775807,"weights":[1]},"shape":[1,1]}]}`,
	`{"recipe":"offset","size":2,"terms":[{"amount":{"weights":[1]},"shape":[1]}]}`,
	`{"recipe":"smooth","size":3,"filter":[{"weights":[1]}]}`,
	`{"recipe":"smooth","size":3,"filter":[{"weights":[1]},{"weights":[1]},{"from":-1,"weights":[1]}]}`,
	`{"recipe":"msc","size":3,"reference":[1,2]}`,
	`{"recipe":"msc","size":3,"reference":[2,2,2]}`,
}

func TestDamagedTransformsAreRefused(t *testing.T) {
	for _, text := range damaged {
		var transform *spectra.Transform
		if err := json.Unmarshal([]byte(text), &transform); err != nil {
			t.Fatal(err)
		}
		if transform.Validate() == nil {
			t.Errorf("%s is valid", text)
		}
	}
}

func FuzzValidTransformsDoNotPanic(f *testing.F) {
	for _, text := range damaged {
		f.Add([]byte(text))
	}
	f.Add([]byte(`{"recipe":"offset","size":2,"terms":[{"amount":{"from":1,"weights":[1]},"shape":[1,1]}]}`))
	f.Fuzz(func(_ *testing.T, data []byte) {
		var transform spectra.Transform
		if json.Unmarshal(data, &transform) == nil && transform.Validate() == nil && transform.Size <= len(uvVis) {
			apply(&transform, uvVis[:transform.Size])
		}
	})
}

func BenchmarkFit(b *testing.B) {
	for _, recipe := range spectra.Recipes() {
		b.Run(string(recipe), func(b *testing.B) {
			for b.Loop() {
				fit(b, recipe, spectra.Options{}, uvVis)
			}
		})
	}
}

func BenchmarkApply(b *testing.B) {
	src, dst := curve(uvVis, wavy), make([]float64, len(uvVis))
	for _, recipe := range spectra.Recipes() {
		transform := fit(b, recipe, spectra.Options{}, uvVis)
		b.Run(string(recipe), func(b *testing.B) {
			for b.Loop() {
				transform.Apply(dst, src)
			}
		})
	}
}
