package station

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/softsensor/softsensor/models/sensor"
)

// retryEvery is how many looks pass before a file that could not be read is tried again unchanged.
const retryEvery = 30

// modelFile is a model with the bytes that it was read from, which the state folder keeps.
type modelFile struct {
	model   *sensor.Model
	content []byte
}

func loadModel(path string) (modelFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return modelFile{}, err
	}
	defer file.Close()
	var content bytes.Buffer
	model, err := sensor.Read(io.TeeReader(file, &content))
	if err != nil {
		return modelFile{}, fmt.Errorf("%s: %w", path, err)
	}
	return modelFile{model, content.Bytes()}, nil
}

// watchedFile is where a model is expected. Only Open and Maintain change it, so it needs no lock.
type watchedFile struct {
	path       string
	read, seen fs.FileInfo // at the last load, and at the last look; nil where it was absent
	retryIn    int
}

func (f *watchedFile) load() (modelFile, error) {
	f.read, _ = os.Stat(f.path) // loadModel reports the error
	loaded, err := loadModel(f.path)
	f.seen, f.retryIn = f.read, 0
	if errors.As(err, new(*fs.PathError)) {
		f.retryIn = retryEvery
	}
	return loaded, err
}

// due reports whether the file has changed and has since stayed the same, so that a copy in progress raises no alarm.
func (f *watchedFile) due() bool {
	info, _ := os.Stat(f.path)
	steady := sameFile(info, f.seen)
	f.seen, f.retryIn = info, f.retryIn-1
	return steady && (!sameFile(info, f.read) || f.retryIn == 0)
}

func sameFile(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode()
}
