package spectra

import (
	"errors"
	"fmt"
	"slices"
)

// sameWavelength is the distance in nm within which two wavelengths differ only by rounding.
const sameWavelength = 1e-6

// Resampler moves spectra from one grid to another by linear interpolation.
type Resampler struct {
	sums []Sum
}

// NewResampler returns a Resampler between two grids. It never extrapolates: the
// range of from must cover that of to.
func NewResampler(from, to []float64) (*Resampler, error) {
	if err := errors.Join(checkGrid(from), checkGrid(to)); err != nil {
		return nil, err
	}
	r := &Resampler{sums: make([]Sum, len(to))}
	for i, nm := range to {
		var found bool
		if r.sums[i], found = interpolation(from, nm); !found {
			return nil, fmt.Errorf("the spectrum covers %s, but %s are needed; export the full range, or train on a narrower one", span(from), span(to))
		}
	}
	return r, nil
}

// Apply writes the spectrum src, on the first grid, to dst, on the second. The two
// must not overlap. A wavelength on both grids keeps its value exactly; any other
// is NaN only where one of its two neighbours is. Apply does not allocate and is
// safe for concurrent use.
func (r *Resampler) Apply(dst, src []float64) {
	for i, sum := range r.sums {
		dst[i] = sum.of(src)
	}
}

// interpolation returns the sum that gives the value at nm, and whether nm is in range.
func interpolation(wavelengths []float64, nm float64) (Sum, bool) {
	i, exact := slices.BinarySearch(wavelengths, nm)
	switch {
	case exact || i < len(wavelengths) && wavelengths[i]-nm <= sameWavelength:
		return Sum{From: i, Weights: []float64{1}}, true
	case i > 0 && nm-wavelengths[i-1] <= sameWavelength:
		return Sum{From: i - 1, Weights: []float64{1}}, true
	case i == 0 || i == len(wavelengths):
		return Sum{}, false
	}
	share := (nm - wavelengths[i-1]) / (wavelengths[i] - wavelengths[i-1])
	return Sum{From: i - 1, Weights: []float64{1 - share, share}}, true
}
