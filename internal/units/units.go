// Package units converts between the units that loggers and labs write.
package units

import "fmt"

// Kind is a physical quantity.
type Kind string

// The quantities whose units are known.
const (
	Unknown       Kind = ""
	Flow          Kind = "flow"
	Concentration Kind = "concentration"
	Conductivity  Kind = "conductivity"
	Temperature   Kind = "temperature"
	Voltage       Kind = "voltage"
	Current       Kind = "current"
	Turbidity     Kind = "turbidity"
	Absorbance    Kind = "absorbance"
	Acidity       Kind = "acidity"
	Length        Kind = "length"
	Velocity      Kind = "velocity"
	Volume        Kind = "volume"
	Pressure      Kind = "pressure"
	Load          Kind = "load"
	Time          Kind = "time"
	Share         Kind = "share"
)

// Quantity returns what a unit measures, or Unknown.
func Quantity(unit string) Kind { return parse(normalize(unit)).kind }

// Convert returns the factors with which value*scale + offset turns a value in
// one unit into the other. Two spellings of one unit, such as "uS/cm" and
// "µS/cm", give 1 and 0, and so does an empty unit on either side.
func Convert(from, to string) (scale, offset float64, err error) {
	a, b := normalize(from), normalize(to)
	if a == b || a == "" || b == "" {
		return 1, 0, nil
	}
	f, t := parse(a), parse(b)
	otherBasis := f.basis != t.basis && f.basis != "" && t.basis != ""
	if f.kind == Unknown || f.kind != t.kind || otherBasis {
		return 0, 0, fmt.Errorf("cannot convert %q to %q", from, to)
	}
	scale = (f.num * t.den) / (f.den * t.num)
	return scale, t.zero - f.zero*scale, nil
}
