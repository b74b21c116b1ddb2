package results

import (
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
)

// Data describes the cleaned readings of the whole campaign.
type Data struct {
	Period   datasets.Period   `json:"period"`
	Step     datasets.Duration `json:"step"` // 0 where readings are irregular and keep their stamps
	Steps    int               `json:"steps"`
	Channels []Channel         `json:"channels"`
	Spectra  []Spectrum        `json:"spectra,omitempty"`
	Rain     []datasets.Period `json:"rain,omitempty"`
	Excluded []datasets.Period `json:"excluded,omitempty"` // by the logbook
}

// Channel is a scalar channel, or a spectrum shown by one of its wavelengths.
type Channel struct {
	Name         string            `json:"name"`
	Unit         string            `json:"unit,omitempty"`
	Probe        string            `json:"probe"`
	Role         string            `json:"role,omitempty"`
	Wavelength   float64           `json:"wavelength,omitempty"` // of a spectrum: the one that Values and Timeline show
	Values       evaluation.Spread `json:"values"`
	Availability evaluation.Figure `json:"availability"` // the share of the campaign's steps with a value
	Readings     int               `json:"readings"`
	Counts       []Count           `json:"counts,omitempty"` // of readings that were missing, changed or left out
	Faults       []Fault           `json:"faults,omitempty"` // the first few hundred; spikes are only counted
	Gaps         []datasets.Period `json:"gaps,omitempty"`   // the longest few hundred, in time order
	Timeline     []TimePoint       `json:"timeline"`         // thinned to each stretch's lowest and highest value
}

// Count is the number of readings of one kind, such as "spike".
type Count struct {
	Kind  string `json:"kind"`
	Count int    `json:"count"`
}

// Fault is a period in which a check fired.
type Fault struct {
	Kind string `json:"kind"`
	datasets.Period
}

// TimePoint is a point of a line. An undefined value breaks the line.
type TimePoint struct {
	Time  time.Time         `json:"t"`
	Value evaluation.Figure `json:"v"`
}

// Spectrum describes the spectra of one spectrometer, by wavelength.
type Spectrum struct {
	Name        string              `json:"name"`
	Unit        string              `json:"unit,omitempty"`
	Wavelengths []float64           `json:"wavelengths"`
	Values      []evaluation.Spread `json:"values"`
}

// Samples describes the measured values of one target.
type Samples struct {
	Source    SampleSource      `json:"source"`
	Composite datasets.Duration `json:"composite"` // the usual length; 0 for instants
	ByFlow    bool              `json:"by_flow"`
	Training  SamplePeriod      `json:"training"`
	Test      SamplePeriod      `json:"test"`
	Cut       time.Time         `json:"cut"`      // the start of the test period
	Timeline  []TimePoint       `json:"timeline"` // thinned as a channel's is
	Censored  int               `json:"censored"`
	LabError  evaluation.Figure `json:"lab_error"` // the standard deviation among replicates
	LeftOut   []LeftOut         `json:"left_out,omitempty"`
	Suspect   []Suspect         `json:"suspect,omitempty"`
}

// SampleSource says where the values of a target come from.
type SampleSource string

// The sources of a target.
const (
	LabSheet       SampleSource = "lab sheet"
	ReferenceProbe SampleSource = "reference probe"
	PairedTable    SampleSource = "paired table"
)

// SamplePeriod is the training period or the test period.
type SamplePeriod struct {
	datasets.Period
	Values evaluation.Spread `json:"values"`
}

// LeftOut is a sample that was not used, or an unbroken run of a reference probe's steps.
type LeftOut struct {
	datasets.Period
	Count  int            `json:"count"`
	Place  datasets.Place `json:"place,omitzero"`
	Reason string         `json:"reason"`
}

// Suspect is a lab value that looks wrong. It was used as it is.
type Suspect struct {
	datasets.Period
	Place    datasets.Place    `json:"place,omitzero"`
	Value    evaluation.Figure `json:"value"`
	Estimate evaluation.Figure `json:"estimate"` // by a model that did not see it
	Reason   string            `json:"reason"`
}
