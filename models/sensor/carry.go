package sensor

import "errors"

// Carried says what CarryOver could keep.
type Carried struct {
	Readings bool // the filters, the fault checks, the history columns and the rain state
	Biases   bool // what lab results have taught, and the estimates that later ones are compared with
}

// CarryOver is Restore for a snapshot that may come from another model of the
// same target. An error leaves the sensor as it was.
func (s *Sensor) CarryOver(data []byte) (Carried, error) {
	from, next, err := s.prepare(data)
	if err != nil {
		return Carried{}, err
	}
	carried, err := next.adopt(from)
	if err != nil {
		return Carried{}, err
	}
	*s = *next
	return carried, nil
}

func (s *Sensor) adopt(from *snapshot) (Carried, error) {
	if err := from.State.validate(); err != nil {
		return Carried{}, damaged(err)
	}
	if from.Keys != *s.keys {
		return Carried{}, nil
	}
	if len(from.State.Tiers) != len(s.tiers) || len(from.Signals) != len(s.signals) {
		return Carried{}, damaged(errors.New("it does not fit the tiers and signals"))
	}
	s.state, s.signals = from.State, from.Signals
	if err := errors.Join(s.stream.Restore(from.Stream), s.history.decode(from.History), s.restoreEstimate(from.Latest)); err != nil {
		return Carried{}, damaged(err)
	}
	return Carried{true, true}, nil
}
