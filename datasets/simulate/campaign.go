// Package simulate makes up measurement campaigns at the inflow of a small
// treatment plant with a combined sewer. It mixes sewage, groundwater and rain by
// mass balance, reads the mixture with probes that foul, drift and fail, and keeps
// the truth, so that a method can be checked against it.
package simulate

import (
	"cmp"
	"errors"
	"fmt"
	"time"
)

// Zone is the plant's time zone. Its people live by it, and its files are written in it.
const Zone = "Europe/Berlin"

const (
	day  = 24 * time.Hour
	week = 7 * day
)

// Campaign holds the settings of a simulation. Start from a preset and change what
// matters; zero turns a setting off. Durations are whole minutes. Each effect has
// its own random numbers, so turning one off or up leaves the others as they were.
type Campaign struct {
	Start  time.Time // the date sets the season: temperature, groundwater and the kind of rain
	Length time.Duration
	Seed   uint64

	RainsPerWeek float64
	RainDepth    float64 // of an average rain, in mm
	PeaksPerWeek float64 // discharges from a factory: real load peaks of about an hour
	LoadGrowth   float64 // the share by which the pollution loads have risen at the end

	SCADAInterval     time.Duration
	ElectrodeInterval time.Duration
	SpectraInterval   time.Duration
	TruthInterval     time.Duration
	WavelengthStep    float64 // in nm; spectra run from 200 to 750 nm
	ReferenceProbes   bool    // SCADA also logs COD, NH4-N, attenuation, SAC254 and SAC433
	Millivolts        bool    // the ammonium electrode logs its potential, not mg/l

	Noise       float64       // 1 is the usual noise of the probes
	Drift       float64       // of the ammonium electrode, in mV a day; it loses slope in step
	Selectivity float64       // the mg/l of NH4-N that 1 mg/l of potassium feigns
	Fouling     float64       // growth of the film on optical windows, in 1/m a day at 254 nm and 10 °C
	Maintenance time.Duration // between visits that clean the windows and recalibrate the electrode

	SpikesPerDay    float64 // for each logger
	OutagesPerWeek  float64 // for each logger: it writes no rows
	OutageLength    time.Duration
	FailuresPerWeek float64 // for each logger: one of its probes sticks, or reads zero
	FailureLength   time.Duration

	SamplesPerWeek float64
	Composite      time.Duration // the window of a lab sample; 0 means grab samples
	FlowWeighted   bool          // composites are proportional to the flow, not to time
	LabError       float64       // the relative standard deviation of a result
	Turnaround     time.Duration // from the end of a sample until its results are known
}

// Spring returns four cold, wet weeks in March, across the change to summer time,
// with all three loggers and 160 composites of two hours.
func Spring() Campaign {
	return Campaign{
		Start: time.Date(2025, time.March, 2, 23, 0, 0, 0, time.UTC), Length: 4 * week, Seed: 1,
		RainsPerWeek: 1.75, RainDepth: 10, PeaksPerWeek: 2,
		SCADAInterval: 2 * time.Minute, ElectrodeInterval: 5 * time.Minute, SpectraInterval: 10 * time.Minute,
		TruthInterval: time.Minute, WavelengthStep: 5,
		Noise: 1, Drift: 0.4, Selectivity: 0.07, Fouling: 0.2, Maintenance: 8 * day,
		SpikesPerDay: 1, OutagesPerWeek: 0.5, OutageLength: 3 * time.Hour,
		FailuresPerWeek: 0, FailureLength: 6 * time.Hour,
		SamplesPerWeek: 40, Composite: 2 * time.Hour, LabError: 0.05,
	}
}

// Summer returns four weeks in July at the same plant. The sewage is warmer and
// stronger, rain comes as a few short storms, and the windows foul faster.
func Summer() Campaign {
	c := Spring()
	c.Start, c.Seed = time.Date(2025, time.July, 6, 22, 0, 0, 0, time.UTC), 2
	c.RainsPerWeek, c.RainDepth = 1, 8
	return c
}

// Study returns three weeks in the shape of the campaign at Rospe (Kern, 2016):
// 9,843 rows at 3 min with three gaps. SCADA holds all ten channels, COD and NH4-N
// among them; there is no other logger and no lab sample.
func Study() Campaign {
	c := Spring()
	c.Length, c.ReferenceProbes = 3*week, true
	c.SCADAInterval, c.TruthInterval, c.ElectrodeInterval, c.SpectraInterval = 3*time.Minute, 3*time.Minute, 0, 0
	c.OutagesPerWeek, c.OutageLength, c.SamplesPerWeek = 1, 237*time.Minute, 0
	return c
}

// Year returns a year without spectra in which nobody looks after the probes: they
// drift and foul slowly, and now and then stick or read zero.
func Year() Campaign {
	c := Spring()
	c.Length, c.RainsPerWeek = 365*day, 1.5
	c.SCADAInterval, c.TruthInterval, c.SpectraInterval = 5*time.Minute, 5*time.Minute, 0
	c.Drift, c.Fouling, c.Maintenance = 0.025, 0.025, 0
	c.FailuresPerWeek, c.FailureLength = 0.25, 12*time.Hour
	return c
}

const (
	maxLength = 3 * 366 * day
	maxValues = 200e6 // in the spectra; 1.6 GB
)

func (c Campaign) validate() error {
	if year := c.Start.Year(); year < 1980 || year > 2200 || !c.Start.Truncate(time.Minute).Equal(c.Start) {
		return fmt.Errorf("the campaign starts at %v; Start must be a whole minute in the years 1980 to 2200", c.Start)
	}
	if c.Length < time.Hour || c.Length > maxLength {
		return fmt.Errorf("the campaign lasts %v; Length must be from an hour to three years", c.Length)
	}
	if err := errors.Join(c.checkNumbers(), c.checkDurations()); err != nil {
		return err
	}
	return cmp.Or(c.checkRoom(), c.checkSpectra())
}

func (c Campaign) checkNumbers() error {
	for _, s := range []struct {
		name             string
		value, low, high float64
	}{
		{"RainsPerWeek", c.RainsPerWeek, 0, 21}, {"RainDepth", c.RainDepth, 0, 200},
		{"PeaksPerWeek", c.PeaksPerWeek, 0, 50}, {"LoadGrowth", c.LoadGrowth, -0.9, 10},
		{"Noise", c.Noise, 0, 100}, {"Drift", c.Drift, -10, 10}, {"Selectivity", c.Selectivity, 0, 1},
		{"Fouling", c.Fouling, 0, 100}, {"SpikesPerDay", c.SpikesPerDay, 0, 1440},
		{"OutagesPerWeek", c.OutagesPerWeek, 0, 168}, {"FailuresPerWeek", c.FailuresPerWeek, 0, 168},
		{"SamplesPerWeek", c.SamplesPerWeek, 0, 168}, {"LabError", c.LabError, 0, 1},
	} {
		if !(s.value >= s.low && s.value <= s.high) {
			return fmt.Errorf("%s is %g; it must be from %g to %g", s.name, s.value, s.low, s.high)
		}
	}
	return nil
}

func (c Campaign) checkDurations() error {
	for _, s := range []struct {
		name  string
		value time.Duration
	}{
		{"Length", c.Length}, {"SCADAInterval", c.SCADAInterval}, {"ElectrodeInterval", c.ElectrodeInterval},
		{"SpectraInterval", c.SpectraInterval}, {"TruthInterval", c.TruthInterval}, {"Maintenance", c.Maintenance},
		{"OutageLength", c.OutageLength}, {"FailureLength", c.FailureLength},
		{"Composite", c.Composite}, {"Turnaround", c.Turnaround},
	} {
		if s.value < 0 || s.value > maxLength || s.value%time.Minute != 0 {
			return fmt.Errorf("%s is %v; it must be whole minutes, from 0 to three years", s.name, s.value)
		}
	}
	return nil
}

// checkRoom makes sure that periods of one kind fit without overlap.
func (c Campaign) checkRoom() error {
	for _, s := range []struct {
		rateName, lengthName string
		rate                 float64
		length               time.Duration
	}{
		{"OutagesPerWeek", "OutageLength", c.OutagesPerWeek, c.OutageLength},
		{"FailuresPerWeek", "FailureLength", c.FailuresPerWeek, c.FailureLength},
		{"SamplesPerWeek", "Composite", c.SamplesPerWeek, c.sampleSlot()},
	} {
		if s.rate*s.length.Hours() > week.Hours() {
			return fmt.Errorf("%g periods of %v do not fit into a week; lower %s or %s", s.rate, s.length, s.rateName, s.lengthName)
		}
	}
	return nil
}

func (c Campaign) checkSpectra() error {
	if c.SpectraInterval == 0 {
		return nil
	}
	if !(c.WavelengthStep >= 0.5 && c.WavelengthStep <= 100) {
		return fmt.Errorf("WavelengthStep is %g; it must be from 0.5 to 100 nm", c.WavelengthStep)
	}
	if values := float64(c.Length/c.SpectraInterval) * float64(len(wavelengths(c.WavelengthStep))); values > maxValues {
		return fmt.Errorf("the spectra would hold %.0f values, and the limit is %.0f; raise SpectraInterval or WavelengthStep", values, maxValues)
	}
	return nil
}
