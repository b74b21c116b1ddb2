package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/runfolder"
)

// figuresFile is what marks a folder as a comparison.
const figuresFile = "comparison.json"

// Into compares the runs, and writes the comparison to a folder that is new, empty or an earlier comparison's.
func Into(ctx context.Context, out string, folders []string) (*comparison.Result, error) {
	if err := checkOut(out); err != nil {
		return nil, err
	}
	c, err := Compare(ctx, folders)
	if err != nil {
		return nil, err
	}
	// The figures come first, so that a folder with any of these files is marked.
	return c, runfolder.Replace(ctx, out, []runfolder.File{
		{Name: figuresFile, Write: c.WriteJSON},
		{Name: runfolder.Summary, Write: c.WriteSummary},
		{Name: runfolder.Report, Write: c.WriteHTML},
	})
}

func checkOut(out string) error {
	entries, err := os.ReadDir(out)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot use %s for the comparison: %w", out, err)
	}
	entries = slices.DeleteFunc(entries, runfolder.IsLeftover)
	switch {
	case len(entries) == 0:
		return nil
	case runfolder.Check(out) == nil:
		return fmt.Errorf("%s is a run folder, so it is left alone; name another with --out, such as %s", out, filepath.Join(out, "comparison"))
	case !holdsComparison(out):
		return fmt.Errorf("%s holds other files and is not a comparison, so it is left alone; name a new or empty folder with --out", out)
	}
	return nil
}

func holdsComparison(folder string) bool {
	content, err := os.ReadFile(filepath.Join(folder, figuresFile))
	if err == nil {
		_, err = comparison.Read(bytes.NewReader(content))
	}
	return err == nil
}
