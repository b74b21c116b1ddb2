package charts

import (
	"cmp"
	"html/template"
	"slices"
)

// XY is a chart with two axes. Later layers lie on top.
type XY struct {
	X, Y   Axis
	Layers []Layer
	Height int  // of the drawing area, in pixels; 0 means 190
	Equal  bool // both axes span the same values
}

// HTML implements [Chart].
func (c XY) HTML() template.HTML { return Stack{X: c.X, Panels: []XY{c}}.HTML() }

// Stack is charts above one another, with one X axis and one legend.
type Stack struct {
	X      Axis
	Panels []XY // their own X is not used; those without values are left out
}

// HTML implements [Chart].
func (s Stack) HTML() template.HTML {
	var across extent
	var panels []XY
	var heights []scale
	gutter := 3 // characters
	for _, panel := range s.Panels {
		var up extent
		for _, layer := range panel.Layers {
			layer.measure(&across, &up)
		}
		if !up.seen {
			continue
		}
		if panel.Equal {
			up.add(across.From, across.To)
			across = up
		}
		panel.Height = cmp.Or(panel.Height, 190)
		y := panel.Y.fit(up, min(7, max(3, panel.Height/30)))
		panels, heights, gutter = append(panels, panel), append(heights, y), max(gutter, y.longestLabel())
	}
	if len(panels) == 0 {
		return ""
	}
	x := s.X.fit(across, 7)
	var body, out markup
	var keys []Key
	for i, panel := range panels {
		body.WriteString(`<div class="panel">`)
		if len(panels) > 1 {
			body.title("y-title", panel.Y.Title)
		}
		keys = append(keys, body.frame(panel, x, heights[i])...)
		body.WriteString(`</div>`)
	}
	slices.Reverse(keys)
	out.printf(`<div class="chart" style="--gutter:%dch">`, gutter+1)
	out.WriteString(`<div class="head">`)
	if len(panels) == 1 {
		out.title("y-title", panels[0].Y.Title)
	}
	out.legend(keys)
	out.WriteString(`</div>` + body.String())
	out.title("x-title", s.X.Title)
	out.WriteString(`</div>`)
	return out.html()
}

// frame draws one chart, and returns the keys of the layers that left a mark.
func (m *markup) frame(c XY, x, y scale) (keys []Key) {
	m.printf(`<div class="frame"><svg height="%d" role="img" aria-label="%s">`, c.Height, escape(cmp.Or(c.Y.Title, "Chart")))
	a := m.openArea(x, y)
	for _, layer := range c.Layers {
		before := m.Len()
		if key := layer.draw(a); m.Len() > before {
			keys = append(keys, key)
		}
	}
	a.close()
	m.labelsBeside(y)
	m.labelsBelow(x)
	m.WriteString(`</svg></div>`)
	return keys
}
