package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/softsensor/softsensor/features/electrode"
	"github.com/softsensor/softsensor/features/internal/timeline"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/units"
)

// deriver fills the columns that follow the signals, in the order of Plan.Columns.
type deriver struct {
	first      int // the column after the signals
	bands      []band
	electrodes []compensation
	histories  []*history
	weather    *weather
	calendar   *Calendar // nil without clock columns
}

type band struct {
	spectrum  *track
	resampler *spectra.Resampler
}

type compensation struct {
	calibration                     electrode.Calibration
	reading, temperature, potassium tap
}

// tap reads a scalar signal from a frame, in another unit.
type tap struct {
	track         *track // nil where there is no such signal
	scale, offset float64
}

func newDeriver(s *Stream, columns []Column) (*deriver, error) {
	last := s.tracks[len(s.tracks)-1]
	d := &deriver{first: last.column + last.signal.width(), weather: newWeather(s)}
	for _, b := range s.plan.Bands {
		k := s.tracks[s.plan.Index(b.Spectrum)]
		resampler, err := spectra.NewResampler(k.signal.Wavelengths, []float64{b.Wavelength})
		if err != nil {
			return nil, fmt.Errorf("channel %q: %w", b.Name, err)
		}
		d.bands = append(d.bands, band{k, resampler})
	}
	for _, e := range s.plan.Electrodes {
		names, wanted := e.inputs()
		d.electrodes = append(d.electrodes, compensation{
			e.Calibration, s.tap(names[0], wanted[0]), s.tap(names[1], wanted[1]), s.tap(names[2], wanted[2]),
		})
	}
	for j, column := range columns {
		if spans := s.plan.spans(column); len(spans) > 0 {
			d.histories = append(d.histories, newHistory(s, j, column.Needs[0], spans))
		}
	}
	if s.plan.Derived {
		d.calendar = s.calendar
	}
	return d, nil
}

// inputs returns the signals of the reading, the temperature and potassium, with
// the units that the calibration takes.
func (e Electrode) inputs() (names, wanted [3]string) {
	wanted = [3]string{concentrationUnit, "°C", concentrationUnit}
	if e.Calibration.Millivolts {
		wanted[0] = "mV"
	}
	return [3]string{e.Signal, e.Temperature, e.Potassium}, wanted
}

// conversion is units.Convert, but takes a unit that it does not know for the wanted one.
func conversion(from, to string) (scale, offset float64, err error) {
	if units.Quantity(from) == units.Unknown {
		return 1, 0, nil
	}
	return units.Convert(from, to)
}

// tap returns none where the signal is absent or its unit does not convert.
func (s *Stream) tap(name, unit string) tap {
	if i := s.plan.Index(name); i >= 0 {
		if scale, offset, err := conversion(s.plan.Signals[i].Unit, unit); err == nil {
			return tap{s.tracks[i], scale, offset}
		}
	}
	return tap{}
}

func (t tap) read(values []float64) float64 {
	if t.track == nil {
		return math.NaN()
	}
	return values[t.track.column]*t.scale + t.offset
}

func (d *deriver) apply(t timeline.Instant, f *Frame) {
	rest := f.Values[d.first:]
	for _, b := range d.bands {
		b.resampler.Apply(rest[:1], f.Values[b.spectrum.column:][:b.spectrum.signal.width()])
		rest = rest[1:]
	}
	for i := range d.electrodes {
		rest[0] = d.electrodes[i].concentration(f.Values)
		rest = rest[1:]
	}
	for _, h := range d.histories {
		rest = rest[h.apply(rest, t, f):]
	}
	f.Flow, f.Wet = math.NaN(), false
	if d.weather != nil {
		rest = rest[d.weather.apply(rest, t, f):]
	}
	if d.calendar != nil {
		d.calendar.clock(rest, f.Time)
	}
}

// concentration is NaN where a correction that the model was trained with cannot be made.
func (c *compensation) concentration(values []float64) float64 {
	lost := func(t tap) bool { return t.track != nil && math.IsNaN(t.read(values)) }
	if slices.ContainsFunc([]tap{c.temperature, c.potassium}, lost) {
		return math.NaN()
	}
	concentration := c.calibration.Concentration(c.reading.read(values), c.temperature.read(values), c.potassium.read(values))
	if !isNumber(concentration) {
		return math.NaN()
	}
	return concentration
}
