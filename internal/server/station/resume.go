package station

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/internal/server/store"
)

// savedState is what a state folder held at the start.
type savedState struct {
	checkpoint
	journal [][]byte
	damaged int // entries of the journal
}

func (s *Station) openFolder() (savedState, error) {
	folder, contents, err := store.Open(s.settings.State)
	saved := savedState{journal: contents.Entries, damaged: contents.Damaged}
	if s.folder = folder; err == nil && contents.Checkpoint != nil {
		err = saved.decode(contents.Checkpoint)
	}
	if err != nil {
		return saved, fmt.Errorf("the state folder %s: %w; --state names another, and --no-state keeps nothing", s.settings.State, err)
	}
	return saved, nil
}

func (c *checkpoint) decode(data []byte) error {
	err := json.Unmarshal(data, c)
	switch {
	case c.Version > stateVersion:
		return fmt.Errorf("it has version %d, and this softsensor reads up to %d, so it needs an update", c.Version, stateVersion)
	case err != nil:
		return fmt.Errorf("its checkpoint is damaged: %w", err)
	}
	return nil
}

// keptModel returns the folder's copy of the model that last served in place of a file, or the zero value.
func (s *Station) keptModel(saved savedState, path string) modelFile {
	for _, target := range slices.Backward(saved.Targets) { // those that rested come first
		if target.File != s.fromFolder(path) {
			continue
		}
		kept, err := loadModel(s.folder.ModelPath(target.Model))
		if err != nil {
			s.settings.Log.Warn("the copy of the model that served cannot be used, so its file serves", "target", target.Target, "error", err)
		}
		return kept
	}
	return modelFile{}
}

// resume takes up the checkpoint, and goes through the journal again.
func (s *Station) resume(saved savedState) error {
	if err := s.listChannels(saved.Channels); err != nil {
		return err
	}
	for _, target := range saved.Targets {
		slot, err := s.find(target.Target)
		if err != nil {
			s.resting = append(s.resting, target)
			continue
		}
		same, err := slot.serving.restore(target.savedRunner)
		if err != nil {
			return fmt.Errorf("%s: %w; move the folder away to start afresh", target.Target, err)
		}
		if !same {
			s.settings.Log.Warn("the model has changed since the last run, so its bias starts from zero", "target", target.Target)
		}
	}
	s.sequence = saved.Sequence
	s.replay(saved.journal, saved.damaged)
	return s.checkpoint()
}

func (s *Station) replay(journal [][]byte, damaged int) {
	for _, line := range journal {
		var change entry
		if json.Unmarshal(line, &change) != nil {
			damaged++
		} else if change.Sequence > s.sequence {
			s.sequence = change.Sequence
			for _, slot := range s.slots {
				if err := slot.serving.follow(change); err != nil {
					s.settings.Log.Warn("the model does not take readings from the journal", "target", slot.target, "error", err)
				}
			}
		}
	}
	if damaged > 0 {
		s.settings.Log.Warn("batches in the journal were cut off or damaged, and are left out", "batches", damaged)
	}
}
