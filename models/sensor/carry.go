package sensor

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/units"
)

// Carried says what CarryOver could keep.
type Carried struct {
	All     bool     // the model computes the same, so nothing was lost
	Signals []string // otherwise: those of the new model whose latest readings were taken up
}

// CarryOver is Restore for a snapshot that may come from another model of the
// same target, so that a service can change models without a gap.
//
// The new model then runs through the latest readings: about a day of them,
// fewer of spectra and fast loggers, and those that were still queued. Lab
// results that were waiting go on waiting. The biases start from zero, since they
// were the old model's. An error leaves the sensor as it was.
func (s *Sensor) CarryOver(data []byte) (Carried, error) {
	from, next, err := s.prepare(data)
	if err != nil {
		return Carried{}, err
	}
	carried := Carried{All: from.Model == next.key}
	switch target := s.model.Target; {
	case carried.All:
		err = next.adopt(from)
	case from.Target != target.Name:
		return Carried{}, fmt.Errorf("the snapshot is of a sensor for %s, not %s", from.Target, target.Name)
	default:
		carried.Signals, err = next.warmUp(from)
	}
	if err != nil {
		return Carried{}, damaged(err)
	}
	return carried, s.become(next)
}

// warmUp runs a new sensor through the journal of a snapshot, and returns the signals that it could use.
func (s *Sensor) warmUp(from *snapshot) (signals []string, err error) {
	for _, stored := range from.Journal {
		taken, err := s.pushJournal(stored, from.State.Time, signals)
		if err != nil {
			return nil, err
		}
		signals = append(signals, taken...)
	}
	s.Estimate(from.State.Time)
	if !slices.ContainsFunc(s.state.Tiers, func(t tierState) bool { return t.Worked }) {
		s.state.Answered = from.State.Answered // a new model gives the profile no second day
	}
	s.state.Lab = from.State.Lab
	for _, result := range from.State.Waiting {
		if scale, offset, err := units.Convert(from.Unit, s.model.Target.Unit); err == nil {
			result.Value = result.Value*scale + offset
			s.state.Waiting = append(s.state.Waiting, result)
		} else {
			s.state.Lab.Unmatched++
		}
	}
	return signals, nil
}

// pushJournal queues the readings of one old signal, and returns the new signals that they are for.
func (s *Sensor) pushJournal(stored storedReadings, now time.Time, have []string) ([]string, error) {
	width := max(1, len(stored.Wavelengths))
	readings := newRing(len(stored.Rows)/(8*(1+width)), width)
	if err := readings.decode(stored.Rows); err != nil {
		return nil, err
	}
	feed := s.feedFor(stored)
	if feed == nil || readings.len() == 0 {
		return nil, nil
	}
	var taken []string
	from := now.Add(-day)
	for _, i := range feed.Signals() {
		signal := &s.model.Plan.Signals[i]
		if slices.Contains(have, signal.Name) {
			return nil, nil
		}
		taken, from = append(taken, signal.Name), now.Add(-max(day, signal.MaxGap.Std()))
	}
	var err error
	for i := 0; i < readings.len() && err == nil; i++ {
		if t, row := readings.at(i); t.After(from) {
			err = feed.Push(t, row)
		}
	}
	return taken, err
}

// feedFor finds an old signal by its name or its alias. It returns nil where the
// new model does not use it, or needs another kind of unit or further wavelengths.
func (s *Sensor) feedFor(stored storedReadings) *features.Feed {
	for _, name := range []string{stored.Name, cmp.Or(stored.Alias, stored.Name)} {
		feed, err := s.Bind(channelsOf(&features.Signal{Name: name, Unit: stored.Unit, Wavelengths: stored.Wavelengths}))
		if err == nil && len(feed.Signals()) > 0 {
			return feed
		}
	}
	return nil
}
