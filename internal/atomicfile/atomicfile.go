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
)

// Write stores what content writes. An error of content is returned as it is.
// A device or a pipe, such as /dev/stdout, is written to and not replaced.
func Write(path string, content func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // a link stays a link
	}
	if existing, err := os.Stat(path); err == nil && !existing.Mode().IsRegular() {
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
	if err := cmp.Or(fill(path, file, content), failed(path, file.Sync()), failed(path, file.Close())); err != nil {
		return err
	}
	return failed(path, os.Rename(temporary, path))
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
