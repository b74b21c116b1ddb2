package station

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// retryEvery is how many looks pass before a file that could not be read is tried again unchanged.
const retryEvery = 30

// Reloads counts what became of new model files.
type Reloads struct {
	Taken   int `json:"taken"`
	Refused int `json:"refused"`
}

// watchedFile is a model file. Only Open and Maintain touch it, so it needs no lock.
type watchedFile struct {
	path       string
	read, seen fs.FileInfo // at the last load, and at the last look; nil where it was absent
	retryIn    int
}

func (f *watchedFile) load() (*sensor.Model, error) {
	f.read, _ = os.Stat(f.path) // Load reports the error
	model, err := sensor.Load(f.path)
	if f.seen, f.retryIn = f.read, 0; errors.As(err, new(*fs.PathError)) {
		f.retryIn = retryEvery
	}
	return model, err
}

// due reports whether the file has changed and has since stayed the same, so that a copy in progress raises no alarm.
func (f *watchedFile) due() bool {
	info, _ := os.Stat(f.path)
	steady := sameFile(info, f.seen)
	f.seen, f.retryIn = info, f.retryIn-1
	return steady && (!sameFile(info, f.read) || f.retryIn == 0)
}

func sameFile(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode()
}

// Maintain takes up changed model files, and flushes the journal. Call it about once a second.
func (s *Station) Maintain() {
	for _, slot := range s.slots {
		if slot.file.due() {
			model, err := slot.file.load() // slow, so the others do not wait for it
			s.offer(slot, model, err)
		}
		s.promote(slot)
	}
	s.flush()
}

func (s *Station) offer(slot *slot, model *sensor.Model, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err == nil && model.Checksum == slot.serving.model.Checksum {
		slot.successor, slot.trouble = nil, ""
		return
	}
	if err == nil {
		err = s.startSuccessor(slot, model)
	}
	if err != nil {
		s.turnDown(slot, err)
	}
}

func (s *Station) startSuccessor(slot *slot, model *sensor.Model) error {
	old, target := slot.serving.model.Target, model.Target
	if scale, offset, err := units.Convert(old.Unit, target.Unit); target.Name != old.Name || err != nil || scale != 1 || offset != 0 {
		return fmt.Errorf("it estimates %s [%s], and clients expect %s [%s]; restart the server to change that", target.Name, target.Unit, old.Name, old.Unit)
	}
	list, err := s.channels.with(model)
	if err != nil {
		return err
	}
	for i, channel := range s.channels {
		if channel.Spectrum != list[i].Spectrum {
			return fmt.Errorf("it takes %q as a %s, and clients send a %s; restart the server to change that", channel.Name, list[i].kind(), channel.kind())
		}
	}
	successor, err := newRunner(model)
	if err != nil {
		return err
	}
	state, err := slot.serving.save()
	if err != nil {
		return err
	}
	if _, err := successor.restore(state); err != nil {
		return err
	}
	grown := len(list) > len(s.channels)
	s.channels, slot.successor, slot.trouble = list, successor, ""
	if grown {
		_ = s.checkpoint() // keeps the places of new channels; the health has its error
	}
	return nil
}

func (s *Station) turnDown(slot *slot, err error) {
	trouble := "the new model file was refused, and the old model goes on: " + err.Error()
	if trouble != slot.trouble {
		slot.reloads.Refused++
		s.settings.Log.Error("the new model file was refused, and the old model goes on", "target", slot.target, "error", err)
	}
	slot.successor, slot.trouble = nil, trouble
}

// promote lets a successor take over, unless the answer would step down to a
// fallback. That is so while it lacks a channel that the old model did not keep.
func (s *Station) promote(slot *slot) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if slot.successor == nil {
		return
	}
	old, _, oldErr := s.look(slot.serving, Readings)
	next, _, err := s.look(slot.successor, Readings)
	switch {
	case err != nil:
		s.turnDown(slot, err)
	case oldErr == nil && standing(next.Tier) < standing(old.Tier):
		if slot.trouble == "" {
			s.settings.Log.Warn("the new model waits for readings", "target", slot.target, "reason", next.Reason)
		}
		slot.trouble = "the new model waits for readings, and the old one goes on: " + next.Reason
	default:
		slot.serving = slot.successor
		s.tookOver(slot)
		_ = s.checkpoint() // the health has its error
	}
}

func (s *Station) tookOver(slot *slot) {
	slot.successor, slot.trouble, slot.loaded = nil, "", s.settings.Now()
	slot.reloads.Taken++
	s.settings.Log.Info("a new model serves", "target", slot.target, "checksum", slot.serving.model.Checksum)
}

// standing ranks who answered: the main model, a fallback, the profile, nobody.
func standing(tier int) int {
	switch {
	case tier == 0:
		return 1
	case tier > 0:
		return 0
	}
	return tier
}
