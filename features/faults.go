package features

import "github.com/softsensor/softsensor/datasets"

// Fault is what a check found.
type Fault string

// The faults. A spike is replaced and a jump only reported; the others leave readings out.
const (
	FaultOutOfRange Fault = "out_of_range"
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
	case FaultOutOfRange:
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
