package station

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/server/store"
)

const (
	// stateVersion rises with any change that an earlier reader would misread.
	// testdata keeps a folder of each version, which must always open.
	stateVersion = 1
	maxJournal   = 4 << 20 // bytes, after which a checkpoint takes its place
	syncEvery    = 10 * time.Second
)

// keeper is the part of a station that saves it.
type keeper struct {
	folder   *store.Folder // nil where nothing is kept
	sequence int64         // of the latest batch
	resting  []savedTarget // of an earlier run, kept for when they are served again
	unsaved  error         // why the folder lacks something
	synced   time.Time
}

// checkpoint is the whole state at one moment.
type checkpoint struct {
	Version  int           `json:"version"` // of the whole folder
	Sequence int64         `json:"sequence"`
	Channels channels      `json:"channels"`
	Targets  []savedTarget `json:"targets"`
}

// savedTarget is a slot's runner, and which model that ran.
type savedTarget struct {
	savedRunner
	File  string `json:"file"`  // that was watched, as seen from the state folder
	Model string `json:"model"` // the checksum of the model that served, which need not be the file's
}

// entry is an accepted batch, with all that decides its effect.
type entry struct {
	Sequence int64    `json:"sequence"`
	Horizon  instant  `json:"horizon"` // no step closes after it
	Closing  Closing  `json:"closing,omitempty"`
	Series   []Series `json:"series"`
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
		err = s.folder.Checkpoint(data, s.keptModels())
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
		saved.Targets = append(saved.Targets, savedTarget{state, s.fromFolder(slot.file.path), slot.serving.model.Checksum})
	}
	return json.Marshal(saved)
}

// keptModels returns the models that a checkpoint rests on.
func (s *Station) keptModels() (models []store.Model) {
	for _, target := range s.resting {
		models = append(models, store.Model{Checksum: target.Model})
	}
	for _, slot := range s.slots {
		models = append(models, store.Model{Checksum: slot.serving.model.Checksum, Content: slot.serving.content})
	}
	return models
}

// fromFolder names a file in a way that lasts when the server starts elsewhere, or both are moved together.
func (s *Station) fromFolder(path string) string {
	file, err1 := filepath.Abs(path)
	folder, err2 := filepath.Abs(s.settings.State)
	if relative, err := filepath.Rel(folder, file); cmp.Or(err1, err2, err) == nil {
		return filepath.ToSlash(relative)
	}
	return cmp.Or(file, path)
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
