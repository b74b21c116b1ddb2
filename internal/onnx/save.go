package onnx

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Save writes the file to path in one step: a reader finds what was there before, or all of it.
func (f *File) Save(path string) error {
	if existing, err := os.Stat(path); err == nil && !existing.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is a folder or a device; choose another name", path)
	}
	if err := replace(path, f.Data); err != nil {
		// The cause names the temporary file, which means nothing to the user.
		return fmt.Errorf("cannot write %s: %w; check that its folder exists, can be written and has room", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func replace(path string, data []byte) error {
	temporary := filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
