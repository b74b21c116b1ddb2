package contract

import (
	"path/filepath"
	"testing"

	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/recorded"
)

func TestJobKeys(t *testing.T) { recorded.Compare(t, "testdata/job-keys.txt", job.Keys()) }

func TestStoredJobsLoad(t *testing.T) {
	paths, _ := filepath.Glob("testdata/jobs/*.toml")
	if len(paths) == 0 {
		t.Fatal("there is no stored job")
	}
	for _, path := range paths {
		if _, err := job.Load(path); err != nil {
			t.Error(err)
		}
	}
}
