package simulate

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// probe makes one column of a logger.
type probe struct {
	datasets.Channel
	read            func(*water, *wear) float64
	noise, relative float64 // standard deviations: in the unit, and as a share of the value
	decimals        int
	signed          bool    // it can read below 0
	spike           float64 // the usual size of a spike; 0 for a probe that has no faults
}

// logger records its probes at one interval. With an interval of 0 it has no readings.
type logger struct {
	name     string
	interval time.Duration
	probes   []probe
	noise    float64
	random   *rand.Rand
	readings *datasets.Readings
}

func newLogger(c Campaign, name string, interval time.Duration, probes []probe) *logger {
	l := &logger{name: name, interval: interval, probes: probes, noise: c.Noise, random: c.stream("noise " + name)}
	if interval > 0 {
		rows := c.Length/interval + 1
		l.readings = &datasets.Readings{Times: make([]time.Time, 0, rows), Rows: make([][]float64, 0, rows)}
		for _, p := range probes {
			l.readings.Channels = append(l.readings.Channels, p.Channel)
		}
	}
	return l
}

func (l *logger) record(now time.Time, w *water, s *wear) {
	row := make([]float64, len(l.probes))
	for j := range l.probes {
		p := &l.probes[j]
		value := p.read(w, s)
		value += l.noise * (p.noise + p.relative*math.Abs(value)) * l.random.NormFloat64()
		if !p.signed {
			value = max(value, 0)
		}
		row[j] = round(value, p.decimals)
	}
	l.readings.Times, l.readings.Rows = append(l.readings.Times, now), append(l.readings.Rows, row)
}

func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale)/scale + 0 // adding 0 turns −0 into 0
}

func channel(name, unit string) datasets.Channel { return datasets.Channel{Name: name, Unit: unit} }

// quantity is a property of the water.
type quantity struct {
	datasets.Channel
	of func(*water) float64
}

var (
	cod          = quantity{channel("COD", "mg/l"), (*water).cod}
	ammonium     = quantity{channel("NH4-N", "mg/l"), func(w *water) float64 { return w.ammonium }}
	flow         = quantity{channel("flow", "l/s"), func(w *water) float64 { return w.flow }}
	pH           = quantity{channel("pH", ""), func(w *water) float64 { return w.pH }}
	conductivity = quantity{channel("conductivity", "µS/cm"), func(w *water) float64 { return w.conductivity }}
	temperature  = quantity{channel("temperature", "°C"), func(w *water) float64 { return w.celsius }}
	turbidity    = quantity{channel("turbidity", "FNU"), (*water).turbidity}
	potassium    = quantity{channel("potassium", "mg/l"), func(w *water) float64 { return w.potassium }}
)

// readBy returns p as a probe of the quantity that does not wear.
func (q quantity) readBy(p probe) probe {
	p.Channel, p.read = q.Channel, func(w *water, _ *wear) float64 { return q.of(w) }
	return p
}

func truthLogger(c Campaign) *logger {
	var probes []probe
	for _, q := range []quantity{
		cod, ammonium, flow, pH, conductivity, temperature, turbidity, potassium,
		{channel("soluble COD", "mg/l"), (*water).soluble},
		{channel("particulate COD", "mg/l"), func(w *water) float64 { return w.particulate }},
		{channel("runoff", "l/s"), func(w *water) float64 { return w.runoff }},
	} {
		probes = append(probes, q.readBy(probe{decimals: 9}))
	}
	return newLogger(c, "truth", c.TruthInterval, probes)
}

func scadaLogger(c Campaign) *logger {
	probes := []probe{
		flow.readBy(probe{relative: 0.015, decimals: 1, spike: 120}),
		pH.readBy(probe{noise: 0.008, decimals: 2, spike: 0.8}),
		conductivity.readBy(probe{relative: 0.005, spike: 250}),
		temperature.readBy(probe{noise: 0.02, decimals: 1, spike: 3}),
		{Channel: turbidity.Channel, noise: 0.3, relative: 0.03, decimals: 1, spike: 130,
			read: func(w *water, s *wear) float64 { return w.turbidity() + turbidityPerFilm*s.film }},
	}
	if c.ReferenceProbes {
		probes = append(probes, referenceProbes()...)
	}
	return newLogger(c, SCADAFile, c.SCADAInterval, probes)
}

// referenceProbes are kept clean, and have no faults.
func referenceProbes() []probe {
	infrared, green := absorptivityAt(860), absorptivityAt(550)
	compensated := func(nm float64) func(*water, *wear) float64 {
		a := absorptivityAt(nm)
		return func(w *water, _ *wear) float64 { return a.absorbance(w, 0) - green.absorbance(w, 0) }
	}
	return []probe{
		{Channel: channel("attenuation", "ATU"), noise: 0.02, relative: 0.01, decimals: 2,
			read: func(w *water, _ *wear) float64 { return infrared.absorbance(w, 0) }},
		{Channel: channel("SAC254", "1/m"), noise: 0.1, relative: 0.005, decimals: 2, read: compensated(254)},
		{Channel: channel("SAC433", "1/m"), noise: 0.03, relative: 0.01, decimals: 2, read: compensated(433)},
		cod.readBy(probe{noise: 0.5, relative: 0.01, decimals: 1}),
		ammonium.readBy(probe{noise: 0.05, relative: 0.015, decimals: 2}),
	}
}

func electrodeLogger(c Campaign) *logger {
	// A transmitter knows the temperature, but takes the electrode for new and ideal.
	electrode := probe{Channel: channel("ammonium", "mg/l"), noise: 0.02, relative: 0.012, decimals: 2, spike: 12,
		read: func(w *water, s *wear) float64 { return math.Pow(10, s.potential(w)/nernstSlope(w)) }}
	if c.Millivolts {
		electrode = probe{Channel: channel("ammonium", "mV"), noise: 0.3, decimals: 1, signed: true, spike: 25,
			read: func(w *water, s *wear) float64 { return s.potential(w) }}
	}
	return newLogger(c, ElectrodesFile, c.ElectrodeInterval, []probe{
		electrode, potassium.readBy(probe{noise: 0.02, relative: 0.015, decimals: 2, spike: 10}),
	})
}

func spectraLogger(c Campaign) *logger {
	if c.SpectraInterval == 0 {
		return &logger{}
	}
	var probes []probe
	for _, nm := range wavelengths(c.WavelengthStep) {
		a := absorptivityAt(nm)
		probes = append(probes, probe{
			Channel: datasets.WavelengthChannel(datasets.DefaultSpectrum, nm),
			read:    func(w *water, s *wear) float64 { return a.absorbance(w, s.film) },
			// The lamp is weak in the far UV.
			noise: 0.04 + 1.5*math.Exp((firstWavelength-nm)/10), relative: 0.002, decimals: 2, signed: true, spike: 40,
		})
	}
	return newLogger(c, SpectraFile, c.SpectraInterval, probes)
}
