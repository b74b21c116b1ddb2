package evaluation

import (
	"math"
	"strconv"
)

// Figure is a result that may be undefined, such as R² of one value. It is then
// NaN in Go and null in JSON.
type Figure float64

// Undefined returns the figure that stands for no result.
func Undefined() Figure { return Figure(math.NaN()) }

// Defined reports whether the figure is a finite number.
func (f Figure) Defined() bool { return math.Abs(float64(f)) <= math.MaxFloat64 }

// MarshalJSON writes the shortest number that reads back equal, or null.
func (f Figure) MarshalJSON() ([]byte, error) {
	if !f.Defined() {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(f), 'g', -1, 64), nil
}

// UnmarshalJSON reads a number or null.
func (f *Figure) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*f = Undefined()
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	*f = Figure(value)
	return err
}

// String gives three significant digits, more for a large number, or a dash.
func (f Figure) String() string {
	size := math.Abs(float64(f))
	switch {
	case !f.Defined():
		return "–"
	case size == 0:
		return "0"
	case size < 1e-5 || size >= 1e9:
		return strconv.FormatFloat(float64(f), 'g', 3, 64)
	}
	return strconv.FormatFloat(float64(f), 'f', max(0, 2-int(math.Floor(math.Log10(size*1.0005)))), 64)
}

// Less orders figures, with undefined ones last.
func (f Figure) Less(other Figure) bool { return f.Defined() && !(other <= f) }

// Compare is Less as a function for sorting.
func (f Figure) Compare(other Figure) int {
	switch {
	case f.Less(other):
		return -1
	case other.Less(f):
		return 1
	}
	return 0
}

func convert[To, From ~float64](values []From) []To {
	converted := make([]To, len(values))
	for i, v := range values {
		converted[i] = To(v)
	}
	return converted
}
