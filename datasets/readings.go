// Package datasets holds readings and lab samples as plain Go values. File
// formats and the simulator are subpackages.
package datasets

import (
	"slices"
	"strconv"
	"time"
)

// DefaultSpectrum names the wavelengths of a job's first spectrometer.
const DefaultSpectrum = "spectrum"

// Channel describes one column of readings.
type Channel struct {
	Name       string  `json:"name"`
	Unit       string  `json:"unit,omitempty"`
	Spectrum   string  `json:"spectrum,omitempty"`   // the spectrum that it is part of; empty for a scalar
	Wavelength float64 `json:"wavelength,omitempty"` // in nm; 0 for a scalar
}

// WavelengthChannel returns the channel of one wavelength. Its name is "202.5"
// in the default spectrum and "outlet.202.5" in a spectrum named "outlet".
func WavelengthChannel(spectrum string, nm float64) Channel {
	name := strconv.FormatFloat(nm, 'f', -1, 64)
	if spectrum != DefaultSpectrum {
		name = spectrum + "." + name
	}
	return Channel{Name: name, Spectrum: spectrum, Wavelength: nm}
}

// Readings is what one logger recorded. Times rise strictly, and Rows[i][j] is
// the value of Channels[j] at Times[i], or NaN where it is missing.
type Readings struct {
	Channels []Channel
	Times    []time.Time
	Rows     [][]float64
}

// Index returns the position of the named channel, or -1.
func (r *Readings) Index(name string) int {
	return slices.IndexFunc(r.Channels, func(c Channel) bool { return c.Name == name })
}

// Column returns a copy of the values of channel j.
func (r *Readings) Column(j int) []float64 {
	values := make([]float64, len(r.Rows))
	for i, row := range r.Rows {
		values[i] = row[j]
	}
	return values
}

// Before returns the readings earlier than t. It shares memory with r.
func (r *Readings) Before(t time.Time) *Readings {
	n, _ := slices.BinarySearchFunc(r.Times, t, time.Time.Compare)
	return &Readings{Channels: r.Channels, Times: r.Times[:n:n], Rows: r.Rows[:n:n]}
}

// Period is the time from Start up to, but not including, End. Where the two
// are equal it is an instant.
type Period struct {
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

// Duration returns the length of the period.
func (p Period) Duration() time.Duration { return p.End.Sub(p.Start) }

// Contains reports whether Start ≤ t < End.
func (p Period) Contains(t time.Time) bool { return !t.Before(p.Start) && t.Before(p.End) }

// Coincides reports whether both periods start and end at the same instants, in whatever zones.
func (p Period) Coincides(other Period) bool {
	return p.Start.Equal(other.Start) && p.End.Equal(other.End)
}
