package simulate

import (
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// Result is a simulated campaign. A logger whose interval is 0 is nil, and so is
// Lab without samples. All times are in the plant's zone.
type Result struct {
	Spectra    *datasets.Readings // absorbance in 1/m
	SCADA      *datasets.Readings // flow, pH, conductivity, temperature, turbidity
	Electrodes *datasets.Readings // ammonium, potassium
	Lab        *datasets.Lab      // COD, NH4-N

	// Truth is what faultless instruments would read: COD, NH4-N, flow, pH,
	// conductivity, temperature, turbidity, potassium, and then "soluble COD",
	// "particulate COD" and "runoff", the rain water in the sewer.
	Truth *datasets.Readings
	// Events lists what was planted, by start.
	Events []Event
}

// Kind is a kind of event.
type Kind string

// Rain and Peak happen in the water, and a cleaning step must let them pass. The
// others are faults of the instruments.
const (
	Rain  Kind = "rain"  // while it falls; the runoff lasts some hours longer. Size is in mm
	Peak  Kind = "peak"  // a factory's discharge. Size is its COD in kg
	Spike Kind = "spike" // one wrong reading. Size is the error
	Gap   Kind = "gap"   // a logger writes no rows
	Stuck Kind = "stuck" // a probe repeats its last reading
	Zero  Kind = "zero"  // a probe reads 0
	Jump  Kind = "jump"  // maintenance. Size is the step: in mV for ammonium, in 1/m at 254 nm for the spectrum, in FNU for turbidity
)

// The loggers, as events name them. They are also the names of their files.
const (
	SpectraFile    = "spectra.fp"
	SCADAFile      = "scada.csv"
	ElectrodesFile = "electrodes.csv"
	LabFile        = "lab.csv"
)

// Event is something that the simulator planted. A spike or a jump is an instant.
type Event struct {
	datasets.Period
	Kind    Kind
	Logger  string // empty for what happens in the water
	Channel string // "spectrum" for all wavelengths; empty where no single probe is meant
	Size    float64
}

// EventsOf returns the events of one kind.
func (r *Result) EventsOf(kind Kind) []Event {
	return slices.DeleteFunc(slices.Clone(r.Events), func(e Event) bool { return e.Kind != kind })
}

// Run simulates a campaign, minute by minute. The same settings give the same result.
func Run(c Campaign) (*Result, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	zone, err := datasets.LoadZone(Zone)
	if err != nil {
		return nil, err
	}
	c.Start = c.Start.In(zone)

	sewer, wear, sampler := newSewer(c), newWear(c), newSampler(c)
	spectra, scada, electrodes, truth := spectraLogger(c), scadaLogger(c), electrodeLogger(c), truthLogger(c)
	for elapsed := time.Duration(0); elapsed < c.Length; elapsed += time.Minute {
		now := c.Start.Add(elapsed)
		w := sewer.step(now)
		wear.step(now, w)
		sampler.step(now, w)
		for _, l := range []*logger{spectra, scada, electrodes, truth} {
			if l.interval > 0 && elapsed%l.interval == 0 {
				l.record(now, w, wear)
			}
		}
	}

	events := slices.Concat(sewer.events, wear.events)
	for _, l := range []*logger{spectra, scada, electrodes} {
		events = append(events, l.plantFaults(c)...)
	}
	slices.SortStableFunc(events, func(a, b Event) int { return a.Start.Compare(b.Start) })
	return &Result{
		Spectra: spectra.readings, SCADA: scada.readings, Electrodes: electrodes.readings, Truth: truth.readings,
		Lab: sampler.analyse(c), Events: events,
	}, nil
}
