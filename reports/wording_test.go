package reports

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/reports/internal/charts"
)

func TestWording(t *testing.T) {
	day := time.Date(2023, 12, 30, 0, 0, 0, 0, time.UTC)
	days := func(n int) string {
		return clock{zone: time.UTC}.days(datasets.Period{Start: day, End: day.AddDate(0, 0, n)})
	}
	for _, c := range [][2]string{
		{percent(0.875), "88 %"}, {percent(0.004), "0.4 %"}, {percent(0.997), "99.7 %"}, {percent(1), "100 %"}, {percent(0), "0 %"},
		{percent(evaluation.Undefined()), "–"}, {amount(evaluation.Undefined(), "mg/l"), "–"}, {amount(16.28, "mg/l"), "16.3 mg/l"},
		{counted(1, "sample"), "1 sample"}, {counted(1_002_030, "step"), "1,002,030 steps"},
		{length(datasets.Duration(90 * time.Minute)), "90 min"}, {length(datasets.Duration(84 * time.Hour)), "3.5 days"},
		{listed([]string{"a", "b", "c"}, 2), "a, b and c"}, {listed([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{titled("pH", "pH"), "pH"}, {finePercent(0.2004), "20.0 %"}, {finePercent(0.204), "20.4 %"},
		{days(0), "30 Dec 2023"}, {days(1), "30 Dec to 31 Dec 2023"}, {days(2), "30 Dec 2023 to 1 Jan 2024"},
		{shellWord("jobs/spring-1.toml"), "jobs/spring-1.toml"}, {shellWord("it's $x"), `'it'\''s $x'`}, {shellWord("-x"), "'./-x'"},
	} {
		if got := strings.ReplaceAll(c[0], tie, " "); got != c[1] {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}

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
