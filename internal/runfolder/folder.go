// Package runfolder writes a run's files so that a failure leaves the earlier
// ones whole, and keeps finished work for a job that is resumed or shared out.
package runfolder

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/atomicfile"
	"github.com/softsensor/softsensor/reports/results"
)

// The files of a run folder.
const (
	Report      = "report.html"
	Results     = "results.json"
	Summary     = "summary.csv"
	Predictions = "predictions.csv"

	// marker says that the folder is a run's, and lists the files that the last run wrote.
	marker  = ".softsensor-run"
	staging = ".staging-"
)

// Folder is a folder that may be written to.
type Folder struct{ path string }

// File is a file to write, by its path in the folder.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// Check refuses a path, unless it is free, an empty folder or an earlier run's.
func Check(path string) error {
	entries, err := os.ReadDir(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot use %s as the run folder: %w", path, err)
	}
	marked := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == marker })
	if len(entries) > 0 && !marked {
		if _, err := ReadResults(path); err != nil {
			return fmt.Errorf("%s holds other files and is not a run folder, so it is left alone; name a new or empty folder with --out", path)
		}
	}
	return nil
}

// Claim makes or takes a folder that Check accepts.
func Claim(path string) (*Folder, error) {
	if err := Check(path); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the run folder: %w", err)
	}
	// This also shows, before any long work, that the folder can be written to.
	file, err := os.OpenFile(filepath.Join(path, marker), os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write to the run folder: %w", err)
	}
	return &Folder{path: path}, file.Close()
}

// ReadResults reads the results of the run in a folder.
func ReadResults(folder string) (*results.Run, error) {
	path := filepath.Join(folder, Results)
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a finished run: it has no %s", folder, Results)
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	run, err := results.Read(bufio.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return run, nil
}

// Publish replaces the run's files. It removes what the run before wrote and this one does not, and nothing else.
func (f *Folder) Publish(ctx context.Context, files []File) error {
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	outdated := f.outdated(names)
	list := File{Name: marker, Write: atomicfile.Bytes([]byte(strings.Join(names, "\n") + "\n"))}
	if err := Replace(ctx, f.path, append(slices.Clip(files), list)); err != nil {
		return err
	}
	var err error
	for _, path := range outdated {
		err = errors.Join(err, os.RemoveAll(path))
	}
	return err
}

// Replace writes all files aside, and only then moves them into the folder, in order.
func Replace(ctx context.Context, folder string, files []File) error {
	stage := filepath.Join(folder, staging+rand.Text())
	defer os.RemoveAll(stage)
	for _, file := range files {
		path := filepath.Join(folder, file.Name)
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			return fmt.Errorf("%s is a folder; move it away, or name another with --out", path)
		}
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), write(filepath.Join(stage, file.Name), file.Write), ctx.Err()); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	for _, file := range files {
		if err := os.Rename(filepath.Join(stage, file.Name), filepath.Join(folder, file.Name)); err != nil {
			return err
		}
	}
	return nil
}

// IsLeftover reports whether an entry is what a killed Replace left behind.
func IsLeftover(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), staging) }

// outdated returns the earlier run's files that have no successor, and what a killed run left behind.
func (f *Folder) outdated(names []string) []string {
	var paths []string
	earlier, _ := os.ReadFile(filepath.Join(f.path, marker)) // without the list, nothing is removed
	for name := range strings.Lines(string(earlier)) {
		name = strings.TrimSuffix(name, "\n")
		path := filepath.Join(f.path, name)
		info, err := os.Lstat(path)
		renewed := slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
		if err == nil && info.Mode().IsRegular() && filepath.IsLocal(name) && !renewed {
			paths = append(paths, path)
		}
	}
	entries, _ := os.ReadDir(f.path)
	for _, entry := range entries {
		if IsLeftover(entry) {
			paths = append(paths, filepath.Join(f.path, entry.Name()))
		}
	}
	return paths
}

func write(path string, content func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(file)
	return errors.Join(content(buffer), buffer.Flush(), file.Sync(), file.Close())
}
