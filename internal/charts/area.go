package charts

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The size of the drawing area in its own units, which are finer than a screen's pixels.
const areaWidth, areaHeight = 2000, 500

// area is the part of a chart that stretches. Marks gather in one path until flush gives them a style.
type area struct {
	out    *markup
	plot   *plot.Plot
	canvas draw.Canvas
	path   *pathData
}

func (m *markup) openArea(x, y scale) *area {
	m.printf(`<svg viewBox="0 0 %d %d" preserveAspectRatio="none">`, areaWidth, areaHeight)
	path := &pathData{}
	a := &area{out: m, plot: &plot.Plot{X: x.Axis, Y: y.Axis}, canvas: draw.NewCanvas(path, areaWidth, areaHeight), path: path}
	for _, tick := range x.ticks {
		a.line(Point{X: tick.Value, Y: y.Min}, Point{X: tick.Value, Y: y.Max})
	}
	for _, tick := range y.ticks {
		a.line(Point{X: x.Min, Y: tick.Value}, Point{X: x.Max, Y: tick.Value})
	}
	if a.path.data != nil {
		m.printf(`<path class="grid" d="%s"/>`, a.path.take())
	}
	return a
}

func (a *area) close() { a.out.WriteString(`</svg>`) }

func (a *area) flush(class string, colour Colour) {
	if a.path.data != nil {
		a.out.printf(`<path class="%s" color="%s" d="%s"/>`, class, colour, a.path.take())
	}
}

func (a *area) line(points ...Point) {
	line := plotter.Line{XYs: points, LineStyle: draw.LineStyle{Width: 1}}
	line.Plot(a.canvas, a.plot)
}

func (a *area) polygon(points ...Point) {
	polygon := plotter.Polygon{XYs: []plotter.XYs{points}, Color: color.Black}
	polygon.Plot(a.canvas, a.plot)
}

func (a *area) rectangle(x, y Span) {
	a.polygon(Point{X: x.From, Y: y.From}, Point{X: x.To, Y: y.From}, Point{X: x.To, Y: y.To}, Point{X: x.From, Y: y.To})
}

func (a *area) dots(points ...Point) {
	scatter := plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Shape: a.path}}
	scatter.Plot(a.canvas, a.plot)
}

// pathData is a canvas that keeps only geometry, as short relative SVG commands.
type pathData struct {
	data   []byte
	at     image.Point
	dotted map[image.Point]bool
}

func (p *pathData) take() []byte {
	data := p.data
	*p = pathData{}
	return data
}

func rounded(point vg.Point) image.Point {
	return image.Pt(int(math.Round(float64(point.X))), areaHeight-int(math.Round(float64(point.Y))))
}

func (p *pathData) step(command byte, to image.Point) {
	p.data = strconv.AppendInt(append(p.data, command), int64(to.X-p.at.X), 10)
	if to.Y >= p.at.Y {
		p.data = append(p.data, ' ')
	}
	p.data, p.at = strconv.AppendInt(p.data, int64(to.Y-p.at.Y), 10), to
}

// Stroke adds the path. Fills close by themselves.
func (p *pathData) Stroke(path vg.Path) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			p.step('m', rounded(part.Pos))
		case vg.LineComp:
			p.step('l', rounded(part.Pos))
		}
	}
}

// Fill adds the path.
func (p *pathData) Fill(path vg.Path) { p.Stroke(path) }

// DrawGlyph adds a tiny stroke, whose caps make a dot that stretching does not
// distort. Browsers differ on strokes of no length. A path holds dots or lines, never both.
func (p *pathData) DrawGlyph(_ *draw.Canvas, _ draw.GlyphStyle, point vg.Point) {
	if p.dotted == nil {
		p.dotted = map[image.Point]bool{}
	}
	if at := rounded(point); !p.dotted[at] {
		p.dotted[at] = true
		p.data = fmt.Appendf(p.data, "M%d %dh.01", at.X, at.Y)
	}
}

// The rest of vg.Canvas is the style sheet's business.

func (*pathData) SetLineWidth(vg.Length)                 {}
func (*pathData) SetLineDash([]vg.Length, vg.Length)     {}
func (*pathData) SetColor(color.Color)                   {}
func (*pathData) Rotate(float64)                         {}
func (*pathData) Translate(vg.Point)                     {}
func (*pathData) Scale(_, _ float64)                     {}
func (*pathData) Push()                                  {}
func (*pathData) Pop()                                   {}
func (*pathData) FillString(font.Face, vg.Point, string) {}
func (*pathData) DrawImage(vg.Rectangle, image.Image)    {}
