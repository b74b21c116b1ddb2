package sensor

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/features"
)

// snapshotVersion rises with any change that an earlier reader would misread.
// testdata keeps a snapshot of each version, which Restore must always take.
const snapshotVersion = 1

type snapshot struct {
	Model   string                 `json:"model"` // a hash of the parts that estimates depend on
	Target  string                 `json:"target"`
	Unit    string                 `json:"unit,omitempty"`
	State   state                  `json:"state"`
	Latest  storedEstimate         `json:"latest"`
	Signals []features.SignalState `json:"signals"`
	Stream  json.RawMessage        `json:"stream"`
	History []byte                 `json:"history"`
	Journal []storedReadings       `json:"journal"`
}

// envelope holds a snapshot with a checksum, since a changed digit would pass every other check.
type envelope struct {
	Version  int             `json:"version"`
	Checksum string          `json:"checksum"`
	Snapshot json.RawMessage `json:"snapshot"`
}

// ErrOtherModel is returned by Restore for the snapshot of a sensor with another model.
var ErrOtherModel = errors.New("the snapshot belongs to another model; CarryOver takes what still applies")

// Snapshot returns all that the sensor remembers, with the readings that are
// still queued. It holds no part of the model. Later versions read it too.
func (s *Sensor) Snapshot() ([]byte, error) {
	stream, err := s.stream.State()
	if err != nil {
		return nil, err
	}
	if err := s.makeKey(); err != nil {
		return nil, err
	}
	content, err := json.Marshal(snapshot{
		Model: s.key, Target: s.model.Target.Name, Unit: s.model.Target.Unit,
		State: s.state, Latest: storeEstimate(&s.latest), Signals: s.signals,
		Stream: stream, History: s.history.encode(), Journal: s.journal.store(s.model),
	})
	if err != nil {
		return nil, err
	}
	return json.Marshal(envelope{snapshotVersion, checksum(content), content})
}

// Restore takes up the snapshot of a sensor with the same model, and then gives
// the estimates that it would have given. An error leaves the sensor as it was.
func (s *Sensor) Restore(data []byte) error {
	from, next, err := s.prepare(data)
	if err != nil {
		return err
	}
	if from.Model != next.key {
		return ErrOtherModel
	}
	if err := next.adopt(from); err != nil {
		return damaged(err)
	}
	return s.become(next)
}

// prepare decodes a snapshot, and returns a new sensor to take it up.
func (s *Sensor) prepare(data []byte) (*snapshot, *Sensor, error) {
	var outer envelope
	err := json.Unmarshal(data, &outer)
	switch {
	case outer.Version > snapshotVersion:
		return nil, nil, fmt.Errorf("the snapshot has version %d, and this sensor reads up to %d; update softsensor, or start without it", outer.Version, snapshotVersion)
	case err != nil:
		return nil, nil, damaged(err)
	case outer.Checksum != checksum(outer.Snapshot):
		return nil, nil, damaged(errors.New("its checksum does not match"))
	}
	from := new(snapshot)
	if err := json.Unmarshal(outer.Snapshot, from); err != nil {
		return nil, nil, damaged(err)
	}
	if err := s.makeKey(); err != nil {
		return nil, nil, err
	}
	next, err := New(s.model)
	if err != nil {
		return nil, nil, err
	}
	next.key = s.key
	return from, next, nil
}

// adopt gives a new sensor all that a snapshot of the same model holds.
func (s *Sensor) adopt(from *snapshot) error {
	if len(from.State.Tiers) != len(s.tiers) || len(from.Signals) != len(s.signals) || len(from.Journal) != len(s.signals) {
		return errors.New("it does not fit the model's tiers and signals")
	}
	s.state, s.signals = from.State, from.Signals
	err := errors.Join(s.state.validate(), s.stream.Restore(from.Stream), s.history.decode(from.History), s.restoreEstimate(from.Latest))
	for i, stored := range from.Journal {
		err = errors.Join(err, s.journal.signals[i].decode(stored.Rows))
	}
	return err
}

// become turns s into next, but keeps its stream, to which feeds may be bound.
func (s *Sensor) become(next *Sensor) error {
	stream, err := next.stream.State()
	if err == nil {
		err = s.stream.Restore(stream)
	}
	if err == nil {
		next.stream = s.stream
		*s = *next
	}
	return err
}

func damaged(cause error) error { return fmt.Errorf("the snapshot is damaged: %w", cause) }

func (s *Sensor) makeKey() error {
	if s.key != "" {
		return nil
	}
	m := s.model
	// A field that these gain must be left out where it is zero, or older snapshots would pass for another model's.
	parts, err := json.Marshal(struct {
		Target   Target
		Plan     *features.Plan
		Tiers    []Tier
		Profile  *Profile
		Forecast *Forecaster
	}{m.Target, m.Plan, m.Tiers, m.Profile, m.Forecast})
	if err == nil {
		s.key = checksum(parts)
	}
	return err
}

func (st *state) validate() error {
	for _, t := range st.Tiers {
		if !t.Bias.valid() || !t.Opening.valid() {
			return errors.New("a bias is out of range")
		}
	}
	if slices.ContainsFunc(st.Ledger, func(e entry) bool { return len(e.Estimates) != len(st.Tiers) }) {
		return errors.New("a lab result does not fit the tiers")
	}
	if !st.Concentration.Belief.Valid() || !st.Load.Belief.Valid() {
		return errors.New("the forecast's filter is out of range")
	}
	return nil
}

// storedEstimate is what the rest of an estimate follows from.
type storedEstimate struct {
	Tier          int       `json:"tier"`
	Value         *float64  `json:"value"`
	Bias          float64   `json:"bias"`
	Flow          *float64  `json:"flow"`
	Wet           bool      `json:"wet"`
	Drifting      bool      `json:"drifting"`
	Status        Status    `json:"status"`
	Reason        string    `json:"reason"`
	Probabilities []float64 `json:"probabilities,omitempty"`
}

func storeEstimate(e *Estimate) storedEstimate {
	return storedEstimate{e.Tier, nullable(e.Value), e.Bias, nullable(e.Flow), e.Wet, e.Drifting, e.Status, e.Reason, e.Probabilities()}
}

func (s *Sensor) restoreEstimate(stored storedEstimate) error {
	e := invalid(s.state.Time.In(s.calendar.Zone()), stored.Reason)
	e.Tier, e.Status, e.Bias, e.Flow, e.Wet, e.Drifting = stored.Tier, stored.Status, stored.Bias, orNaN(stored.Flow), stored.Wet, stored.Drifting
	e.classes = copy(e.probabilities[:], stored.Probabilities)
	answered := stored.Value != nil && slices.Contains([]Status{Degraded, OutOfDomain, WarmingUp, OK}, e.Status)
	switch {
	case answered && e.Tier >= 0 && e.Tier < len(s.tiers):
		s.fill(&e, *stored.Value, s.tiers[e.Tier].Interval, s.tiers[e.Tier].tails)
	case answered && e.Tier == ProfileTier && s.model.Profile != nil:
		s.fill(&e, *stored.Value, s.model.Profile.Interval, s.profileTails)
	case e.Tier != NoTier || e.Status != Invalid:
		return errors.New("its latest estimate does not fit the model")
	}
	s.latest = e
	return nil
}
