package runfolder

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"golang.org/x/sys/cpu"

	"github.com/softsensor/softsensor/internal/atomicfile"
	"github.com/softsensor/softsensor/internal/version"
)

// entryName also matches what a killed write left behind.
var entryName = regexp.MustCompile(`^([0-9a-f]{64}|\..*\.tmp)$`)

// Cache keeps finished work in a run folder. Several processes may share it.
type Cache struct {
	path string
	used sync.Map // of entry names
}

// Cache returns the folder's cache.
func (f *Folder) Cache() *Cache { return &Cache{path: filepath.Join(f.path, "cache")} }

// build identifies the program by its content, since two builds may share a version,
// and the processor by the instructions that change the last digits.
var build = sync.OnceValue(func() string {
	hash := sha256.New()
	if path, err := os.Executable(); err == nil {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			_, _ = io.Copy(hash, file) // a failure can only make the cache miss
		}
	}
	return fmt.Sprintf("%s %x %v %v", version.String(), hash.Sum(nil), cpu.X86.HasAVX2, cpu.X86.HasFMA)
})

// Remember returns the value that was stored under the key, or computes and
// stores it. The key holds all that the value depends on; both go through JSON.
// A damaged entry is computed again. Reused says that an earlier process did the work.
func Remember[K, V any](c *Cache, key K, compute func() (V, error)) (value V, reused bool, err error) {
	encodedKey, err := json.Marshal(key)
	if err != nil {
		return value, false, err
	}
	name := digest(append(encodedKey, build()...))
	_, askedBefore := c.used.LoadOrStore(name, true)
	if content, found := c.read(name); found && json.Unmarshal(content, &value) == nil {
		return value, !askedBefore, nil
	}
	if value, err = compute(); err != nil {
		return value, false, err
	}
	content, err := json.Marshal(value)
	if err == nil {
		err = c.store(name, content)
	}
	return value, false, err
}

func digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func (c *Cache) read(name string) ([]byte, bool) {
	entry, err := os.ReadFile(filepath.Join(c.path, name))
	sum, content, _ := bytes.Cut(entry, []byte("\n"))
	return content, err == nil && string(sum) == digest(content)
}

func (c *Cache) store(name string, content []byte) error {
	if err := os.MkdirAll(c.path, 0o777); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(c.path, name), atomicfile.Bytes(append([]byte(digest(content)+"\n"), content...)))
}

// Prune removes the entries that this process has not asked for.
func (c *Cache) Prune() error {
	entries, err := os.ReadDir(c.path)
	for _, entry := range entries {
		if _, used := c.used.Load(entry.Name()); !used && entryName.MatchString(entry.Name()) {
			err = errors.Join(err, os.Remove(filepath.Join(c.path, entry.Name())))
		}
	}
	return err
}
