package store

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const halfWritten = ".ABCDEFGHIJKLMNOPQRSTUVWXYZ.tmp"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func filled(t *testing.T) string {
	t.Helper()
	path := t.TempDir()
	f, _, err := Open(path)
	check(t, err)
	check(t, f.Checkpoint([]byte("old"), nil))
	check(t, f.Append([]byte("covered")))
	check(t, f.Checkpoint([]byte("state"), nil))
	check(t, f.Append([]byte("one")))
	check(t, f.Append([]byte("two")))
	check(t, f.Close())
	return path
}

func TestAJournalThatIsCutOffKeepsItsWholeEntries(t *testing.T) {
	path := filled(t)
	whole, err := os.ReadFile(filepath.Join(path, journalFile))
	check(t, err)
	check(t, os.WriteFile(filepath.Join(path, halfWritten), []byte("half a check"), 0o600))
	for length := range len(whole) + 1 {
		check(t, os.WriteFile(filepath.Join(path, journalFile), whole[:length], 0o600))
		f, contents, err := Open(path)
		check(t, err)
		check(t, f.Close())
		entry := len(whole) / 2
		want, damaged := []string{"", "one", "one two"}[length/entry], min(1, length%entry)
		if got := bytes.Join(contents.Entries, []byte(" ")); string(contents.Checkpoint) != "state" || string(got) != want || contents.Damaged != damaged {
			t.Errorf("cut at %d: %q, %q and %d damaged; want %q and %d", length, contents.Checkpoint, got, contents.Damaged, want, damaged)
		}
	}
}

func TestAChangedCheckpointIsRefusedAndLeftAlone(t *testing.T) {
	path := filled(t)
	changed := bytes.Replace(seal([]byte("state")), []byte("state"), []byte("stale"), 1)
	check(t, os.WriteFile(filepath.Join(path, checkpointFile), changed, 0o600))
	for range 2 { // the first refusal frees the lock
		if _, _, err := Open(path); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("error %v", err)
		}
	}
	if after, _ := os.ReadFile(filepath.Join(path, checkpointFile)); !bytes.Equal(after, changed) {
		t.Errorf("the checkpoint is now %q", after)
	}
}

func TestAFolderHoldsTheModelsOfItsCheckpointAndNoLitter(t *testing.T) {
	model := func(digit string) Model { return Model{"sha256:" + strings.Repeat(digit, 64), []byte(digit)} }
	path := t.TempDir()
	for _, name := range []string{halfWritten, "model-notes.txt"} {
		check(t, os.WriteFile(filepath.Join(path, name), nil, 0o600))
	}
	f, _, err := Open(path)
	check(t, err)
	defer f.Close()
	for _, models := range [][]Model{{model("a"), model("b")}, {model("b"), model("c")}, {model("a"), {Checksum: model("b").Checksum}}} {
		check(t, f.Checkpoint([]byte("state"), models))
	}
	var names []string
	entries, err := os.ReadDir(path)
	check(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name()[:min(7, len(entry.Name()))])
	}
	if content, _ := os.ReadFile(f.ModelPath(model("a").Checksum)); strings.Join(names, " ") != "checkpo journal lock model-a model-b model-n" || string(content) != "a" {
		t.Errorf("it holds %v, and %q as the first model", names, content)
	}
}

func TestAFolderHasOneUser(t *testing.T) {
	path := t.TempDir()
	first, _, err := Open(path)
	check(t, err)
	defer first.Close()
	if _, _, err := Open(path); err == nil || !strings.Contains(err.Error(), "another server") {
		t.Errorf("error %v", err)
	}
}
