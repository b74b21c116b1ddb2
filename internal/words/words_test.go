package words

import (
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
)

func TestWording(t *testing.T) {
	day := time.Date(2023, 12, 30, 0, 0, 0, 0, time.UTC)
	days := func(n int) string {
		return Days(datasets.Period{Start: day, End: day.AddDate(0, 0, n)}, time.UTC)
	}
	for _, c := range [][2]string{
		{Percent(0.875), "88 %"}, {Percent(0.004), "0.4 %"}, {Percent(0.997), "99.7 %"}, {Percent(1), "100 %"}, {Percent(0), "0 %"},
		{Percent(evaluation.Undefined()), "–"}, {Amount(evaluation.Undefined(), "mg/l"), "–"}, {Amount(16.28, "mg/l"), "16.3 mg/l"},
		{Counted(1, "sample"), "1 sample"}, {Counted(1_002_030, "step"), "1,002,030 steps"},
		{Length(datasets.Duration(90 * time.Minute)), "90 min"}, {Length(datasets.Duration(84 * time.Hour)), "3.5 days"},
		{Listed([]string{"a", "b", "c"}, 2), "a, b and c"}, {Listed([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{Titled("pH", "pH"), "pH"}, {FinePercent(0.2004), "20.0 %"}, {FinePercent(0.204), "20.4 %"},
		{days(0), "30 Dec 2023"}, {days(1), "30 Dec to 31 Dec 2023"}, {days(2), "30 Dec 2023 to 1 Jan 2024"},
	} {
		if got := strings.ReplaceAll(c[0], Tie, " "); got != c[1] {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}
