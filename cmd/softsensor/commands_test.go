package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/softsensor/softsensor/internal/recorded"
)

func TestCommandsAndFlagsStay(t *testing.T) {
	var lines []string
	for _, command := range rootCommand().Commands() {
		lines = append(lines, command.Name())
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			lines = append(lines, command.Name()+" --"+flag.Name+" "+flag.Value.Type())
			if flag.Shorthand != "" {
				lines = append(lines, command.Name()+" -"+flag.Shorthand+" for --"+flag.Name)
			}
		})
		if !strings.Contains(command.Example, "softsensor "+command.Name()) {
			t.Errorf("the help of %s has no example", command.Name())
		}
	}
	recorded.Compare(t, "testdata/commands.txt", lines)
}

func TestExitStatus(t *testing.T) {
	for args, want := range map[string]int{
		"--version": 0, "completion bash": 0, "help train": 0,
		"train absent.toml --out run": exitFailed, "inspect absent.csv": exitFailed,
		"": exitUsage, "trian": exitUsage, "train": exitUsage, "train job.toml": exitUsage, "demo extra": exitUsage,
		"train job.toml --out run --shard 3/2": exitUsage, "train job.toml --out run --jobs -1": exitUsage, "prepare job.toml --out a.doc": exitUsage,
	} {
		var stdout, stderr bytes.Buffer
		got := run(t.Context(), strings.Fields(args), &stdout, &stderr)
		if got != want || (want == 0) != (stdout.Len() > 0) || (want == 0) != (stderr.Len() == 0) {
			t.Errorf("softsensor %s: status %d, want %d; output %q, errors %q", args, got, want, stdout.String(), stderr.String())
		}
	}
}
