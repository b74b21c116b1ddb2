package charts

import (
	"html/template"
	"slices"

	"gonum.org/v1/plot"
)

// manyRows is the most that one scale at the bottom serves.
const manyRows = 20

// Rows is a chart with a named row for each thing: box plots, bars or marks along one axis.
type Rows struct {
	X      Axis
	Rows   []Row
	Legend []Key
}

// Row is one thing in a [Rows] chart.
type Row struct {
	Group  string // a heading above the rows that share it
	Label  string
	Value  string // written at the end of the row
	Strong bool   // stands out
	Colour Colour
	Box    *Box
	Bar    *Span
	Marks  []Mark
}

// Box is a box plot whose whiskers reach the extremes.
type Box struct{ Min, Lower, Median, Upper, Max float64 }

// Mark is a single value in a row.
type Mark struct {
	At     float64
	Colour Colour
	Square bool
}

func (r Row) values() []float64 {
	var values []float64
	if b := r.Box; b != nil && drawable(b.Min, b.Lower, b.Median, b.Upper, b.Max) {
		values = append(values, b.Min, b.Max)
	}
	if r.Bar != nil && drawable(r.Bar.From, r.Bar.To) {
		values = append(values, r.Bar.From, r.Bar.To)
	}
	for _, mark := range r.Marks {
		if drawable(mark.At) {
			values = append(values, mark.At)
		}
	}
	return values
}

// HTML implements [Chart].
func (c Rows) HTML() template.HTML {
	var across extent
	for _, row := range c.Rows {
		across.add(row.values()...)
	}
	if !across.seen {
		return ""
	}
	var m markup
	m.WriteString(`<div class="chart">`)
	x := c.X.fit(across, 6)
	m.legend(c.Legend)
	m.WriteString(`<div class="rows">`)
	if len(c.Rows) > manyRows {
		m.scale("scale above", x)
	}
	for i, row := range c.Rows {
		if i == 0 || row.Group != c.Rows[i-1].Group {
			m.title("group", row.Group)
		}
		m.row(row, x)
	}
	m.scale("scale", x)
	m.WriteString(`</div>`)
	m.title("x-title", c.X.Title)
	m.WriteString(`</div>`)
	return m.html()
}

func (m *markup) scale(class string, x scale) {
	m.printf(`<div class="%s"><svg height="1">`, class)
	m.labelsBelow(x)
	m.WriteString(`</svg></div>`)
}

func (m *markup) row(row Row, x scale) {
	class := "row"
	if row.Strong {
		class += " strong"
	}
	m.printf(`<div class="%s"><span>%s</span><div>`, class, escape(row.Label))
	a := m.openArea(x, newScale(-1, 1, plot.LinearScale{}))
	if bar := row.Bar; bar != nil && drawable(bar.From, bar.To) {
		a.rectangle(*bar, Span{-0.55, 0.55})
		a.flush("bar", row.Colour)
	}
	if b := row.Box; b != nil && drawable(b.Min, b.Lower, b.Median, b.Upper, b.Max) {
		a.line(Point{X: b.Min}, Point{X: b.Lower})
		a.line(Point{X: b.Upper}, Point{X: b.Max})
		a.flush("line", row.Colour)
		a.rectangle(Span{b.Lower, b.Upper}, Span{-0.55, 0.55})
		a.flush("bar", row.Colour)
		a.line(Point{X: b.Median, Y: -0.7}, Point{X: b.Median, Y: 0.7})
		a.flush("line median", row.Colour)
	}
	for _, mark := range row.Marks {
		Dots{Colour: mark.Colour, Square: mark.Square, Points: []Point{{X: mark.At}}}.draw(a)
	}
	a.close()
	m.WriteString(`</div>`)
	if slices.ContainsFunc(row.values(), func(v float64) bool { return v > x.Max }) {
		m.WriteString(`<b title="continues beyond the axis">→</b>`)
	}
	m.printf(`<small>%s</small></div>`, escape(row.Value))
}
