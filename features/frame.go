package features

import (
	"time"

	"github.com/softsensor/softsensor/datasets"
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
	Fault        Fault     `json:"fault,omitempty"`         // why it is Faulty; otherwise empty
	Last         time.Time `json:"last,omitzero"`           // of its latest valid reading; zero before the first
	Unusual      bool      `json:"unusual,omitempty"`       // its level, or a spectrum's shape, is far from those of the training period
	ShortHistory bool      `json:"short_history,omitempty"` // its exponential means rest on too few hours of usual readings
}

// Usable reports whether the signal has a value.
func (s SignalState) Usable() bool { return s.Status == Fresh || s.Status == Held }

// Reason says in a word or two why the signal has no value, and is empty where it has one.
func (s SignalState) Reason() string {
	switch {
	case s.Usable():
		return ""
	case s.Status == Faulty:
		return string(s.Fault)
	case s.Last.IsZero():
		return "missing"
	}
	return string(Stale)
}

// Status is the state of a signal in one step.
type Status string

// The states of a signal.
const (
	Fresh  Status = "fresh"  // the step has valid readings
	Held   Status = "held"   // it has none, and an earlier one stands in
	Stale  Status = "stale"  // there is no reading recent enough
	Faulty Status = "faulty" // the latest reading failed a check
)

// Fault is what a check found.
type Fault string

// The faults. A spike is replaced and a jump only reported; the others leave readings out.
const (
	FaultRange      Fault = "out_of_range"
	FaultExcluded   Fault = "excluded"
	FaultIncomplete Fault = "incomplete" // a spectrum that lacks wavelengths
	FaultStuck      Fault = "stuck"
	FaultZero       Fault = "zero"
	FaultSaturated  Fault = "saturated"
	FaultSpike      Fault = "spike"
	FaultJump       Fault = "jump"
)

// Event is a run of readings with one fault, or a jump.
type Event struct {
	Signal   string          `json:"signal"`
	Kind     Fault           `json:"kind"`
	Period   datasets.Period `json:"period"`         // from its first reading to its last
	Readings int             `json:"readings"`       // how many were left out or replaced
	Size     float64         `json:"size,omitempty"` // of a jump, in the signal's unit
}

// Counts says what became of one signal's readings. A spectrum counts as one reading.
type Counts struct {
	Signal     string `json:"signal"`
	Readings   int    `json:"readings"` // that had a value and reached the checks
	Missing    int    `json:"missing"`  // stamps without a value
	Repeated   int    `json:"repeated"` // dropped: the stamp had been seen
	TooLate    int    `json:"too_late"` // dropped: a newer reading had been used
	Late       int    `json:"late"`     // came after their step had closed, and could only be held
	OutOfRange int    `json:"out_of_range"`
	Excluded   int    `json:"excluded"`
	Incomplete int    `json:"incomplete"`
	Patched    int    `json:"patched"` // spectra in which a small hole was interpolated
	Stuck      int    `json:"stuck"`
	Zero       int    `json:"zero"`
	Saturated  int    `json:"saturated"`
	Spikes     int    `json:"spikes"`
	Jumps      int    `json:"jumps"`
	HeldSteps  int    `json:"held_steps"`
	EmptySteps int    `json:"empty_steps"` // stale or faulty
}

func (c *Counts) add(fault Fault) {
	switch fault {
	case FaultRange:
		c.OutOfRange++
	case FaultExcluded:
		c.Excluded++
	case FaultIncomplete:
		c.Incomplete++
	case FaultStuck:
		c.Stuck++
	case FaultZero:
		c.Zero++
	case FaultSaturated:
		c.Saturated++
	case FaultSpike:
		c.Spikes++
	case FaultJump:
		c.Jumps++
	}
}
