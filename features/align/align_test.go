package align_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/align"
)

var nan = math.NaN()

func minute(n int) time.Time { return time.Date(2024, 1, 8, 0, n, 0, 0, time.UTC) }

func window(from, to int) datasets.Period {
	return datasets.Period{Start: minute(from), End: minute(to)}
}

// stretch is equal rows, every so many minutes from the first up to the end.
type stretch struct {
	first, end, every int
	value, weight     float64
}

func average(options align.Options, period datasets.Period, stretches ...stretch) align.Mean {
	a := align.NewAverager([]datasets.Period{period}, 1, options)
	for _, s := range stretches {
		for at := s.first; at < s.end; at += s.every {
			a.Add(minute(at), []float64{s.value}, s.weight)
		}
	}
	return a.Finish()[0]
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }

func TestComposite(t *testing.T) {
	grid, hold := align.Options{Step: time.Minute}, align.Options{}
	for name, c := range map[string]struct {
		options         align.Options
		rows            []stretch
		value, coverage float64
	}{
		"by time":               {grid, []stretch{{0, 60, 1, 100, 1}, {60, 120, 1, 300, 1}}, 200, 1},
		"by flow":               {grid, []stretch{{0, 60, 1, 100, 1}, {60, 120, 1, 300, 3}}, 250, 1},
		"time, not readings":    {hold, []stretch{{0, 60, 1, 100, 1}, {60, 120, 15, 200, 1}}, 150, 1},
		"a third covered":       {grid, []stretch{{0, 40, 1, 100, 1}}, 100, 1.0 / 3},
		"missing values":        {grid, []stretch{{0, 30, 1, 100, 1}, {30, 90, 1, nan, 1}, {90, 120, 1, 200, 1}}, 150, 0.5},
		"gap beyond the hold":   {hold, []stretch{{0, 16, 15, 100, 1}, {90, 120, 15, 200, 1}}, 150, 0.5},
		"unknown flow":          {grid, []stretch{{0, 60, 1, 100, nan}, {60, 120, 1, 300, 3}}, 300, 0.5},
		"no flow for a while":   {grid, []stretch{{0, 60, 1, 100, -1}, {60, 120, 1, 300, 3}}, 300, 1},
		"no flow at all":        {grid, []stretch{{0, 120, 1, 100, 0}}, nan, 0},
		"neighbours stay out":   {grid, []stretch{{-60, 0, 1, 9000, 1}, {0, 120, 1, 100, 1}, {120, 180, 1, 9000, 1}}, 100, 1},
		"no overlap":            {grid, []stretch{{-900, -800, 1, 100, 1}, {800, 900, 1, 100, 1}}, nan, 0},
		"no rows":               {grid, nil, nan, 0},
		"rows that go back":     {grid, []stretch{{0, 120, 1, 100, 1}, {0, 120, 1, 9000, 1}}, 100, 1},
		"inside one long step":  {align.Options{Step: 4 * time.Hour}, []stretch{{-60, 400, 240, 100, 1}}, 100, 1},
		"means of earlier time": {align.Options{Step: time.Hour, Lags: []time.Duration{30 * time.Minute}}, []stretch{{0, 1, 1, 9000, 1}, {60, 61, 1, 100, 1}, {120, 121, 1, 300, 1}}, 200, 1},
	} {
		t.Run(name, func(t *testing.T) {
			if got := average(c.options, window(0, 120), c.rows...); !near(got.Values[0], c.value) || !near(got.Coverage[0], c.coverage) {
				t.Errorf("got %v, want %g with a coverage of %g", got, c.value, c.coverage)
			}
		})
	}
}

func TestGrabSample(t *testing.T) {
	rows := []stretch{{0, 1, 1, 10, nan}, {20, 21, 1, nan, 1}, {40, 41, 1, 30, 1}, {300, 301, 1, 50, 1}}
	for at, want := range map[int]struct {
		value   float64
		nearest time.Time
	}{
		-30: {10, minute(0)}, 20: {10, minute(0)}, 21: {30, minute(40)}, 70: {30, minute(40)},
		71: {nan, time.Time{}}, 290: {50, minute(300)}, 900: {nan, time.Time{}},
	} {
		got := average(align.Options{Tolerance: 30 * time.Minute}, window(at, at), rows...)
		if !near(got.Values[0], want.value) || !got.Nearest.Equal(want.nearest) || (got.Coverage[0] == 1) == want.nearest.IsZero() {
			t.Errorf("at minute %d: got %v, want %v", at, got, want)
		}
	}
}

func TestWindowsAndColumnsDoNotAffectEachOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	windows, rows := make([]datasets.Period, 60), make([][]float64, 300)
	for i := range windows {
		start := random.IntN(1600) - 50
		windows[i] = window(start, start+random.IntN(4)*random.IntN(100))
	}
	for i := range rows {
		rows[i] = []float64{random.Float64(), []float64{1, 2, nan}[random.IntN(3)]}
	}
	lags := []time.Duration{0, 2 * time.Minute}
	means := func(windows []datasets.Period, from, to int) []align.Mean {
		a := align.NewAverager(windows, to-from, align.Options{Step: 5 * time.Minute, Tolerance: 7 * time.Minute, Lags: lags[from:to]})
		for i, row := range rows {
			a.Add(minute(5*i), row[from:to], float64(1+i%3))
		}
		return a.Finish()
	}
	for i, got := range means(windows, 0, 2) {
		first, second := means(windows[i:i+1], 0, 1)[0], means(windows[i:i+1], 1, 2)[0]
		if !slices.EqualFunc(got.Values, append(first.Values, second.Values...), near) || !slices.Equal(got.Coverage, append(first.Coverage, second.Coverage...)) {
			t.Errorf("%v gives %v, but %v and %v alone", windows[i], got, first, second)
		}
	}
}

func Example() {
	start := time.Date(2024, 3, 4, 8, 0, 0, 0, time.UTC)
	composite := datasets.Period{Start: start, End: start.Add(2 * time.Hour)}
	averager := align.NewAverager([]datasets.Period{composite}, 1, align.Options{Step: 30 * time.Minute})
	flows := []float64{1, 1, 3, 3}
	for i, cod := range []float64{100, 100, 300, 300} {
		averager.Add(start.Add(time.Duration(i)*30*time.Minute), []float64{cod}, flows[i])
	}
	mean := averager.Finish()[0]
	fmt.Println(mean.Values, mean.Coverage)
	// Output: [250] [1]
}
