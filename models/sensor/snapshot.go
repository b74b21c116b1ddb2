package sensor

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/features"
)

const snapshotVersion = 1

type snapshot struct {
	Version int                    `json:"version"`
	Keys    keys                   `json:"keys"`
	Stream  json.RawMessage        `json:"stream"`
	State   state                  `json:"state"`
	History []byte                 `json:"history"`
	Latest  storedEstimate         `json:"latest"`
	Signals []features.SignalState `json:"signals"`
}

// keys tell which parts of two models are the same.
type keys struct {
	Target   string `json:"target"`
	Plan     string `json:"plan"`
	Tiers    string `json:"tiers"`
	Forecast string `json:"forecast"`
}

// ErrOtherModel is returned by Restore for the snapshot of a sensor with another model.
var ErrOtherModel = errors.New("the snapshot belongs to another model; CarryOver takes what still applies")

// Snapshot returns all that the sensor remembers, with the readings that are
// still queued. It holds no part of the model.
func (s *Sensor) Snapshot() ([]byte, error) {
	stream, err := s.stream.State()
	if err != nil {
		return nil, err
	}
	keys, err := s.modelKeys()
	if err != nil {
		return nil, err
	}
	return json.Marshal(snapshot{snapshotVersion, keys, stream, s.state, s.history.encode(), storeEstimate(&s.latest), s.signals})
}

// Restore takes up the snapshot of a sensor with the same model, and then gives
// the estimates that it would have given. An error leaves the sensor as it was.
func (s *Sensor) Restore(data []byte) error {
	from, next, err := s.prepare(data)
	if err != nil {
		return err
	}
	if from.Keys != *next.keys {
		return ErrOtherModel
	}
	if _, err := next.adopt(from); err != nil {
		return err
	}
	*s = *next
	return nil
}

// prepare decodes a snapshot, and returns a new sensor to take it up.
func (s *Sensor) prepare(data []byte) (*snapshot, *Sensor, error) {
	var version struct{ Version int }
	if err := json.Unmarshal(data, &version); err != nil {
		return nil, nil, damaged(err)
	}
	if version.Version != snapshotVersion {
		return nil, nil, fmt.Errorf("the snapshot has version %d, and this sensor reads version %d", version.Version, snapshotVersion)
	}
	from := new(snapshot)
	if err := json.Unmarshal(data, from); err != nil {
		return nil, nil, damaged(err)
	}
	if _, err := s.modelKeys(); err != nil {
		return nil, nil, err
	}
	next, err := New(s.model)
	if err != nil {
		return nil, nil, err
	}
	next.keys = s.keys
	return from, next, nil
}

func damaged(cause error) error { return fmt.Errorf("the snapshot is damaged: %w", cause) }

func (s *Sensor) modelKeys() (keys, error) {
	if s.keys != nil {
		return *s.keys, nil
	}
	m := s.model
	target, err1 := digest([]string{m.Target.Name, m.Target.Unit})
	plan, err2 := digest(m.Plan)
	tiers, err3 := digest(m.Tiers)
	forecast, err4 := digest(struct {
		Profile  *Profile
		Forecast *Forecast
	}{m.Profile, m.Forecast})
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return keys{}, err
	}
	s.keys = &keys{target, plan, tiers, forecast}
	return *s.keys, nil
}

func digest[T any](part T) (string, error) {
	hash := sha256.New()
	err := json.NewEncoder(hash).Encode(part)
	return hex.EncodeToString(hash.Sum(nil)[:16]), err
}

func (st *state) validate() error {
	for _, t := range st.Tiers {
		if !t.Bias.valid() || len(t.Bias.Held) >= persistent {
			return errors.New("a bias is out of range")
		}
	}
	if !st.Concentration.Belief.valid() || !st.Load.Belief.valid() {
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

// encode returns the rows from the oldest on, each as its time and its values in 8 bytes each.
func (h *history) encode() []byte {
	data := make([]byte, 0, 8*(len(h.times)+len(h.rows)))
	for i := range h.times {
		t, row := h.at(i)
		data = binary.LittleEndian.AppendUint64(data, uint64(t.UnixMilli()))
		for _, value := range row {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
		}
	}
	return data
}

func (h *history) decode(data []byte) error {
	size := 8 * (1 + h.width)
	if len(data)%size != 0 || len(data)/size > cap(h.times) {
		return errors.New("its history does not fit the tiers")
	}
	for record := range slices.Chunk(data, size) {
		row := h.add(time.UnixMilli(int64(binary.LittleEndian.Uint64(record))))
		for j := range row {
			row[j] = math.Float64frombits(binary.LittleEndian.Uint64(record[8*(1+j):]))
		}
	}
	return nil
}
