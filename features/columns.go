package features

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// Column describes one value of a frame.
type Column struct {
	Name       string
	Unit       string
	Kind       ColumnKind
	Source     string  // the input that it belongs to: a signal, band or electrode; empty for the clock
	Needs      []int   // the signals that it depends on
	Wavelength float64 // in nm, for a wavelength
	Harmonic   int     // k, for the sine or cosine of k·2π·(time of day)/24 h
}

// ColumnKind says how a column is made.
type ColumnKind string

// The kinds of column.
const (
	ColumnReading    ColumnKind = "reading"    // a cleaned scalar, a band or an electrode
	ColumnWavelength ColumnKind = "wavelength" // one value of a cleaned spectrum
	ColumnHistory    ColumnKind = "history"    // an exponential mean of a reading
	ColumnClock      ColumnKind = "clock"      // time of day or day off
	ColumnDilution   ColumnKind = "dilution"   // a function of the flow
)

// Columns describes the values of a frame, for a valid plan: the signals in
// order, bands, electrodes, and then history, dilution and clock.
func (p *Plan) Columns() []Column {
	columns := p.readingColumns()
	if !p.Derived {
		return columns
	}
	for _, c := range slices.Clone(columns) {
		for _, span := range p.spans(c) {
			columns = append(columns, Column{Name: c.Name + ":mean_" + span.String(), Unit: c.Unit, Kind: ColumnHistory, Source: c.Source, Needs: c.Needs})
		}
	}
	for _, name := range p.dilutionTerms() {
		flow := p.Weather.Signal
		columns = append(columns, Column{Name: flow + ":" + name, Kind: ColumnDilution, Source: flow, Needs: p.indexes(flow)})
	}
	for i, name := range harmonicNames {
		columns = append(columns, Column{Name: "clock:" + name, Kind: ColumnClock, Harmonic: 1 + i/2})
	}
	return append(columns, Column{Name: "clock:day_off", Kind: ColumnClock})
}

// SpectrumColumns returns where the wavelengths of the named spectrum start among
// the columns, and how many there are.
func SpectrumColumns(columns []Column, name string) (start, count int) {
	belongs := func(c Column) bool { return c.Kind == ColumnWavelength && c.Source == name }
	start = max(0, slices.IndexFunc(columns, belongs))
	for start+count < len(columns) && belongs(columns[start+count]) {
		count++
	}
	return start, count
}

// Wavelengths returns the grid of the named spectrum, and nothing for a scalar.
func Wavelengths(columns []Column, name string) []float64 {
	start, count := SpectrumColumns(columns, name)
	wavelengths := make([]float64, count)
	for i := range wavelengths {
		wavelengths[i] = columns[start+i].Wavelength
	}
	return wavelengths
}

func (p *Plan) readingColumns() []Column {
	var columns []Column
	for i, s := range p.Signals {
		needs := []int{i}
		if !s.IsSpectrum() {
			columns = append(columns, Column{Name: s.Name, Unit: s.Unit, Kind: ColumnReading, Source: s.Name, Needs: needs})
		}
		for _, nm := range s.Wavelengths {
			name := datasets.WavelengthChannel(s.Name, nm).Name
			columns = append(columns, Column{Name: name, Unit: s.Unit, Kind: ColumnWavelength, Source: s.Name, Needs: needs, Wavelength: nm})
		}
	}
	for _, b := range p.Bands {
		needs := p.indexes(b.Spectrum)
		columns = append(columns, Column{Name: b.Name, Unit: p.Signals[needs[0]].Unit, Kind: ColumnReading, Source: b.Name, Needs: needs})
	}
	for _, e := range p.Electrodes {
		needs := p.indexes(e.Signal, e.Temperature, e.Potassium)
		columns = append(columns, Column{Name: e.Name, Unit: concentrationUnit, Kind: ColumnReading, Source: e.Name, Needs: needs})
	}
	return columns
}

const concentrationUnit = "mg/l"

// spans returns the time constants of a column's history. The first signal that
// a column needs is its own.
func (p *Plan) spans(c Column) []datasets.Duration {
	if !p.Derived || c.Kind != ColumnReading {
		return nil
	}
	return p.Signals[c.Needs[0]].History
}

// maxRainInterval is the longest interval of a flow that can follow the rain state.
const maxRainInterval = 2 * time.Hour

func (p *Plan) dilutionTerms() []string {
	if !p.Derived || p.Weather == nil || p.Weather.DryMean == 0 {
		return nil
	}
	flow := p.Signals[p.Index(p.Weather.Signal)]
	switch {
	case flow.Reference:
		return nil
	case max(flow.Interval, p.Step).Std() > maxRainInterval:
		return []string{"dilution", "excess"}
	}
	return []string{"dilution", "excess", "rain"}
}

// indexes returns the positions of those of the named signals that exist.
func (p *Plan) indexes(names ...string) []int {
	var found []int
	for _, name := range names {
		if i := p.Index(name); i >= 0 && !slices.Contains(found, i) {
			found = append(found, i)
		}
	}
	return found
}
