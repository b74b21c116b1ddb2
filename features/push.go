package features

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/softsensor/softsensor/features/internal/timeline"
)

// A signal's queue holds at most this many readings, and this many values in all.
const (
	maxQueuedReadings = 1 << 21
	maxQueuedValues   = 1 << 24
)

var (
	// ErrUnknownChannel is wrapped by Push for a name that the plan does not use.
	ErrUnknownChannel = errors.New("the model knows no such channel")
	// ErrQueueFull is wrapped where readings pile up because no step is closed.
	ErrQueueFull = errors.New("too many readings are waiting; close their steps before pushing more")
)

// slot is the place of a named value in a signal's reading.
type slot struct {
	track    *track
	position int
}

// newSlots names each value as its column is named, and a scalar also as its
// logger names it, unless that is ambiguous.
func newSlots(tracks []*track, columns []Column) map[string]slot {
	slots, users := map[string]slot{}, map[string]int{}
	for _, k := range tracks {
		users[k.signal.Column]++
	}
	for _, k := range tracks {
		if !k.signal.IsSpectrum() && users[k.signal.Column] == 1 {
			slots[k.signal.Column] = slot{track: k}
		}
	}
	for _, k := range tracks {
		for j := range k.signal.width() {
			slots[columns[k.column+j].Name] = slot{k, j}
		}
	}
	return slots
}

// Push queues one value, in its signal's unit; NaN is a missing one. The name is
// a signal's, its logger's name for it, or a wavelength's such as "254". Push all
// wavelengths of one spectrum before those of the next, and before its step closes.
func (s *Stream) Push(t time.Time, name string, value float64) error {
	place, known := s.slots[name]
	if !known {
		return fmt.Errorf("channel %q: %w", name, ErrUnknownChannel)
	}
	stamp, err := timeline.Of(t)
	if err != nil {
		return err
	}
	q := &place.track.queue
	if last := q.Len() - 1; q.Width > 1 && last >= 0 && q.Time(last) == stamp && !isNumber(q.Row(last)[place.position]) {
		q.Row(last)[place.position] = value
		return nil
	}
	if err := place.track.checkRoom(); err != nil {
		return err
	}
	reading := q.Push(stamp)
	fill(reading, math.NaN())
	reading[place.position] = value
	return nil
}

func (k *track) checkRoom() error {
	if n := k.queue.Len(); n >= maxQueuedReadings || n*k.queue.Width >= maxQueuedValues {
		return fmt.Errorf("channel %q: %w", k.signal.Name, ErrQueueFull)
	}
	return nil
}
