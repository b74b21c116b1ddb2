package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/softsensor/softsensor/internal/runfolder"
	"github.com/softsensor/softsensor/reports"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	// figuresFile is what marks a folder as a comparison.
	figuresFile = "comparison.json"
	staging     = ".comparing-"
)

// outputs are moved into place in this order, so that a folder with any of them is marked.
var outputs = []struct {
	name  string
	write func(io.Writer, *results.Comparison) error
}{
	{figuresFile, func(w io.Writer, c *results.Comparison) error { return c.Write(w) }},
	{runfolder.Summary, reports.WriteComparisonSummary},
	{runfolder.Report, reports.WriteComparisonHTML},
}

// Into compares the runs, and writes the comparison to a folder that is new, empty or an earlier comparison's.
func Into(ctx context.Context, out string, folders []string) (*results.Comparison, error) {
	if err := checkOut(out); err != nil {
		return nil, err
	}
	c, err := Compare(ctx, folders)
	if err != nil {
		return nil, err
	}
	if err := publish(ctx, out, c); err != nil {
		return nil, fmt.Errorf("cannot write the comparison to %s: %w", out, err)
	}
	return c, nil
}

func checkOut(out string) error {
	entries, err := os.ReadDir(out)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot use %s for the comparison: %w", out, err)
	}
	entries = slices.DeleteFunc(entries, isStaging)
	switch {
	case len(entries) == 0:
		return nil
	case runfolder.Check(out) == nil:
		return fmt.Errorf("%s is a run folder, so it is left alone; name another with --out, such as %s", out, filepath.Join(out, "comparison"))
	case !holdsComparison(out):
		return fmt.Errorf("%s holds other files and is not a comparison, so it is left alone; name a new or empty folder with --out", out)
	}
	for _, output := range outputs {
		path := filepath.Join(out, output.name)
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			return fmt.Errorf("%s is a folder; move it away, or name another with --out", path)
		}
	}
	return nil
}

func isStaging(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), staging) }

func holdsComparison(folder string) bool {
	content, err := os.ReadFile(filepath.Join(folder, figuresFile))
	if err == nil {
		_, err = results.ReadComparison(bytes.NewReader(content))
	}
	return err == nil
}

// publish writes all files aside, and only then moves them into place.
func publish(ctx context.Context, out string, c *results.Comparison) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	stage, err := os.MkdirTemp(out, staging)
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	for _, output := range outputs {
		file, err := os.Create(filepath.Join(stage, output.name))
		if err != nil {
			return err
		}
		if err := errors.Join(output.write(file, c), file.Sync(), file.Close(), ctx.Err()); err != nil {
			return err
		}
	}
	for _, output := range outputs {
		if err := os.Rename(filepath.Join(stage, output.name), filepath.Join(out, output.name)); err != nil {
			return err
		}
	}
	return nil
}
