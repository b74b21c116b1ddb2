package station

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/server/store"
)

const (
	stateVersion = 1
	maxJournal   = 4 << 20 // bytes, after which a checkpoint takes its place
	syncEvery    = 10 * time.Second
)

// keeper is the part of a station that saves it.
type keeper struct {
	folder   *store.Folder // nil where nothing is kept
	sequence int64         // of the latest batch
	resting  []savedRunner // targets of an earlier run, kept for when they are served again
	unsaved  error         // why the folder lacks something
	synced   time.Time
}

type checkpoint struct {
	Version  int           `json:"version"`
	Sequence int64         `json:"sequence"`
	Channels channels      `json:"channels"`
	Runners  []savedRunner `json:"runners"`
}

// entry is an accepted batch, with all that decides its effect.
type entry struct {
	Sequence int64    `json:"sequence"`
	Horizon  instant  `json:"horizon"` // no step closes after it
	Closing  Closing  `json:"closing,omitempty"`
	Series   []Series `json:"series"`
}

// resume takes up the checkpoint, and goes through the journal again.
func (s *Station) resume(contents store.Contents) error {
	saved := checkpoint{Version: stateVersion}
	if contents.Checkpoint != nil {
		if err := json.Unmarshal(contents.Checkpoint, &saved); err != nil || saved.Version != stateVersion {
			return fmt.Errorf("it has version %d, and this softsensor reads version %d; use the one that wrote it, or name another folder with --state", saved.Version, stateVersion)
		}
	}
	if err := s.listChannels(saved.Channels); err != nil {
		return err
	}
	for _, state := range saved.Runners {
		slot, err := s.find(state.Target)
		if err != nil {
			s.resting = append(s.resting, state)
			continue
		}
		same, err := slot.serving.restore(state)
		if err != nil {
			return fmt.Errorf("%s: %w; move the folder away to start afresh", state.Target, err)
		}
		if !same {
			s.settings.Log.Warn("the model has changed since the last run, so its bias starts from zero", "target", state.Target)
		}
	}
	s.sequence = saved.Sequence
	s.replay(contents)
	return s.checkpoint()
}

func (s *Station) replay(contents store.Contents) {
	for _, line := range contents.Entries {
		var change entry
		if json.Unmarshal(line, &change) != nil {
			contents.Damaged++
		} else if change.Sequence > s.sequence {
			s.sequence = change.Sequence
			for _, slot := range s.slots {
				if err := slot.serving.follow(change); err != nil {
					s.settings.Log.Warn("the model does not take readings from the journal", "target", slot.target, "error", err)
				}
			}
		}
	}
	if contents.Damaged > 0 {
		s.settings.Log.Warn("batches in the journal were cut off or damaged, and are left out", "batches", contents.Damaged)
	}
}

// record saves a batch that has been applied, and reports whether it could. A
// failure stops no estimate: it shows in the health, and Maintain tries again.
func (s *Station) record(change entry) bool {
	if s.folder == nil || s.unsaved != nil {
		return false
	}
	s.sequence++
	change.Sequence = s.sequence
	size := s.folder.JournalSize()
	for _, series := range change.Series {
		size += 8 * (len(series.Values) + len(series.Times))
	}
	if size <= maxJournal {
		if line, err := json.Marshal(change); err == nil && s.folder.Append(line) == nil {
			return true
		}
	}
	return s.checkpoint() == nil
}

func (s *Station) checkpoint() error {
	if s.folder == nil {
		return nil
	}
	data, err := s.encode()
	if err == nil {
		err = s.folder.Checkpoint(data)
	}
	s.noteSaving(err)
	return err
}

func (s *Station) encode() ([]byte, error) {
	saved := checkpoint{stateVersion, s.sequence, s.channels, slices.Clone(s.resting)}
	for _, slot := range s.slots {
		state, err := slot.serving.save()
		if err != nil {
			return nil, err
		}
		saved.Runners = append(saved.Runners, state)
	}
	return json.Marshal(saved)
}

func (s *Station) noteSaving(err error) {
	switch {
	case err != nil && s.unsaved == nil:
		s.settings.Log.Error("the state cannot be saved", "error", err)
	case err == nil && s.unsaved != nil:
		s.settings.Log.Info("the state is saved again")
	}
	s.unsaved = err
}

// flush brings the journal to the disk now and then, or tries again to save.
func (s *Station) flush() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := s.settings.Now()
	if s.folder == nil || now.Sub(s.synced).Abs() < syncEvery {
		return
	}
	if s.synced = now; s.unsaved != nil || s.folder.Sync() != nil {
		_ = s.checkpoint() // the health has its error
	}
}
