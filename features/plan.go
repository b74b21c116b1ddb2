// Package features is the one causal path from raw readings to model inputs.
//
// [FitPlan] learns a [Plan] from the training period. A [Stream] then takes
// readings as they arrive, checks and filters them, and gives one [Frame] a step.
// Training, prediction and the server all use that stream, and a frame depends
// only on readings up to its time.
package features

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// Plan holds all that a Stream needs, and is stored in the model file. It must
// not be changed while a stream uses it.
type Plan struct {
	Step       datasets.Duration `json:"step"`            // zero: readings keep their own stamps
	Phase      datasets.Duration `json:"phase,omitempty"` // steps end at the Unix epoch + Phase + k·Step
	Timezone   string            `json:"timezone,omitempty"`
	Holidays   []string          `json:"holidays,omitempty"`
	Signals    []Signal          `json:"signals"`
	Exclude    []datasets.Period `json:"exclude,omitempty"` // in time order, and apart
	Bands      []Band            `json:"bands,omitempty"`
	Electrodes []Electrode       `json:"electrodes,omitempty"`
	Weather    *Weather          `json:"weather,omitempty"` // nil without a flow
	Derived    bool              `json:"derived,omitempty"`
}

// Signal is a scalar channel or a whole spectrum, with what was learnt about it.
type Signal struct {
	Name        string              `json:"name"`
	Column      string              `json:"column"`
	Logger      int                 `json:"logger"`
	Probe       string              `json:"probe"`
	Role        Role                `json:"role,omitempty"`
	Unit        string              `json:"unit,omitempty"`
	Wavelengths []float64           `json:"wavelengths,omitempty"` // of a spectrum, rising
	Reference   bool                `json:"reference,omitempty"`
	Min         *float64            `json:"min,omitempty"` // the valid range
	Max         *float64            `json:"max,omitempty"`
	Interval    datasets.Duration   `json:"interval"`          // the usual time between readings
	MaxGap      datasets.Duration   `json:"max_gap"`           // how long a reading is held
	Lag         datasets.Duration   `json:"lag,omitempty"`     // the mean age of a reading when its step ends
	History     []datasets.Duration `json:"history,omitempty"` // time constants of its exponential means, rising
	Checks      Checks              `json:"checks"`
}

// Weather tells dry weather from rain by the flow. Its values are in the signal's unit.
type Weather struct {
	Signal  string  `json:"signal"`
	DryMean float64 `json:"dry_mean"` // 0 where the training period gave none; it then never rains
	DryMax  float64 `json:"dry_max"`
}

// Index returns the position of the named signal, or -1.
func (p *Plan) Index(name string) int {
	return slices.IndexFunc(p.Signals, func(s Signal) bool { return s.Name == name })
}

// IsSpectrum reports whether the signal is a spectrum.
func (s *Signal) IsSpectrum() bool { return len(s.Wavelengths) > 0 }

func (s *Signal) width() int { return max(1, len(s.Wavelengths)) }

func (p *Plan) grid() timeline.Grid { return timeline.Grid{Step: p.Step.Std(), Phase: p.Phase.Std()} }

// Keep returns a plan with only the named signals and what derives from them, on
// the same grid and with the same values. The name of a band or an electrode
// keeps the signals that it needs. Signals are shared with p, not copied deeply.
func (p *Plan) Keep(signals []string) *Plan {
	wanted := map[string]bool{"": true} // an electrode's unused helper has no name
	for _, name := range signals {
		wanted[name] = true
	}
	for _, band := range p.Bands {
		wanted[band.Spectrum] = wanted[band.Spectrum] || wanted[band.Name]
	}
	for _, e := range p.Electrodes {
		if wanted[e.Name] {
			wanted[e.Signal], wanted[e.Temperature], wanted[e.Potassium] = true, true, true
		}
	}
	kept := *p
	kept.Signals = filter(p.Signals, func(s Signal) bool { return wanted[s.Name] })
	kept.Bands = filter(p.Bands, func(b Band) bool { return wanted[b.Spectrum] })
	kept.Electrodes = filter(p.Electrodes, func(e Electrode) bool {
		return wanted[e.Signal] && wanted[e.Temperature] && wanted[e.Potassium]
	})
	if p.Weather != nil && !wanted[p.Weather.Signal] {
		kept.Weather = nil
	}
	return &kept
}
