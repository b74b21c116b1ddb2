package reports

import (
	"slices"
	"testing"

	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/models/methods"
)

func TestEveryMethodHasItsOwnLook(t *testing.T) {
	taken := []charts.Colour{charts.Grey, charts.Ink, methodColour("blend")}
	for _, method := range methods.All() {
		colour := methodColour(method.Name)
		if slices.Contains(taken, colour) || methodTitle(method.Name) == method.Name {
			t.Errorf("%s needs a title and a colour of its own", method.Name)
		}
		taken = append(taken, colour)
	}
}

func TestNoLineBridgesAPause(t *testing.T) {
	got := withBreaks([]float64{0, 2, 4, 8, 10, 40, 42}, func(hour float64) float64 { return hour }, -1)
	if want := []float64{0, 2, 4, 8, 10, -1, 40, 42}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFileNamesAreQuotedForAShell(t *testing.T) {
	for name, want := range map[string]string{"jobs/spring-1.toml": "jobs/spring-1.toml", "it's $x": `'it'\''s $x'`, "-x": "'./-x'"} {
		if got := shellWord(name); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
