package charts

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"gonum.org/v1/plot"
)

// Axis describes one direction of a chart. It spans the values that are drawn.
type Axis struct {
	Title   string         // with the unit
	Zone    *time.Location // makes it an axis of times, whose values come from [Time]
	Log     bool           // powers of two are evenly spaced; ignored unless all values are positive
	Whole   bool           // the values count something
	Every   float64        // the distance between ticks, as 6 for the hours of a day; 0 takes a round one
	Include []float64      // values that it spans in any case, such as 0
	Limits  *Span          // the most that it spans; marks are cut off there
}

// Span is a stretch of an axis.
type Span struct{ From, To float64 }

// Time returns the value of t on an axis of times.
func Time(t time.Time) float64 {
	if t.IsZero() {
		return math.NaN()
	}
	return float64(t.Unix())
}

// extent is the lowest and the highest of the values seen so far.
type extent struct {
	Span
	seen bool
}

func (e *extent) add(values ...float64) {
	for _, v := range values {
		switch {
		case !drawable(v):
		case e.seen:
			e.From, e.To = min(e.From, v), max(e.To, v)
		default:
			*e = extent{Span{v, v}, true}
		}
	}
}

// scale is an axis with its range and ticks settled.
type scale struct {
	plot.Axis
	ticks    []plot.Tick
	landmark int // the tick whose label stays when every other one is hidden
}

// fit returns the scale for those values, with at most that many ticks.
func (a Axis) fit(values extent, most int) scale {
	values.add(a.Include...)
	span := values.Span
	if l := a.Limits; l != nil && max(span.From, l.From) < min(span.To, l.To) {
		span = Span{max(span.From, l.From), min(span.To, l.To)}
	}
	switch {
	case a.Zone != nil:
		margin := (span.To - span.From) / 200
		if span.To-span.From < 60 {
			margin = 1800
		}
		s := newScale(span.From-margin, span.To+margin, plot.LinearScale{})
		s.ticks = timeTicks(s.Min, s.Max, a.Zone)
		s.landmark = firstLandmark(s.ticks)
		return s
	case a.Log && span.From > 0 && span.To > span.From:
		margin := math.Pow(span.To/span.From, 0.04)
		s := newScale(span.From/margin, span.To*margin, plot.LogScale{})
		if s.ticks = doublingTicks(s.Min, s.Max, most); len(s.ticks) > 1 {
			return s
		}
	}
	if a.Whole && most > 5 && span.To-span.From < 10 {
		most = 10 // single digits take little room
	}
	span = span.padded(a.Whole)
	s := newScale(span.From, span.To, plot.LinearScale{})
	s.ticks = roundTicks(s.Min, s.Max, most, a.Whole)
	if a.Every > 0 {
		s.ticks = multiples(s.Min, s.Max, a.Every)
	}
	return s
}

func newScale(from, to float64, normalizer plot.Normalizer) scale {
	return scale{Axis: plot.Axis{Min: from, Max: to, Scale: normalizer}}
}

// padded keeps marks off the edges, except at zero, and gives a constant some room.
func (s Span) padded(whole bool) Span {
	size := max(math.Abs(s.From), math.Abs(s.To))
	margin := 0.04 * (s.To - s.From)
	switch {
	case size < 1e-150:
		return Span{0, 1}
	case s.To-s.From <= 1e-9*size:
		margin = 0.1 * size
	}
	if whole {
		margin = max(margin, 0.3)
	}
	if s.From == 0 {
		return Span{0, s.To + margin}
	}
	return Span{s.From - margin, s.To + margin}
}

// roundTicks returns multiples of 1, 2 or 5 times a power of ten, and two at least where it can.
func roundTicks(from, to float64, most int, whole bool) []plot.Tick {
	var ticks []plot.Tick
	power := math.Pow(10, math.Floor(math.Log10((to-from)/float64(most+1))))
	for _, factor := range []float64{1, 2, 5, 10, 20} {
		step := factor * power
		if whole {
			step = max(step, 1)
		}
		wider := multiples(from, to, step)
		if len(wider) < 2 && ticks != nil {
			break
		}
		if ticks = wider; len(ticks) <= most {
			break
		}
	}
	return ticks
}

func multiples(from, to, step float64) []plot.Tick {
	var ticks []plot.Tick
	first := math.Ceil(from/step - 1e-9)
	for i := range int(math.Floor(to/step+1e-9)-first) + 1 {
		value := (first + float64(i)) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: tickLabel(value, step)})
	}
	return ticks
}

func tickLabel(value, step float64) string {
	text := strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
	switch {
	case value == 0:
		return "0"
	case step < 1e-5 || step >= 1e6:
		text = strconv.FormatFloat(value, 'g', 10, 64)
	}
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "−" + rest
	}
	return text
}

func doublingTicks(from, to float64, most int) []plot.Tick {
	first, last := int(math.Ceil(math.Log2(from))), int(math.Floor(math.Log2(to)))
	var ticks []plot.Tick
	for power := first; power <= last; power += (last-first)/most + 1 {
		value, digits := math.Ldexp(1, power), 6
		if power < -3 {
			digits = 2
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', digits, 64)})
	}
	return ticks
}

// percent returns how far along the axis a value lies.
func (s scale) percent(value float64) float64 { return 100 * s.Norm(value) }

func (s scale) longestLabel() int {
	longest := 0
	for _, tick := range s.ticks {
		longest = max(longest, utf8.RuneCountInString(tick.Label))
	}
	return longest
}

// labelsBelow writes the ticks of a horizontal axis. Where they need more room
// than a narrow chart has, every other one is marked for the style sheet to hide.
func (m *markup) labelsBelow(s scale) {
	const narrow, tight = 34, 18 // characters
	class, room := "", len(s.ticks)*(s.longestLabel()+1)
	switch {
	case room > narrow:
		class = ` class="spare"`
	case room > tight && len(s.ticks) > 2:
		class = ` class="extra"`
	}
	m.WriteString(`<g class="below">`)
	for i, tick := range s.ticks {
		m.printf(`<text x="%.1f%%" y="100%%" dy="15"%s>%s</text>`, s.percent(tick.Value), []string{"", class}[(i+s.landmark)%2], tick.Label)
	}
	m.WriteString(`</g>`)
}

func (m *markup) labelsBeside(s scale) {
	m.WriteString(`<g class="beside">`)
	for _, tick := range s.ticks {
		m.printf(`<text x="-6" y="%.1f%%" dy="4">%s</text>`, 100-s.percent(tick.Value), tick.Label)
	}
	m.WriteString(`</g>`)
}
