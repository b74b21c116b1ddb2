package features

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Note is something about a signal that the user should know.
type Note struct {
	Signal  string   `json:"signal"`
	Kind    NoteKind `json:"kind"`
	Message string   `json:"message"` // a whole sentence that names the signal
}

// NoteKind says what a Note is about.
type NoteKind string

// The kinds of note.
const (
	NoteEmpty       NoteKind = "empty"       // no valid reading in the training period
	NoteConstant    NoteKind = "constant"    // one value throughout
	NoteCopy        NoteKind = "copy"        // another signal, but for scale and offset
	NoteWavelengths NoteKind = "wavelengths" // dead wavelengths were left out
	NoteIrregular   NoteKind = "irregular"   // its readings keep their own stamps
	NoteUnit        NoteKind = "unit"        // a flow without a known unit gives no loads
	NoteElectrode   NoteKind = "electrode"   // an electrode lacks a channel for a correction
)

const (
	copyCorrelation = 0.999999
	minCopyReadings = 10
	quickReadings   = 200 // most pairs differ within these
)

// noteOddSignals notes the signals that are empty, constant, or a copy of an earlier one.
func (f *fitter) noteOddSignals() {
	var scalars []*series
	for _, s := range f.series {
		switch {
		case len(s.times) == 0:
			f.note(s.signal, NoteEmpty, "has no valid reading in the training period.")
		case s.constant() && s.signal.IsSpectrum():
			f.note(s.signal, NoteConstant, "never changes in the training period.")
		case s.constant():
			f.note(s.signal, NoteConstant, "is %g throughout the training period.", s.values[0])
		case !s.signal.IsSpectrum():
			if i := slices.IndexFunc(scalars, s.copies); i >= 0 {
				f.note(s.signal, NoteCopy, "is a copy of %q, but for scale and offset.", scalars[i].signal.Name)
			}
			scalars = append(scalars, s)
		}
	}
}

func (s *series) copies(other *series) bool {
	if r, _ := s.correlation(other, quickReadings); r < 0.99 { // NaN decides nothing
		return false
	}
	r, n := s.correlation(other, len(s.times))
	return r >= copyCorrelation && n >= max(minCopyReadings, min(len(s.times), len(other.times))/2)
}

// correlation returns |r| over the first readings with a stamp in common, and their number.
func (s *series) correlation(other *series, most int) (float64, int) {
	var x, y []float64
	for i, j := 0, 0; i < len(s.times) && j < len(other.times) && len(x) < most; {
		switch {
		case s.times[i] < other.times[j]:
			i++
		case s.times[i] > other.times[j]:
			j++
		default:
			x, y = append(x, s.values[i]), append(y, other.values[j])
			i, j = i+1, j+1
		}
	}
	if len(x) < minCopyReadings {
		return 0, len(x)
	}
	return math.Abs(stat.Correlation(x, y, nil)), len(x)
}
