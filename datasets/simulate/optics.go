package simulate

import "math"

const (
	firstWavelength = 200.0
	lastWavelength  = 750.0

	pathLength = 0.005 // m
	strayLight = 0.001 // the share of the lamp's light that reaches the detector past the water
)

func wavelengths(step float64) []float64 {
	grid := make([]float64, int((lastWavelength-firstWavelength)/step+1e-9)+1)
	for i := range grid {
		grid[i] = round(firstWavelength+float64(i)*step, 2)
	}
	return grid
}

// absorptivity is the absorbance at one wavelength, in 1/m, of 1 mg/l of each
// substance, and of a film that has 1/m at 254 nm. Ammonium has none.
type absorptivity struct {
	nitrate, household, urine, factory, humic, particulate, film float64

	logWavelength float64 // ln(λ/550 nm)
}

func absorptivityAt(nm float64) absorptivity {
	band := func(centre, width float64) float64 {
		return math.Exp(-(nm - centre) * (nm - centre) / (2 * width * width))
	}
	tail := func(length float64) float64 { return math.Exp(-(nm - 254) / length) }
	return absorptivity{
		nitrate:       62 * band(202, 12.5),
		household:     0.17*tail(90) + 0.05*band(275, 16) + 0.9*band(195, 19),
		urine:         0.45*tail(45) + 0.45*band(234, 13) + 0.3*band(290, 14),
		factory:       0.11*tail(60) + 0.09*band(278, 13) + 0.7*band(200, 16),
		humic:         0.75 * tail(72),
		particulate:   0.012*tail(110) + 0.008*band(265, 20),
		film:          0.6*254/nm + 0.4*tail(90),
		logWavelength: math.Log(nm / 550),
	}
}

// solids returns the suspended matter in mg/l.
func (w *water) solids() float64 { return w.particulate/1.45 + w.mineral }

// turbidity is light scattered sideways, in FNU. Fine particles send more of it there.
func (w *water) turbidity() float64 { return 0.75 * w.solids() * (0.4 + w.fineness) }

// absorbance returns what a spectrometer reads through the water and a film, in 1/m:
// the sum of Beer-Lambert absorption and scattering, bent down by stray light.
func (a *absorptivity) absorbance(w *water, film float64) float64 {
	absorbed := a.nitrate*w.nitrate + a.household*w.household*w.colour + a.urine*w.urine +
		a.factory*w.factory + a.humic*w.humic + a.particulate*w.particulate + a.film*film
	scattered := 0.148 * w.solids() * math.Exp(-w.fineness*a.logWavelength)
	transmitted := math.Exp(-math.Ln10 * pathLength * (absorbed + scattered))
	return -math.Log10((transmitted+strayLight)/(1+strayLight)) / pathLength
}
