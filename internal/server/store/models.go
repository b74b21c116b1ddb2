package store

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/atomicfile"
)

var modelFile = regexp.MustCompile(`^model-[0-9a-f]{64}$`)

// Model is a model file that a checkpoint rests on.
type Model struct {
	Checksum string // "sha256:" and its digits
	Content  []byte // nil: the copy of an earlier run is to stay
}

func modelName(checksum string) string { return "model-" + strings.TrimPrefix(checksum, "sha256:") }

// ModelPath returns where the copy of a model is.
func (f *Folder) ModelPath(checksum string) string { return filepath.Join(f.path, modelName(checksum)) }

// saveModels writes each copy once in a run, which also mends one that was damaged.
func (f *Folder) saveModels(models []Model) error {
	for _, model := range models {
		if name := modelName(model.Checksum); model.Content != nil && !f.copied[name] {
			if err := atomicfile.Write(filepath.Join(f.path, name), atomicfile.Bytes(model.Content)); err != nil {
				return err
			}
			f.copied[name] = true
		}
	}
	return nil
}

// tidy removes the copies of other models, and what a kill has left half written. A failure only costs space.
func (f *Folder) tidy(models []Model) {
	entries, _ := os.ReadDir(f.path)
	for _, entry := range entries {
		name := entry.Name()
		needed := slices.ContainsFunc(models, func(m Model) bool { return modelName(m.Checksum) == name })
		if atomicfile.IsLeftover(name) || modelFile.MatchString(name) && !needed {
			_ = os.Remove(filepath.Join(f.path, name))
			delete(f.copied, name)
		}
	}
}
