// Package store keeps a server's state in a folder, so that a crash at any moment
// leaves it usable: a checkpoint that is replaced whole, a journal of what came since,
// and copies of the model files.
package store

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/softsensor/softsensor/internal/atomicfile"
)

const (
	checkpointFile = "checkpoint"
	journalFile    = "journal"
	lockFile       = "lock"
	sumLength      = len("0123abcd ")
)

// Folder is a state folder that this process has to itself. It is not safe for concurrent use.
type Folder struct {
	path     string
	lock     *os.File
	journal  *os.File // nil before the first checkpoint, and after a failed write
	size     int
	unsynced bool
	copied   map[string]bool // the models that this process has saved, by their file's name
}

// Contents is what a folder held when it was opened.
type Contents struct {
	Checkpoint []byte   // nil in a new folder
	Entries    [][]byte // a crash can leave some that the checkpoint already covers
	Damaged    int      // entries that were cut off or garbled
}

// Open makes or locks the folder and reads it. Call Checkpoint before Append.
func Open(path string) (*Folder, Contents, error) {
	if err := os.MkdirAll(path, 0o750); err != nil {
		return nil, Contents{}, err
	}
	lock, err := os.OpenFile(filepath.Join(path, lockFile), os.O_CREATE|os.O_RDWR, 0o640)
	if err != nil {
		return nil, Contents{}, err
	}
	if err := tryLock(lock); err != nil {
		return nil, Contents{}, errors.Join(fmt.Errorf("another server is using it (%w)", err), lock.Close())
	}
	f := &Folder{path: path, lock: lock, copied: map[string]bool{}}
	contents, err := f.read()
	if err != nil {
		return nil, Contents{}, errors.Join(err, f.Close())
	}
	return f, contents, nil
}

func (f *Folder) read() (contents Contents, err error) {
	line, err := os.ReadFile(filepath.Join(f.path, checkpointFile))
	if errors.Is(err, fs.ErrNotExist) {
		return contents, nil
	} else if err != nil {
		return contents, err
	}
	if contents.Checkpoint = unseal(line); contents.Checkpoint == nil {
		return contents, errors.New("its checkpoint is damaged; put back a copy of the folder, or move it away to start afresh")
	}
	journal, err := os.ReadFile(filepath.Join(f.path, journalFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return contents, err
	}
	for line := range bytes.Lines(journal) {
		if entry := unseal(line); entry != nil {
			contents.Entries = append(contents.Entries, entry)
		} else {
			contents.Damaged++
		}
	}
	return contents, nil
}

func seal(data []byte) []byte { return fmt.Appendf(nil, "%08x %s\n", crc32.ChecksumIEEE(data), data) }

// unseal returns nil for a line that seal did not write.
func unseal(line []byte) []byte {
	if len(line) <= sumLength {
		return nil
	}
	if data := line[sumLength : len(line)-1]; bytes.Equal(line, seal(data)) {
		return data
	}
	return nil
}

// Checkpoint replaces the checkpoint, waits for the disk, and starts an empty journal.
// The models that it rests on are saved before it, and all others removed after it.
func (f *Folder) Checkpoint(data []byte, models []Model) error {
	if err := f.saveModels(models); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(f.path, checkpointFile), atomicfile.Bytes(seal(data))); err != nil {
		return err
	}
	f.dropJournal()
	// The checkpoint stands even without a journal. Append then fails, and says so.
	f.journal, _ = os.OpenFile(filepath.Join(f.path, journalFile), os.O_CREATE|os.O_TRUNC|os.O_WRONLY, 0o640)
	f.tidy(models)
	return nil
}

// Append adds an entry without line breaks to the journal. It then outlives the
// process, and after Sync a power cut too. After an error, only Checkpoint helps.
func (f *Folder) Append(entry []byte) error {
	if f.journal == nil {
		return fmt.Errorf("cannot write %s", filepath.Join(f.path, journalFile))
	}
	n, err := f.journal.Write(seal(entry))
	f.size, f.unsynced = f.size+n, true
	if err != nil {
		f.dropJournal()
	}
	return err
}

// Sync waits until the journal is on the disk.
func (f *Folder) Sync() error {
	if !f.unsynced {
		return nil
	}
	f.unsynced = false
	return f.journal.Sync()
}

// JournalSize returns the bytes appended since the checkpoint.
func (f *Folder) JournalSize() int { return f.size }

func (f *Folder) dropJournal() {
	if f.journal != nil {
		_ = f.journal.Close() // a checkpoint has replaced it, or must
	}
	f.journal, f.size, f.unsynced = nil, 0, false
}

// Close frees the folder for another process.
func (f *Folder) Close() error {
	err := f.Sync()
	f.dropJournal()
	return errors.Join(err, f.lock.Close())
}
