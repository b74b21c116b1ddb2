package reports_test

import (
	"io"
	"strings"
	"testing"

	"github.com/softsensor/softsensor/reports"
	"github.com/softsensor/softsensor/reports/results"
)

// The baseline that the verdict names in the test period need not be the best in validation.
func TestBothBestBaselinesAreShown(t *testing.T) {
	run := fullRun()
	run.Targets = run.Targets[:1]
	verdict := &run.Targets[0].Verdict
	verdict.Validation.Baseline, verdict.Test.Baseline = results.MeanBaseline, results.ProfileBaseline
	var text strings.Builder
	if err := reports.WriteText(&text, run); err != nil {
		t.Fatal(err)
	}
	_, inputs, _ := strings.Cut(bodyOf(t, run), `<section id="inputs">`)
	table, _, _ := strings.Cut(inputs, "</table>")
	for _, shown := range []string{text.String(), table} {
		if !strings.Contains(shown, results.MeanBaseline) || !strings.Contains(shown, results.ProfileBaseline) {
			t.Errorf("a baseline is lacking in %s", shown)
		}
	}
}

func TestPredictionsMustMatchTheTargets(t *testing.T) {
	if err := reports.WritePredictions(io.Discard, fullRun(), nil); err == nil {
		t.Error("no error without predictions")
	}
}
