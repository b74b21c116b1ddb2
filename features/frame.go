package features

import (
	"time"
)

// Frame is one step. A signal's value is the mean of its valid readings in
// (Time − step, Time], or else its last one, held for at most its MaxGap.
type Frame struct {
	Time    time.Time     // in the plan's zone
	Values  []float64     // by column; NaN where missing
	Signals []SignalState // by signal
	Flow    float64       // in l/s; NaN without a flow, or where its unit is not one of flow
	Wet     bool          // the rain state
}

// SignalState says where a signal's value in a frame came from.
type SignalState struct {
	Status       Status    `json:"status"`
	Fault        Fault     `json:"fault,omitempty"`         // why it is StatusFaulty; otherwise empty
	Last         time.Time `json:"last,omitzero"`           // of its latest valid reading; zero before the first
	Unusual      bool      `json:"unusual,omitempty"`       // its level, or a spectrum's shape, is far from those of the training period
	ShortHistory bool      `json:"short_history,omitempty"` // its exponential means rest on too few hours of usual readings
}

// Usable reports whether the signal has a value.
func (s SignalState) Usable() bool { return s.Status == StatusFresh || s.Status == StatusHeld }

// Reason says in a word or two why the signal has no value, and is empty where it has one.
func (s SignalState) Reason() string {
	switch {
	case s.Usable():
		return ""
	case s.Status == StatusFaulty:
		return string(s.Fault)
	case s.Last.IsZero():
		return "missing"
	}
	return string(StatusStale)
}

// Status is the state of a signal in one step.
type Status string

// The states of a signal.
const (
	StatusFresh  Status = "fresh"  // the step has valid readings
	StatusHeld   Status = "held"   // it has none, and an earlier one stands in
	StatusStale  Status = "stale"  // there is no reading recent enough
	StatusFaulty Status = "faulty" // the latest reading failed a check
)
