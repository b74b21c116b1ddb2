package features

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// An edge wavelength is dead if it lacks this share of the readings of the best
// one, or changes less than this share as often.
const deadShare = 0.02

// fitWavelengths chooses a spectrum's grid: the wanted range without dead wavelengths.
func (f *fitter) fitWavelengths(signal *Signal, s SignalSettings, training *datasets.Readings) error {
	_, measured := spectrumIn(training.Channels, signal.Column)
	signal.Wavelengths = measured
	if err := signal.validate(); err != nil {
		return err
	}
	if bounds := s.Wavelengths; len(bounds) > 0 {
		if len(bounds) != 2 || !(bounds[0] <= bounds[1]) {
			return errors.New("wavelengths must be the first and the last to use, in nm")
		}
		signal.Wavelengths = filter(measured, func(nm float64) bool { return nm >= bounds[0] && nm <= bounds[1] })
		if len(signal.Wavelengths) == 0 {
			return fmt.Errorf("it covers %g–%g nm, and has no wavelength in %g–%g nm", measured[0], measured[len(measured)-1], bounds[0], bounds[1])
		}
	}
	if err := f.dropDead(signal, training, len(s.Wavelengths) == 0 && !f.settings.Cleaning.Disabled); err != nil {
		return err
	}
	if s.Resample == 0 {
		return nil
	}
	var err error
	signal.Wavelengths, err = evenGrid(signal.Wavelengths, s.Resample)
	return err
}

// dropDead drops edges that are often missing, edges that are flat if asked to,
// and any wavelength that never has a value.
func (f *fitter) dropDead(signal *Signal, training *datasets.Readings, dropFlat bool) error {
	valid, changes, err := f.countByWavelength(signal, training)
	if err != nil {
		return err
	}
	all := signal.Wavelengths
	mostValid, mostChanges := slices.Max(valid), slices.Max(changes)
	dead := func(j int) bool {
		flat := dropFlat && changes[j] < deadShare*mostChanges && !f.bandNeeds(signal, j)
		return flat || valid[j] < (1-deadShare)*mostValid
	}
	first, last := 0, len(all)-1
	for first <= last && dead(first) {
		first++
	}
	for last > first && dead(last) {
		last--
	}
	var kept []float64
	for j := first; j <= last; j++ {
		if valid[j] > 0 {
			kept = append(kept, all[j])
		}
	}
	if len(kept) > 0 && len(kept) < len(all) {
		signal.Wavelengths = kept
		f.note(signal, NoteWavelengths, "has %d dead wavelengths, which are left out; %g–%g nm remain.", len(all)-len(kept), kept[0], kept[len(kept)-1])
	}
	return nil
}

// bandNeeds reports whether a band lies between the neighbours of wavelength j.
func (f *fitter) bandNeeds(signal *Signal, j int) bool {
	nm := signal.Wavelengths
	return slices.ContainsFunc(f.settings.Bands, func(b Band) bool {
		return b.Spectrum == signal.Name && (j == 0 || b.Wavelength > nm[j-1]) && (j == len(nm)-1 || b.Wavelength < nm[j+1])
	})
}

// countByWavelength returns how often each wavelength is valid, and how often it changes.
func (f *fitter) countByWavelength(signal *Signal, training *datasets.Readings) (valid, changes []float64, err error) {
	b, err := newBinding(signal, training.Channels, signal.Column)
	if err != nil {
		return nil, nil, err
	}
	width := signal.width()
	valid, changes = make([]float64, width), make([]float64, width)
	reading, previous := make([]float64, width), make([]float64, width)
	low, high := signal.bounds()
	for i, row := range training.Rows {
		if f.exclude.Contain(timeline.Nearest(training.Times[i])) {
			continue
		}
		b.read(reading, row)
		for j, v := range reading {
			if v >= low && v <= high {
				if valid[j] > 0 && v != previous[j] {
					changes[j]++
				}
				valid[j]++
				previous[j] = v
			}
		}
	}
	return valid, changes, nil
}

// evenGrid returns the multiples of spacing that the measured wavelengths cover.
func evenGrid(measured []float64, spacing float64) ([]float64, error) {
	const rounding = 1e-9
	first, last := measured[0], measured[len(measured)-1]
	from, to := math.Ceil(first/spacing-rounding), math.Floor(last/spacing+rounding)
	if !(spacing > 0 && to > from && to-from < maxWidth) {
		return nil, fmt.Errorf("resample is %g nm; it must give from 2 to %d wavelengths in %g–%g nm", spacing, maxWidth, first, last)
	}
	wavelengths := make([]float64, int(to-from)+1)
	for j := range wavelengths {
		wavelengths[j] = math.Round((from+float64(j))*spacing*1e6) / 1e6 // 200.3, not 200.30000000000001
	}
	return wavelengths, nil
}
