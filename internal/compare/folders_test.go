package compare_test

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/internal/compare"
	"github.com/softsensor/softsensor/internal/testjob"
)

func contents(t *testing.T, folder string) testjob.Files {
	t.Helper()
	files := testjob.Files{}
	must(t, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(filepath.Join(folder, name))
			files[name] = string(content)
		}
		return err
	}))
	return files
}

func copyOf(t *testing.T, folder string) string {
	t.Helper()
	copied := filepath.Join(t.TempDir(), "copy")
	must(t, os.CopyFS(copied, os.DirFS(folder)))
	return copied
}

func refused(t *testing.T, out string, folders []string, wants ...string) {
	t.Helper()
	before := contents(t, out)
	if _, err := compare.Into(t.Context(), out, folders); err == nil {
		t.Errorf("no error, want %q", wants)
	} else {
		contains(t, err.Error(), wants...)
	}
	if !maps.Equal(contents(t, out), before) {
		t.Errorf("%s was changed", out)
	}
}

func TestOutFolder(t *testing.T) {
	runs, out := []string{spring.train(t), summer.train(t)}, t.TempDir()
	_, err := compare.Into(t.Context(), out, runs)
	must(t, err)
	testjob.Files{"notes.txt": "mine"}.Write(t, out)
	first := contents(t, out)

	_, err = compare.Into(t.Context(), out, []string{copyOf(t, runs[0]), copyOf(t, runs[1])})
	if must(t, err); len(first) != 4 || !maps.Equal(contents(t, out), first) {
		t.Error("the same runs in other places give other files")
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := compare.Into(stopped, out, runs); !errors.Is(err, context.Canceled) || !maps.Equal(contents(t, out), first) {
		t.Errorf("an interruption gives %v, or changed the files", err)
	}

	unfinished, foreign := copyOf(t, runs[0]), t.TempDir()
	must(t, os.Remove(filepath.Join(unfinished, "results.json")))
	testjob.Files{"report.html": "mine", "comparison.json": `{"format": 1}`}.Write(t, foreign)
	refused(t, runs[0], runs, "is a run folder")
	refused(t, unfinished, runs, "is a run folder")
	refused(t, foreign, runs, "is not a comparison")

	must(t, os.Remove(filepath.Join(out, "report.html")))
	must(t, os.Mkdir(filepath.Join(out, "report.html"), 0o777))
	refused(t, out, []string{runs[1], runs[0]}, "report.html is a folder")
}

func TestDamagedAndForeignFolders(t *testing.T) {
	first, second, out := spring.train(t), summer.train(t), t.TempDir()
	_, err := compare.Into(t.Context(), out, []string{first, second})
	must(t, err)
	refused(t, out, []string{first, filepath.Join(first, "nowhere")}, "there is no folder")
	refused(t, out, []string{first, filepath.Join(second, "report.html")}, "is a file")
	refused(t, out, []string{first, out}, "is not a finished run")
	refused(t, out, []string{first, first + string(filepath.Separator)}, "the same folder")

	others := contents(t, first)
	for _, name := range []string{"results.json", "models/COD.json", "campaign/campaign.json", "campaign/logger-2.parquet", "campaign/target-1.parquet"} {
		damaged := copyOf(t, second)
		whole := contents(t, damaged)[name]
		for _, content := range []string{"", whole[:len(whole)/2], "{}", others[name]} {
			testjob.Files{name: content}.Write(t, damaged)
			refused(t, out, []string{first, damaged}, filepath.Base(name))
		}
		must(t, os.Remove(filepath.Join(damaged, name)))
		refused(t, out, []string{first, damaged}, filepath.Base(name))
	}

	edited := copyOf(t, second)
	index := contents(t, edited)["campaign/campaign.json"]
	for _, edit := range []struct{ from, to, want string }{
		{`"format": 1`, `"format": 2`, "use a newer softsensor"},
		{`"logger": 1`, `"logger": 7`, "belongs to no logger"},
		{`campaign/logger-1`, `../logger-1`, "outside the folder"},
		{`"channels": [`, `"channels": [{"name": "more"},`, "it has 2 columns, not 3"},
	} {
		testjob.Files{"campaign/campaign.json": strings.Replace(index, edit.from, edit.to, 1)}.Write(t, edited)
		refused(t, out, []string{first, edited}, edit.want)
	}
}
