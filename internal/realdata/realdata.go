// Package realdata finds the optional public data sets for tests.
package realdata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the place of a file, folder or pattern under ../shared/data,
// seen from the checkout. It skips the test where that folder is absent.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	_, source, _, _ := runtime.Caller(0)
	root := filepath.Join(filepath.Dir(source), "..", "..", "..", "shared", "data")
	if _, err := os.Stat(root); err != nil {
		tb.Skip("the optional public data sets are not in ../shared/data")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
