package server

import (
	"log/slog"
	"os"
	"path/filepath"
)

// WarnOfOtherState speaks up where a state folder that is named after a model is
// yet to be made beside another, as when that model's file was renamed.
func WarnOfOtherState(log *slog.Logger, folder string) {
	if _, err := os.Stat(folder); err == nil {
		return
	}
	entries, _ := os.ReadDir(filepath.Dir(folder)) // the server reports a folder that it cannot use
	for _, entry := range entries {
		if entry.IsDir() && filepath.Ext(entry.Name()) == filepath.Ext(folder) {
			log.Warn("starting with a new state: no bias, and the registers of the channels may have moved; to go on with the other one, name it with --state",
				"new", folder, "other", filepath.Join(filepath.Dir(folder), entry.Name()))
		}
	}
}
