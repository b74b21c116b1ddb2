package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressSteps = 1000
	activityWidth = 38
)

// progress shows a bar with the time left on a terminal, and only the notes anywhere else.
type progress struct {
	out io.Writer
	bar *progressbar.ProgressBar // nil without a terminal
}

func newProgress(out io.Writer) *progress {
	p := &progress{out: out}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.bar = progressbar.NewOptions(progressSteps,
			progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(16), progressbar.OptionSetPredictTime(true),
			progressbar.OptionThrottle(50*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	return p
}

// A terminal that cannot be written to is no reason to lose a run, so errors of the bar are dropped.

func (p *progress) Note(message string) {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	fmt.Fprintln(p.out, strings.ReplaceAll(message, "\x1b", " "))
}

func (p *progress) Progress(share float64, activity string) {
	if p.bar != nil {
		p.bar.Describe(fmt.Sprintf("%-*.*s", activityWidth, activityWidth, activity))
		_ = p.bar.Set(int(share * progressSteps))
	}
}

func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
