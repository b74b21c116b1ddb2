package server_test

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/server"
)

func TestANewStateBesideAnotherIsWarnedOf(t *testing.T) {
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "COD.state"), 0o777); err != nil {
		t.Fatal(err)
	}
	for state, want := range map[string]bool{"COD.state": false, "COD-v2.state": true, "elsewhere/COD.state": false} {
		var log strings.Builder
		server.WarnOfOtherState(slog.New(slog.NewTextHandler(&log, nil)), filepath.Join(folder, state))
		if strings.Contains(log.String(), "--state") != want {
			t.Errorf("%s: %q", state, log.String())
		}
	}
}
