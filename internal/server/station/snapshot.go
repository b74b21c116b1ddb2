package station

import (
	"encoding/json"
	"slices"
	"time"
)

// savedRunner is all that a runner remembers, in a form that another model can take up too.
type savedRunner struct {
	Target  string          `json:"target"`
	Sensor  json.RawMessage `json:"sensor"`
	Signals []savedSignal   `json:"signals"`
	Queue   []Series        `json:"queue"`
	Passed  instant         `json:"passed"`
	Cursor  instant         `json:"cursor"`
}

type savedSignal struct {
	Name  string  `json:"name"`
	Given instant `json:"given"`
}

func (r *runner) save() (savedRunner, error) {
	snapshot, err := r.sensor.Snapshot()
	saved := savedRunner{Target: r.model.Target.Name, Sensor: snapshot, Passed: r.passed, Cursor: r.cursor}
	for i, signal := range r.model.Plan.Signals {
		saved.Signals = append(saved.Signals, savedSignal{signal.Name, r.given[i]})
	}
	for _, reading := range r.queue {
		saved.Queue = append(saved.Queue, reading.alone())
	}
	return saved, err
}

// restore gives a new runner a saved state, and reports whether that is of the same model.
func (r *runner) restore(saved savedRunner) (same bool, err error) {
	carried, err := r.sensor.CarryOver(saved.Sensor)
	if err != nil {
		return false, err
	}
	if latest := r.sensor.Estimate(time.Time{}).Time; !latest.IsZero() {
		r.closed = instantOf(latest)
	}
	for _, signal := range saved.Signals {
		if i := r.model.Plan.Index(signal.Name); i >= 0 && (carried.All || slices.Contains(carried.Signals, signal.Name)) {
			r.given[i] = signal.Given
		}
	}
	for n := range saved.Queue {
		// Another model may be unable to use a channel. Its status then says what it lacks.
		if a, err := r.examine(saved.Queue[n : n+1]); err == nil {
			r.admit(a)
		}
	}
	r.passed, r.cursor = saved.Passed, saved.Cursor
	return carried.All, nil
}
