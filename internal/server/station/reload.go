package station

import (
	"fmt"
)

// Reloads counts what became of new model files.
type Reloads struct {
	Taken   int `json:"taken"`
	Refused int `json:"refused"`
}

// Maintain takes up changed model files, and flushes the journal. Call it about once a second.
func (s *Station) Maintain() {
	for _, slot := range s.slots {
		if slot.file.due() {
			s.reload(slot)
		}
		s.promote(slot)
	}
	s.flush()
}

// reload starts the model in the slot's file beside the one that serves, unless they are the same.
func (s *Station) reload(slot *slot) {
	file, err := slot.file.load() // slow, so the others do not wait for it
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err == nil && file.model.Checksum == slot.serving.model.Checksum {
		slot.successor, slot.trouble = nil, ""
		return
	}
	if err == nil {
		err = s.startSuccessor(slot, file)
	}
	if err != nil {
		s.turnDown(slot, err)
	}
}

func (s *Station) startSuccessor(slot *slot, file modelFile) error {
	const wayOut = "to change that, start the server with a new state folder"
	old, target := slot.serving.model.Target, file.model.Target
	if target.Name != old.Name || !sameUnit(old.Unit, target.Unit) {
		return fmt.Errorf("it estimates %s [%s], and clients expect %s [%s]; %s", target.Name, target.Unit, old.Name, old.Unit, wayOut)
	}
	list, err := s.channels.with(file.model)
	if err != nil {
		return err
	}
	for i, channel := range s.channels {
		if channel.Spectrum != list[i].Spectrum {
			return fmt.Errorf("it takes %q as a %s, and clients send a %s; %s", channel.Name, list[i].kind(), channel.kind(), wayOut)
		}
	}
	successor, err := newRunner(file)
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
