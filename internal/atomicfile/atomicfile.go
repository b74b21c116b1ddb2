// Package atomicfile replaces a file in one step, so that a reader, or a failure,
// finds what was there before or all of the new content.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"syscall"
)

// leftover matches the name of a temporary file.
var leftover = regexp.MustCompile(`^\.[A-Z2-7]{26,}\.tmp$`)

// Write stores what content writes, and waits until it is on the disk. A file that
// is replaced keeps its permissions. An error of content is returned as it is.
// A device or a pipe, such as /dev/stdout, is written to and not replaced.
func Write(path string, content func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // a link stays a link
	}
	existing, _ := os.Stat(path) // nil for a new file
	if existing != nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failed(path, err)
		}
		return cmp.Or(fill(path, file, content), failed(path, file.Close()))
	}
	temporary := filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failed(path, err)
	}
	defer os.Remove(temporary)
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // not every file system has permissions
	}
	if err := cmp.Or(fill(path, file, content), failed(path, file.Sync()), failed(path, file.Close())); err != nil {
		return err
	}
	if err := os.Rename(temporary, path); err != nil {
		return failed(path, err)
	}
	return failed(path, syncFolder(filepath.Dir(path)))
}

// IsLeftover reports whether a file's name is that of a Write which is under way, or was killed.
func IsLeftover(name string) bool { return leftover.MatchString(name) }

// syncFolder makes a rename outlast a power cut, where the system offers that.
func syncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil // a folder that is opened for reading cannot be flushed
	}
	folder, err := os.Open(path)
	if err == nil {
		err = cmp.Or(folder.Sync(), folder.Close())
	}
	if errors.Is(err, os.ErrPermission) || errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// Bytes returns the content of a file that holds data.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func fill(path string, file *os.File, content func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	err := content(buffer)
	return cmp.Or(failed(path, buffer.Flush()), err) // the buffer remembers a failed write
}

// failed drops the name of the temporary file, which means nothing to the user.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
}
