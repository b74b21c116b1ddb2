package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestCompare(t *testing.T) {
	const kept = "../../internal/compare/testdata/format1/"
	spring, summer, out := kept+"spring", kept+"summer", filepath.Join(t.TempDir(), "comparison")
	copied := filepath.Join(t.TempDir(), "copy")
	if err := os.CopyFS(copied, os.DirFS(spring)); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		{[]string{spring, summer, "--out", out}, 0, `(?s)simulated data.*spring +summer +[\d.]+ +[\d.]+ +[\d.]+ +[\d.]+ +correct\n.*Report: .*report.html\n$`, `^$`},
		{[]string{spring, copied, "--out", out}, 0, `spring +spring \(copy\) +– +– +– +– +same data`, `^warning: .*That is no transfer`},
		{[]string{spring, "--out", out}, exitUsage, `^$`, `at least two run folders`},
		{[]string{spring, summer}, exitUsage, `^$`, `--out DIR`},
		{[]string{spring, out, "--out", out}, exitFailed, `^$`, `is not a finished run`},
		{[]string{summer, copied, "--out", copied}, exitFailed, `^$`, `is a run folder, so it is left alone`},
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), append([]string{"compare"}, test.args...), &stdout, &stderr)
		if status != test.status || !regexp.MustCompile(test.stdout).MatchString(stdout.String()) || !regexp.MustCompile(test.stderr).MatchString(stderr.String()) {
			t.Errorf("compare %q: status %d\n%s%s", test.args, status, &stdout, &stderr)
		}
	}
}
