package results_test

import (
	"strings"
	"testing"

	"github.com/softsensor/softsensor/reports/results"
)

func TestReadSaysWhyItRefuses(t *testing.T) {
	for text, want := range map[string]string{
		`{"format": 2, "targets": "changed"}`:         "use a newer softsensor",
		`{"format": 1, "targets": [{"na`:              "cut off",
		`{"mine": true}`:                              "does not hold the results",
		`{"format": 1, "targets": [{"name": "COD"}]}`: "no chosen candidate",
	} {
		if _, err := results.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestNoWarningsAreAnEmptyList(t *testing.T) {
	var text strings.Builder
	run := results.Run{Targets: []results.Target{{}}}
	if err := run.Write(&text); err != nil || strings.Count(text.String(), `"warnings": []`) != 2 {
		t.Errorf("got %v and %s", err, &text)
	}
}
