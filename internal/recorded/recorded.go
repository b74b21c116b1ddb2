// Package recorded compares what the program offers with what a release offered, for tests.
package recorded

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

var record = flag.Bool("record", false, "add what is new to the recorded files; nothing is ever taken out")

// Recording reports whether the test was asked to add what is new.
func Recording() bool { return *record }

// Compare fails for each line of the file that is no longer offered, and for each that the file lacks.
func Compare(t *testing.T, path string, offered []string) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	known := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range known {
		if !slices.Contains(offered, line) {
			t.Errorf("this breaks users: %s is gone or has changed", line)
		}
	}
	if Recording() {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(known, offered))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range offered {
		if !slices.Contains(known, line) {
			t.Errorf("%s is new; run this test with -record to promise it to users", line)
		}
	}
}
