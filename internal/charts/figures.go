package charts

import "github.com/softsensor/softsensor/evaluation"

// FromZero makes an axis start at 0, as its Include.
var FromZero = []float64{0}

// At returns the point at those figures or counts.
func At[X, Y ~float64 | ~int](x X, y Y) Point {
	return Point{X: float64(x), Y: float64(y)}
}

// BoxOf returns the box plot of a spread.
func BoxOf(s evaluation.Spread) *Box {
	return &Box{Min: float64(s.Min), Lower: float64(s.Lower), Median: float64(s.Median), Upper: float64(s.Upper), Max: float64(s.Max)}
}

// MiddleHalf returns the range between the quartiles of a spread.
func MiddleHalf(x float64, s evaluation.Spread) Range {
	return Range{X: x, Lower: float64(s.Lower), Upper: float64(s.Upper)}
}

// Wavelengths is the axis of a spectrum.
var Wavelengths = Axis{Title: "Wavelength, nm"}
