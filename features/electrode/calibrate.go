package electrode

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/internal/sums"
)

// minSpan is the factor between the highest and the lowest concentration below
// which the lab's own error would decide the slope.
const minSpan = 1.5

// Point is a lab result in mg/l, with what the probes read at its time. Celsius
// and Potassium are NaN where they were not measured.
type Point struct {
	Reading, Celsius, Potassium, Lab float64
}

// Calibrate returns start with its offset (n = 1), or its offset and slope (n = 2),
// fitted to the points. With more than n points it is least squares on the
// potential, which weighs relative errors alike. A point with a missing value, or
// a concentration that has no logarithm, is left out and counted in Skipped.
func Calibrate(start Calibration, points []Point, n int) (Calibration, error) {
	if err := start.Validate(); err != nil {
		return Calibration{}, err
	}
	if n != 1 && n != 2 {
		return Calibration{}, fmt.Errorf("points is %d; it must be 1 (offset) or 2 (offset and slope)", n)
	}
	decades, potentials := start.line(points)
	if len(decades) < n {
		return Calibration{}, fmt.Errorf("only %d of %d lab samples have a result above 0 and a usable reading; a %d-point calibration needs %d",
			len(decades), len(points), n, n)
	}
	fitted := start
	fitted.Used, fitted.Skipped = len(decades), len(points)-len(decades)
	if n == 2 {
		var err error
		if fitted.Slope, err = start.fitSlope(decades, potentials); err != nil {
			return Calibration{}, err
		}
	}
	fitted.Offset = sums.Mean(potentials) - fitted.slope()*sums.Mean(decades)
	return fitted, fitted.Validate()
}

// line returns the usable points in the form potential = Offset + Slope·decades.
func (c Calibration) line(points []Point) (decades, potentials []float64) {
	for _, p := range points {
		decade := c.warming(p.Celsius) * math.Log10(p.Lab+c.interference(p.Potassium))
		potential := p.Reading
		if !c.Millivolts {
			potential = c.idealSlope() * math.Log10(p.Reading)
		}
		if p.Lab > 0 && finite(decade) && finite(potential) {
			decades, potentials = append(decades, decade), append(potentials, potential)
		}
	}
	return decades, potentials
}

func (c Calibration) fitSlope(decades, potentials []float64) (float64, error) {
	if span := math.Pow(10, floats.Max(decades)-floats.Min(decades)); span < minSpan {
		return 0, fmt.Errorf("the lab results differ by a factor of only %.2f, and a slope needs %g; use points = 1", span, minSpan)
	}
	_, slope := stat.LinearRegression(decades, potentials, nil, false)
	if !c.isWorkingSlope(slope) {
		return 0, fmt.Errorf("the lab results give a slope of %.1f mV a decade, where a working electrode has about %.1f; check the charge, the reading's unit and the lab's times, or use points = 1",
			slope, c.idealSlope())
	}
	return slope, nil
}
