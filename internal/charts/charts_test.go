package charts

import (
	"image"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot"
	"pgregory.net/rapid"

	"github.com/softsensor/softsensor/datasets"
)

var pathStep = regexp.MustCompile(`([Mml])(-?\d+) ?(-?\d+)`)

// strokes returns the corners of each stroke in the first path of that class, in the area's units.
func strokes(t *testing.T, chart Chart, class string) (all [][]image.Point) {
	t.Helper()
	path := regexp.MustCompile(`<path class="` + class + `" color="#\w+" d="([^"]*)"`).FindStringSubmatch(string(chart.HTML()))
	if path == nil {
		t.Fatalf("no path of class %q in %s", class, chart.HTML())
	}
	var at image.Point
	for _, step := range pathStep.FindAllStringSubmatch(path[1], -1) {
		dx, _ := strconv.Atoi(step[2])
		dy, _ := strconv.Atoi(step[3])
		if step[1] == "M" {
			at = image.Point{}
		}
		if at = at.Add(image.Pt(dx, dy)); step[1] != "l" {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], at)
	}
	return all
}

func labels(ticks []plot.Tick) string {
	texts := make([]string, len(ticks))
	for i, tick := range ticks {
		texts[i] = tick.Label
	}
	return strings.Join(texts, "|")
}

func TestMarkLiesWhereItsLabelsAre(t *testing.T) {
	chart := XY{X: Axis{Include: []float64{0, 100}}, Y: Axis{Include: []float64{-10, 10}}, Layers: []Layer{Dots{Points: []Point{{X: 40, Y: 5}}}}}
	// The axes run from 0 to 104 and from −10.8 to 10.8.
	if got, want := strokes(t, chart, "dot")[0][0], image.Pt(769, 134); got != want {
		t.Errorf("the dot is at %v, want %v", got, want)
	}
	for _, label := range []string{`x="38.5%" y="100%" dy="15">40<`, `y="26.9%" dy="4">5<`} {
		if !strings.Contains(string(chart.HTML()), label) {
			t.Errorf("no label %s in %s", label, chart.HTML())
		}
	}
}

func TestBoxShowsItsFiveNumbers(t *testing.T) {
	chart := Rows{Rows: []Row{{Box: &Box{0, 26, 52, 78, 100}}}}
	whiskers, box, median := strokes(t, chart, "line"), strokes(t, chart, "bar")[0], strokes(t, chart, "line median")[0]
	got := []int{whiskers[0][0].X, box[0].X, median[0].X, box[1].X, whiskers[1][1].X}
	if want := []int{0, 500, 1000, 1500, 1923}; !slices.Equal(got, want) {
		t.Errorf("the box is at %v, want %v", got, want)
	}
}

func TestRowBeyondTheLimitIsCutAndMarked(t *testing.T) {
	chart := Rows{X: Axis{Limits: &Span{0, 10}}, Rows: []Row{{Bar: &Span{0, 1e6}}, {Bar: &Span{0, 5}}}}
	for _, corner := range strokes(t, chart, "bar")[0] {
		if corner.X > areaWidth {
			t.Errorf("the bar reaches %d, outside the area", corner.X)
		}
	}
	if marks := strings.Count(string(chart.HTML()), "→"); marks != 1 {
		t.Errorf("%d rows are marked, want 1", marks)
	}
}

func TestLineBreaksAtUndefinedValues(t *testing.T) {
	var points []Point
	for x, y := range []float64{1, 2, math.NaN(), 3, math.Inf(1), 2, 1, 2} {
		points = append(points, Point{X: float64(x), Y: y})
	}
	chart := XY{Layers: []Layer{Line{Points: points}}}
	if lines := strokes(t, chart, "line"); len(lines) != 2 || len(lines[0]) != 2 || len(lines[1]) != 3 {
		t.Errorf("the line is %v, want pieces of 2 and 3 points", lines)
	}
	if dots := strokes(t, chart, "dot small"); len(dots) != 1 {
		t.Errorf("%d dots, want one for the value that stands alone", len(dots))
	}
}

func TestThinningKeepsThePeaks(t *testing.T) {
	points := make([]Point, 100_000)
	for i := range points {
		points[i].X = float64(i)
	}
	points[31_337].Y, points[31_338].Y = 1, -1
	line := strokes(t, XY{Layers: []Layer{Line{Points: points}}}, "line")[0]
	byY := func(a, b image.Point) int { return a.Y - b.Y }
	if top, bottom := slices.MinFunc(line, byY).Y, slices.MaxFunc(line, byY).Y; top != 19 || bottom != 481 || len(line) > areaWidth {
		t.Errorf("%d points from %d to %d, want at most %d from 19 to 481", len(line), top, bottom, areaWidth)
	}
}

func TestChartWithoutValuesIsEmpty(t *testing.T) {
	nan := math.NaN()
	for _, chart := range []Chart{
		XY{}, Rows{}, Stack{},
		XY{Layers: []Layer{Rule{At: 1}, Shade{Spans: []Span{{0, 1}}}, Dots{Points: []Point{{X: 1, Y: nan}}}}},
		Rows{Rows: []Row{{Label: "a", Box: &Box{Median: nan}, Marks: []Mark{{At: nan}}}}},
	} {
		if html := chart.HTML(); html != "" {
			t.Errorf("%+v gives %s", chart, html)
		}
	}
}

func TestLegendNamesOnlyWhatIsDrawn(t *testing.T) {
	html := string(XY{Layers: []Layer{Shade{Name: "rain", Spans: []Span{{50, 60}}}, Dots{Name: "<lab>", Points: []Point{{X: 1, Y: 1}}}}}.HTML())
	if strings.Contains(html, "rain") || !strings.Contains(html, "&lt;lab&gt;") {
		t.Errorf("want the dots, and not the rain outside the axis, in %s", html)
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis     Axis
		from, to float64
		want     string
	}{
		{Axis{}, 0, 462, "0|100|200|300|400"},
		{Axis{}, 6.9, 8.5, "7.0|7.5|8.0|8.5"},
		{Axis{}, -0.003, 0.003, "−0.002|0|0.002"},
		{Axis{}, 5, 5, "4.6|4.8|5.0|5.2|5.4"},
		{Axis{Whole: true}, 1, 3, "1|2|3"},
		{Axis{Log: true}, 0.5, 1024, "0.5|2|8|32|128|512"},
		{Axis{Log: true}, 0, 2, "0|0.5|1.0|1.5|2.0"},
	} {
		if got := labels(c.axis.fit(extent{Span{c.from, c.to}, true}, 6).ticks); got != c.want {
			t.Errorf("%+v from %g to %g: ticks %s, want %s", c.axis, c.from, c.to, got, c.want)
		}
	}
}

func TestTimeTicksFollowTheLocalCalendar(t *testing.T) {
	berlin, err := datasets.LoadZone("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	start := time.Date(2024, 3, 30, 22, 30, 0, 0, berlin) // the night when summer time starts
	for hours, want := range map[time.Duration]string{
		5:    "23:00|31 Mar|01:00|03:00|04:00",
		96:   "31 Mar|12:00|1 Apr|12:00|2 Apr|12:00|3 Apr|12:00",
		130:  "31 Mar|1 Apr|2 Apr|3 Apr|4 Apr|5 Apr",
		8760: "May|Jul|Sep|Nov|2025|Mar",
	} {
		ticks := timeTicks(Time(start), Time(start.Add(hours*time.Hour)), berlin)
		if got := labels(ticks); got != want {
			t.Errorf("over %d h: ticks %s, want %s", hours, got, want)
		}
		for _, tick := range ticks {
			if at := time.Unix(int64(tick.Value), 0).In(berlin); !strings.Contains(tick.Label, ":") && at.Hour() != 0 {
				t.Errorf("the tick %s is at %s, not at midnight", tick.Label, at)
			}
		}
	}
}

func TestNarrowChartKeepsTheDates(t *testing.T) {
	start := time.Date(2024, 5, 1, 10, 0, 0, 0, time.UTC)
	html := string(XY{X: Axis{Zone: time.UTC}, Layers: []Layer{Dots{Points: []Point{{X: Time(start)}, {X: Time(start.Add(90 * time.Hour))}}}}}.HTML())
	if !strings.Contains(html, `dy="15">2 May<`) || !strings.Contains(html, `class="spare">12:00<`) {
		t.Errorf("want the hours to be spare, not the dates: %s", html)
	}
}

func TestAnyValuesStayInsideTheArea(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1)}))
	rapid.Check(t, func(r *rapid.T) {
		v := rapid.SliceOfN(value, 4, 4).Draw(r, "values")
		axis := Axis{Log: rapid.Bool().Draw(r, "log"), Whole: rapid.Bool().Draw(r, "whole")}
		chart := XY{X: axis, Y: axis, Layers: []Layer{Dots{Points: []Point{{X: v[0], Y: v[1]}, {X: v[2], Y: v[3]}}}}}
		if !drawable(v[0], v[1]) && !drawable(v[2], v[3]) {
			return
		}
		if html := string(chart.HTML()); strings.Contains(html, "NaN") || strings.Count(html, "<text") > 30 {
			r.Fatal(html)
		}
		for _, dot := range strokes(t, chart, "dot") {
			if !dot[0].In(image.Rect(0, 0, areaWidth+1, areaHeight+1)) {
				r.Fatalf("a dot is at %v", dot[0])
			}
		}
	})
}
