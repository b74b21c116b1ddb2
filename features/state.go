package features

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// ErrOtherPlan is returned by Restore for the state of a stream with another plan.
var ErrOtherPlan = errors.New("the state belongs to another model")

const stateFormat = 1

type savedStream struct {
	Format    int              `json:"format"`
	Plan      string           `json:"plan"` // its hash
	Closed    timeline.Instant `json:"closed"`
	Newest    timeline.Instant `json:"newest"`
	Tracks    []savedTrack     `json:"tracks"`
	Histories []historyState   `json:"histories,omitempty"`
	Weather   *weatherState    `json:"weather,omitempty"`
}

type savedTrack struct {
	trackState
	Run    run       `json:"run"`
	Queue  savedRows `json:"queue"`
	Window savedRows `json:"window"`
}

type savedRows struct {
	Times  []timeline.Instant `json:"times"`
	Values numbers            `json:"values"`
}

func saveRows(q *timeline.Queue) savedRows {
	times, values := q.Contents()
	return savedRows{times, values}
}

// State returns a snapshot with the readings that are still queued. It is JSON with
// a format number, and means something only to Restore.
func (s *Stream) State() (json.RawMessage, error) {
	hash, err := s.plan.hash()
	if err != nil {
		return nil, err
	}
	saved := savedStream{Format: stateFormat, Plan: hash, Closed: s.closed, Newest: s.newest}
	for _, k := range s.tracks {
		saved.Tracks = append(saved.Tracks, savedTrack{k.trackState, k.cleaner.run, saveRows(&k.queue), saveRows(&k.cleaner.filter.Window)})
	}
	for _, h := range s.derived.histories {
		saved.Histories = append(saved.Histories, h.historyState)
	}
	if w := s.derived.weather; w != nil {
		saved.Weather = &w.weatherState
	}
	return json.Marshal(saved)
}

// Restore takes up a snapshot of a stream with the same plan, and then gives the
// frames that one would have given. Feeds stay valid. After an error nothing has changed.
func (s *Stream) Restore(state []byte) error {
	var saved savedStream
	if err := json.Unmarshal(state, &saved); err != nil {
		return fmt.Errorf("the state is damaged: %w", err)
	}
	if saved.Format != stateFormat {
		return fmt.Errorf("the state has format %d, and this version reads format %d", saved.Format, stateFormat)
	}
	if hash, err := s.plan.hash(); err != nil || hash != saved.Plan {
		return errors.Join(ErrOtherPlan, err)
	}
	if err := saved.validate(s); err != nil {
		return fmt.Errorf("the state is damaged: %w", err)
	}
	s.closed, s.newest = saved.Closed, saved.Newest
	for i, k := range s.tracks {
		track := saved.Tracks[i]
		k.trackState, k.cleaner.run, k.Counts.Signal = track.trackState, track.Run, k.signal.Name
		k.queue.Reset(track.Queue.Times, track.Queue.Values)
		k.cleaner.filter.Window.Reset(track.Window.Times, track.Window.Values)
	}
	for i, h := range s.derived.histories {
		h.historyState = saved.Histories[i]
	}
	if w := s.derived.weather; w != nil {
		w.weatherState = *saved.Weather
	}
	return nil
}

// hash must stay the same from release to release, so a new field of a plan needs omitempty.
func (p *Plan) hash() (string, error) {
	text, err := json.Marshal(p)
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:]), err
}

func (saved *savedStream) validate(s *Stream) error {
	switch {
	case len(saved.Tracks) != len(s.tracks) || len(saved.Histories) != len(s.derived.histories) || (saved.Weather == nil) != (s.derived.weather == nil):
		return errors.New("its parts do not match the model's")
	case !inRange(saved.Closed, saved.Newest) || saved.Closed != timeline.Never && (s.grid.Floor(saved.Closed) != saved.Closed || saved.Newest == timeline.Never):
		return errors.New("its last step is not on the grid")
	}
	for i, k := range s.tracks {
		if !saved.Tracks[i].fits(k, saved.Newest) {
			return fmt.Errorf("the readings of %q do not fit", k.signal.Name)
		}
	}
	for i, h := range saved.Histories {
		spans := len(s.derived.histories[i].spans)
		if !inRange(h.Last) || h.Last > saved.Closed || !h.Means.are(spans) || !h.Excess.are(spans) || !h.Weights.are(spans) || slices.Min(h.Weights) < 0 {
			return errors.New("a history does not fit")
		}
	}
	if w := saved.Weather; w != nil {
		if !inRange(w.High, w.Change) || max(w.High, w.Change) > saved.Closed || max(math.Abs(w.First), math.Abs(w.Second)) > 2 {
			return errors.New("the rain state does not fit")
		}
	}
	return nil
}

func (t *savedTrack) fits(k *track, newest timeline.Instant) bool {
	width := k.signal.width()
	return inRange(t.Seen, t.Valid, t.Run.Start, t.Run.Last, t.Run.CalmStart) && t.Valid <= t.Seen && t.Seen <= newest &&
		t.Held.are(width) && t.Sum.are(width) && t.N >= 0 &&
		(len(t.Run.Reading) == 0 || t.Run.Reading.are(width)) && t.Run.Length >= 0 && t.Run.CalmLength >= 0 &&
		t.Jumps.Valid() &&
		t.Queue.fit(width, maxQueuedReadings) &&
		t.Window.fit(k.cleaner.filter.Window.Width, detect.MaxWindowReadings) && t.Window.Values.are(len(t.Window.Values))
}

func (r savedRows) fit(width, most int) bool {
	return len(r.Times) <= most && len(r.Values) == len(r.Times)*width && inRange(r.Times...) && !slices.Contains(r.Times, timeline.Never)
}

// inRange reports whether each time is never, a possible stamp, or the end of a stamp's step.
func inRange(times ...timeline.Instant) bool {
	return !slices.ContainsFunc(times, func(t timeline.Instant) bool {
		return t != timeline.Never && (t < timeline.Earliest || t > timeline.Latest.Add(maxHold))
	})
}

// numbers is a slice that JSON can hold: a missing value is null.
type numbers []float64

// are reports whether there are n numbers, and none is missing.
func (v numbers) are(n int) bool { return len(v) == n && !slices.ContainsFunc(v, math.IsNaN) }

func (v numbers) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, number := range v {
		if i > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(number) || math.IsInf(number, 0) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, number, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

func (v *numbers) UnmarshalJSON(text []byte) error {
	var cells []*float64
	if err := json.Unmarshal(text, &cells); err != nil {
		return err
	}
	*v = make(numbers, len(cells))
	for i, cell := range cells {
		(*v)[i] = math.NaN()
		if cell != nil {
			(*v)[i] = *cell
		}
	}
	return nil
}
