package charts

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/plotter"
)

// Point is a place in a chart.
type Point = plotter.XY

// Layer is one kind of mark in an [XY] chart. Those with a name are in its legend.
type Layer interface {
	// measure widens the extents to the layer's values. Layers that only annotate leave them.
	measure(x, y *extent)
	// draw adds the marks, and returns the entry of the legend.
	draw(a *area) Key
}

// Line joins points that are in order of X. It breaks where one is undefined.
type Line struct {
	Name   string
	Colour Colour
	Points []Point
	Thin   bool
}

func (l Line) measure(x, y *extent) { measurePoints(l.Points, x, y) }

func (l Line) draw(a *area) Key {
	var alone []Point
	for _, piece := range pieces(l.Points, drawablePoint) {
		if len(piece) == 1 {
			alone = append(alone, piece[0])
		} else {
			a.line(peaks(piece, a.plot.X.Norm)...)
		}
	}
	class := "line"
	if l.Thin {
		class += " thin"
	}
	a.flush(class, l.Colour)
	a.dots(alone...)
	a.flush("dot small", l.Colour)
	return Key{l.Name, l.Colour, LineSymbol}
}

// Dots marks points. The more there are, the smaller they get.
type Dots struct {
	Name   string
	Colour Colour
	Points []Point
	Square bool
	Among  int // the number of dots in the whole chart, where several layers should be of one size
}

func (d Dots) measure(x, y *extent) { measurePoints(d.Points, x, y) }

func (d Dots) draw(a *area) Key {
	class, symbol := "dot", DotSymbol
	if d.Square {
		class, symbol = "dot square", SquareSymbol
	}
	switch count := max(d.Among, len(d.Points)); {
	case count > 400:
		class += " tiny"
	case count > 30:
		class += " small"
	}
	a.dots(slices.Concat(pieces(d.Points, drawablePoint)...)...)
	a.flush(class, d.Colour)
	return Key{d.Name, d.Colour, symbol}
}

// Range is a stretch of Y at one X.
type Range struct{ X, Lower, Upper float64 }

func (r Range) drawable() bool { return drawable(r.X, r.Lower, r.Upper) }

// Band shades ranges that are in order of X. It breaks where one is undefined.
type Band struct {
	Name   string
	Colour Colour
	Ranges []Range
	Bars   bool // each range stands alone, as a pale bar
}

func (b Band) measure(x, y *extent) {
	for _, r := range b.Ranges {
		if r.drawable() {
			x.add(r.X)
			y.add(r.Lower, r.Upper)
		}
	}
}

func (b Band) draw(a *area) Key {
	var alone []Range
	for _, piece := range pieces(b.Ranges, Range.drawable) {
		if len(piece) == 1 || b.Bars {
			alone = append(alone, piece...)
			continue
		}
		lower, upper := make([]Point, len(piece)), make([]Point, len(piece))
		for i, r := range piece {
			lower[i], upper[i] = Point{X: r.X, Y: r.Lower}, Point{X: r.X, Y: r.Upper}
		}
		lower = peaks(lower, a.plot.X.Norm)
		slices.Reverse(lower)
		a.polygon(slices.Concat(peaks(upper, a.plot.X.Norm), lower)...)
	}
	a.flush("area", b.Colour)
	for _, r := range alone {
		a.line(Point{X: r.X, Y: r.Lower}, Point{X: r.X, Y: r.Upper})
	}
	a.flush("range", b.Colour)
	return Key{b.Name, b.Colour, AreaSymbol}
}

// Shade marks stretches of X, over the whole height or in a strip along the top.
type Shade struct {
	Name   string
	Colour Colour
	Spans  []Span
	Strip  bool
}

func (Shade) measure(_, _ *extent) {}

func (s Shade) draw(a *area) Key {
	x, y := a.plot.X, a.plot.Y
	class, symbol, height := "area", AreaSymbol, Span{y.Min, y.Max}
	if s.Strip {
		class, symbol = "strip", StripSymbol
	}
	least := (x.Max - x.Min) / 500 // a short period must still be seen
	for _, span := range s.Spans {
		if !drawable(span.From, span.To) || span.To < x.Min || span.From > x.Max {
			continue
		}
		span.To = max(span.To, span.From+least)
		if s.Strip {
			top := y.Max - 1e-4*(y.Max-y.Min)
			a.line(Point{X: span.From, Y: top}, Point{X: span.To, Y: top})
		} else {
			a.rectangle(span, height)
		}
	}
	a.flush(class, s.Colour)
	return Key{s.Name, s.Colour, symbol}
}

// Direction is the way that a rule runs.
type Direction int

// The directions of a rule.
const (
	Horizontal Direction = iota // at a value of Y
	Vertical                    // at a value of X
	Diagonal                    // Y = X + At
)

// Rule is a dashed line across the chart, to compare values with.
type Rule struct {
	Name      string
	Direction Direction
	At        float64
}

func (Rule) measure(_, _ *extent) {}

func (r Rule) draw(a *area) Key {
	x, y := a.plot.X, a.plot.Y
	switch {
	case !drawable(r.At):
	case r.Direction == Horizontal:
		a.line(Point{X: x.Min, Y: r.At}, Point{X: x.Max, Y: r.At})
	case r.Direction == Vertical:
		a.line(Point{X: r.At, Y: y.Min}, Point{X: r.At, Y: y.Max})
	default:
		a.line(Point{X: x.Min, Y: x.Min + r.At}, Point{X: x.Max, Y: x.Max + r.At})
	}
	a.flush("line thin dash", Ink)
	return Key{r.Name, Ink, DashSymbol}
}

func drawablePoint(p Point) bool { return drawable(p.X, p.Y) }

func measurePoints(points []Point, x, y *extent) {
	for _, p := range points {
		if drawablePoint(p) {
			x.add(p.X)
			y.add(p.Y)
		}
	}
}

// pieces returns the unbroken runs of the items that are there.
func pieces[T any](items []T, there func(T) bool) [][]T {
	var all [][]T
	start := 0
	for i := range len(items) + 1 {
		if i < len(items) && there(items[i]) {
			continue
		}
		if i > start {
			all = append(all, items[start:i])
		}
		start = i + 1
	}
	return all
}

// peaks keeps the lowest and the highest point of each pixel's width, in their order.
func peaks(points []Point, along func(x float64) float64) []Point {
	column := func(p Point) int { return int(along(p.X) * areaWidth / 2) }
	byY := func(a, b Point) int { return cmp.Compare(a.Y, b.Y) }
	var kept []Point
	for len(points) > 0 {
		n := 1
		for n < len(points) && column(points[n]) == column(points[0]) {
			n++
		}
		if low, high := slices.MinFunc(points[:n], byY), slices.MaxFunc(points[:n], byY); n <= 2 {
			kept = append(kept, points[:n]...)
		} else if low.X <= high.X {
			kept = append(kept, low, high)
		} else {
			kept = append(kept, high, low)
		}
		points = points[n:]
	}
	return kept
}
