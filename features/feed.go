package features

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/units"
)

// Feed pushes whole rows with one layout of channels into a stream.
type Feed struct {
	stream   *Stream
	width    int
	signals  []int
	bindings []*binding
}

// Bind finds the plan's signals among the channels, by their logger's name for
// them or else by their own. The order is free and other channels are ignored.
// Units are converted and spectra interpolated to the plan's wavelengths; where
// that cannot be done, it is an error. A signal that is absent is none: see Feed.Signals.
func (s *Stream) Bind(channels []datasets.Channel) (*Feed, error) {
	return s.bind(channels, func(i int) string { return s.plan.nameAmong(channels, i) })
}

// BindLogger is Bind for the signals of one logger. It tells apart columns that
// two loggers name alike.
func (s *Stream) BindLogger(logger int, channels []datasets.Channel) (*Feed, error) {
	return s.bind(channels, func(i int) string { return s.plan.nameInLogger(channels, i, logger) })
}

// bind takes each signal from the channels with the name that nameOf gives, if any.
func (s *Stream) bind(channels []datasets.Channel, nameOf func(signal int) string) (*Feed, error) {
	f := &Feed{stream: s, width: len(channels)}
	for i, k := range s.tracks {
		name := nameOf(i)
		if name == "" {
			continue
		}
		b, err := newBinding(k.signal, channels, name)
		if err != nil {
			return nil, err
		}
		f.signals, f.bindings = append(f.signals, i), append(f.bindings, b)
	}
	return f, nil
}

// nameInLogger returns what the channels of a logger call signal i, or nothing.
func (p *Plan) nameInLogger(channels []datasets.Channel, i, logger int) string {
	signal := &p.Signals[i]
	switch {
	case signal.Logger != logger:
		return ""
	case signal.among(channels, signal.Column):
		return signal.Column
	}
	return p.nameAmong(channels, i)
}

// nameAmong returns what channels of unknown origin call signal i, or nothing.
func (p *Plan) nameAmong(channels []datasets.Channel, i int) string {
	signal := &p.Signals[i]
	contested := func(name string) bool {
		return slices.ContainsFunc(p.Signals, func(other Signal) bool {
			return other.Column == name && (other.Logger != signal.Logger || other.Column != signal.Column)
		})
	}
	switch {
	case signal.among(channels, signal.Column) && (signal.Name == signal.Column || !contested(signal.Column)):
		return signal.Column
	case signal.among(channels, signal.Name) && !contested(signal.Name):
		return signal.Name
	}
	return ""
}

func (s *Signal) among(channels []datasets.Channel, name string) bool {
	return slices.ContainsFunc(channels, func(c datasets.Channel) bool {
		return s.IsSpectrum() && c.Spectrum == name || !s.IsSpectrum() && c.Name == name
	})
}

// Signals returns the positions of the signals that the feed supplies.
func (f *Feed) Signals() []int { return slices.Clone(f.signals) }

// Push queues one row, with NaN for missing values. After an error, none of it is queued.
func (f *Feed) Push(t time.Time, row []float64) error {
	stamp, err := timeline.Of(t)
	if err != nil {
		return err
	}
	if len(row) != f.width {
		return fmt.Errorf("the row at %s has %d values for %d channels", t.Format(time.RFC3339), len(row), f.width)
	}
	for _, i := range f.signals {
		if err := f.stream.tracks[i].checkRoom(); err != nil {
			return err
		}
	}
	for n, i := range f.signals {
		f.bindings[n].read(f.stream.tracks[i].queue.Push(stamp), row)
	}
	return nil
}

// binding takes one signal's reading out of a row.
type binding struct {
	positions     []int
	scale, offset float64
	resampler     *spectra.Resampler // nil where the row has the signal's own wavelengths
	measured      []float64
}

func newBinding(signal *Signal, channels []datasets.Channel, name string) (*binding, error) {
	b := &binding{}
	if signal.IsSpectrum() {
		if err := b.findWavelengths(signal.Wavelengths, channels, name); err != nil {
			return nil, fmt.Errorf("spectrum %q: %w", name, err)
		}
	} else {
		b.positions = []int{slices.IndexFunc(channels, func(c datasets.Channel) bool { return c.Name == name })}
	}
	var err error
	if b.scale, b.offset, err = units.Convert(channels[b.positions[0]].Unit, signal.Unit); err != nil {
		return nil, fmt.Errorf("channel %q: %w; give it in %s", name, err, signal.Unit)
	}
	return b, nil
}

func (b *binding) findWavelengths(wanted []float64, channels []datasets.Channel, name string) error {
	positions, measured := spectrumIn(channels, name)
	for _, nm := range wanted {
		if j, found := slices.BinarySearch(measured, nm); found {
			b.positions = append(b.positions, positions[j])
		}
	}
	if len(b.positions) == len(wanted) {
		return nil
	}
	var err error
	b.positions, b.measured = positions, make([]float64, len(positions))
	b.resampler, err = spectra.NewResampler(measured, wanted)
	return err
}

// spectrumIn returns the positions and wavelengths of a spectrum's channels, by rising wavelength.
func spectrumIn(channels []datasets.Channel, name string) (positions []int, wavelengths []float64) {
	for j, c := range channels {
		if c.Spectrum == name {
			positions = append(positions, j)
		}
	}
	slices.SortStableFunc(positions, func(a, b int) int { return cmp.Compare(channels[a].Wavelength, channels[b].Wavelength) })
	for _, j := range positions {
		wavelengths = append(wavelengths, channels[j].Wavelength)
	}
	return positions, wavelengths
}

func (b *binding) read(reading, row []float64) {
	gathered := reading
	if b.resampler != nil {
		gathered = b.measured
	}
	for i, j := range b.positions {
		gathered[i] = float64(row[j]*b.scale) + b.offset // the conversion forbids a fused operation
	}
	if b.resampler != nil {
		b.resampler.Apply(reading, gathered)
	}
}
