package electrode_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/softsensor/softsensor/features/electrode"
)

func calibrate(t *testing.T, start electrode.Calibration, points []electrode.Point, n int) electrode.Calibration {
	t.Helper()
	fitted, err := electrode.Calibrate(start, points, n)
	if err != nil {
		t.Fatal(err)
	}
	return fitted
}

func TestCalibrationPassesThroughItsPoints(t *testing.T) {
	points := []electrode.Point{
		{Reading: 5, Celsius: 8, Potassium: 12, Lab: 3},
		{Reading: 40, Celsius: 17, Potassium: nan, Lab: 26},
	}
	for _, millivolts := range []bool{false, true} {
		for n := 1; n <= 2; n++ {
			fitted := calibrate(t, electrode.Calibration{Millivolts: millivolts, Slope: 57, Selectivity: 0.08}, points[:n], n)
			for _, p := range points[:n] {
				near(t, "the calibrated reading", fitted.Concentration(p.Reading, p.Celsius, p.Potassium), p.Lab, 1e-9)
			}
			if kept := fitted.Slope == 57; kept != (n == 1) {
				t.Errorf("%d points give a slope of %g", n, fitted.Slope)
			}
		}
	}
}

func TestOnePointInMilligramsIsAFactor(t *testing.T) {
	fitted := calibrate(t, electrode.Calibration{}, []electrode.Point{{Reading: 12, Lab: 10}}, 1)
	near(t, "the reading 24", fitted.Concentration(24, nan, nan), 20, 1e-9)
}

func TestLeastSquaresFindsAWornElectrode(t *testing.T) {
	const offset, slope, selectivity = 14, 52, 0.07
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]electrode.Point, 400)
	for i := range points {
		ammonium, potassium, celsius := 2+28*random.Float64(), 5+20*random.Float64(), 5+20*random.Float64()
		points[i] = electrode.Point{
			Reading: offset + slope*(celsius+273.15)/298.15*math.Log10(ammonium+selectivity*potassium),
			Celsius: celsius, Potassium: potassium, Lab: ammonium * (1 + 0.03*random.NormFloat64()),
		}
	}
	fitted := calibrate(t, electrode.Calibration{Millivolts: true, Selectivity: selectivity}, points, 2)
	near(t, "the offset", fitted.Offset, offset, 0.5)
	near(t, "the slope", fitted.Slope, slope, 0.5)
}

func TestUnusablePointsAreCounted(t *testing.T) {
	points := []electrode.Point{{Reading: nan, Lab: 4}, {Reading: 0, Lab: 4}, {Reading: 4, Lab: 0}, {Reading: 4, Lab: nan}, {Reading: 8, Lab: 4}}
	fitted := calibrate(t, electrode.Calibration{}, points, 1)
	if fitted.Used != 1 || fitted.Skipped != 4 {
		t.Errorf("used %d and skipped %d, want 1 and 4", fitted.Used, fitted.Skipped)
	}
	near(t, "the reading 8", fitted.Concentration(8, nan, nan), 4, 1e-9)
}

func TestCalibrationRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		points []electrode.Point
		n      int
	}{
		"points is 3":         {nil, 3},
		"only 0 of 0":         {nil, 1},
		"only 1 of 2":         {[]electrode.Point{{Reading: 5, Lab: 5}, {Reading: nan, Lab: 20}}, 2},
		"factor of only 1.10": {[]electrode.Point{{Reading: 9, Lab: 10}, {Reading: 12, Lab: 11}}, 2},
		"a slope of -59.2":    {[]electrode.Point{{Reading: 20, Lab: 2}, {Reading: 2, Lab: 20}}, 2},
		"a slope of 0.0":      {[]electrode.Point{{Reading: 1, Lab: 2}, {Reading: 1, Lab: 20}}, 2},
	} {
		_, err := electrode.Calibrate(electrode.Calibration{}, c.points, c.n)
		refused(t, err, want)
	}
}
