package spectra_test

import (
	"fmt"
	"log"

	"github.com/softsensor/softsensor/features/spectra"
)

func Example() {
	wavelengths := []float64{250, 300, 350, 400}
	transform, err := spectra.Fit(spectra.Offset, spectra.Options{}, wavelengths, nil)
	if err != nil {
		log.Fatal(err)
	}
	compensated := make([]float64, transform.Size)
	transform.Apply(compensated, []float64{48, 31, 20, 16})
	fmt.Println(compensated)
	// Output: [28 11 0 -4]
}
