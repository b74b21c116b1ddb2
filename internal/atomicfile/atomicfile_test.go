package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/atomicfile"
)

func TestAFailureLeavesTheOldFileAndNothingElse(t *testing.T) {
	path, broken := filepath.Join(t.TempDir(), "out.csv"), errors.New("broken")
	if err := atomicfile.Write(path, atomicfile.Bytes([]byte("old"))); err != nil {
		t.Fatal(err)
	}
	err := atomicfile.Write(path, func(w io.Writer) error { return errors.Join(atomicfile.Bytes(make([]byte, 1<<16))(w), broken) })
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, broken) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v, %d bytes and %d files", err, len(content), len(entries))
	}
}

func TestAnErrorNamesTheUsersPath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "absent", "out.csv")} {
		if err := atomicfile.Write(path, atomicfile.Bytes(nil)); err == nil || !strings.HasPrefix(err.Error(), "cannot write ") || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("got %v", err)
		}
	}
}

func TestALinkStaysALink(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o666), os.Symlink(target, link)); err != nil {
		t.Skip("this system makes no links:", err)
	}
	err := atomicfile.Write(link, atomicfile.Bytes([]byte("new")))
	if content, _ := os.ReadFile(target); err != nil || string(content) != "new" {
		t.Errorf("the target holds %q (%v)", content, err)
	}
}

func TestAReplacedFileKeepsItsPermissions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "private.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	before, _ := os.Stat(path)
	err := atomicfile.Write(path, atomicfile.Bytes([]byte("new")))
	if after, _ := os.Stat(path); err != nil || after.Mode() != before.Mode() {
		t.Errorf("%v became %v (%v)", before.Mode(), after.Mode(), err)
	}
}
