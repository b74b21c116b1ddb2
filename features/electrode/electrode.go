// Package electrode turns the reading of an ion-selective electrode into a
// concentration, and calibrates the electrode against lab samples.
//
// An electrode's potential is U = U0 + S(T)·log10(c + K·k), where c is the
// concentration of its ion and k that of potassium, both in mg/l. The slope S is
// proportional to the absolute temperature T.
package electrode

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

const (
	gasConstant = 8.314462618 // J/(mol·K)
	faraday     = 96485.33212 // C/mol
	zeroCelsius = 273.15      // K

	referenceCelsius = 25.0
	minCelsius       = -20.0
	maxCelsius       = 120.0

	maxCharge = 3

	// The shares of the ideal slope between which an electrode counts as working.
	minSlopeShare = 0.3
	maxSlopeShare = 1.5
)

// NernstSlope returns the ideal slope ln 10·R·T/(z·F) in mV a decade: 59.16 for a
// charge of 1 at 25 °C.
func NernstSlope(charge int, celsius float64) float64 {
	return 1000 * math.Ln10 * gasConstant * (celsius + zeroCelsius) / (float64(charge) * faraday)
}

// Calibration describes one electrode. The zero value passes a reading in mg/l through.
//
// A reading in mg/l comes from a transmitter that has already allowed for the
// temperature. It is taken back to the potential of an ideal electrode at 25 °C
// with U0 = 0, so Offset and Slope are in mV for both kinds of reading. An offset
// then acts as a factor, as drift does: 1 mV is 4 % for a charge of 1.
type Calibration struct {
	Charge      int     `json:"charge,omitempty"`      // z: 1 for ammonium, −1 for nitrate; 0 means 1
	Offset      float64 `json:"offset,omitempty"`      // U0: the potential at 1 mg/l, in mV
	Slope       float64 `json:"slope,omitempty"`       // S at 25 °C in mV a decade, with the charge's sign; 0 means ideal
	Selectivity float64 `json:"selectivity,omitempty"` // K: the mg/l that 1 mg/l of potassium feigns
	Millivolts  bool    `json:"millivolts,omitempty"`  // readings are in mV, not in mg/l

	Used    int `json:"used,omitempty"`    // the points that Calibrate fitted to
	Skipped int `json:"skipped,omitempty"` // the points that Calibrate could not use
}

// Validate returns an error unless the calibration describes a working electrode.
func (c Calibration) Validate() error {
	switch {
	case c.Charge < -maxCharge || c.Charge > maxCharge:
		return fmt.Errorf("charge is %d; it must be from −%d to %d, as 1 for ammonium and −1 for nitrate", c.Charge, maxCharge, maxCharge)
	case !finite(c.Offset):
		return errors.New("offset must be a finite number of mV")
	case !finite(c.Selectivity) || c.Selectivity < 0:
		return fmt.Errorf("selectivity is %g; it must be 0 or more, in mg/l for each mg/l of potassium", c.Selectivity)
	case !c.isWorkingSlope(c.slope()):
		return fmt.Errorf("slope is %g; it is in mV a decade, and should be near %.2f for a charge of %d", c.Slope, c.idealSlope(), c.charge())
	}
	return nil
}

// Concentration returns 10^((U − U0)/S(T)) − K·potassium in mg/l. A NaN temperature
// or potassium means no such correction. The result is NaN for a missing reading,
// and for one in mV at a temperature that water cannot have. It is negative where
// potassium explains more than the whole reading.
func (c Calibration) Concentration(reading, celsius, potassium float64) float64 {
	var apparent float64
	if c.Millivolts {
		apparent = math.Pow(10, (reading-c.Offset)/(c.slope()*c.warming(celsius)))
	} else {
		// The same formula without the logarithm, so that 0 stays 0 and the zero value is exact.
		size := math.Pow(math.Abs(reading), c.idealSlope()/c.slope()) * math.Pow(10, -c.Offset/c.slope())
		apparent = math.Copysign(size, reading)
	}
	concentration := apparent - c.interference(potassium)
	if !finite(reading) || !finite(concentration) {
		return math.NaN()
	}
	return concentration
}

func (c Calibration) charge() int { return cmp.Or(c.Charge, 1) }

func (c Calibration) idealSlope() float64 { return NernstSlope(c.charge(), referenceCelsius) }

func (c Calibration) slope() float64 { return cmp.Or(c.Slope, c.idealSlope()) }

func (c Calibration) isWorkingSlope(slope float64) bool {
	share := slope / c.idealSlope()
	return share >= minSlopeShare && share <= maxSlopeShare
}

// warming returns S(T)/S(25 °C).
func (c Calibration) warming(celsius float64) float64 {
	switch {
	case !c.Millivolts || math.IsNaN(celsius):
		return 1
	case celsius < minCelsius || celsius > maxCelsius:
		return math.NaN()
	}
	return (celsius + zeroCelsius) / (referenceCelsius + zeroCelsius)
}

func (c Calibration) interference(potassium float64) float64 {
	if c.Selectivity == 0 || math.IsNaN(potassium) {
		return 0
	}
	return c.Selectivity * potassium
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
