// Package charts draws charts as inline SVG that fills any width.
//
// gonum/plot draws the marks into an area that the browser stretches. Labels lie
// outside that area, and strokes and dots keep their size, so one drawing is
// legible on a phone, a desktop and paper. Names are HTML text, which wraps in
// any script. A page needs [Style] once.
//
// A value that is not finite is left out, and a chart without values is empty.
package charts

import (
	_ "embed"
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strings"
)

// Style is the style sheet of all charts.
//
//go:embed charts.css
var Style string

// Chart is anything that this package draws.
type Chart interface {
	// HTML returns the chart, or nothing where it has no values to show.
	HTML() template.HTML
}

// Colour is red, green and blue, as in 0x0072b2.
type Colour uint32

// String returns the colour as CSS writes it.
func (c Colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// Colours from the palettes of Okabe and Ito and of Paul Tol, for colour-blind readers.
const (
	Ink        Colour = 0x1c2430
	Grey       Colour = 0x7b8491
	Blue       Colour = 0x0072b2
	Sky        Colour = 0x56b4e9
	Orange     Colour = 0xe69f00
	Vermillion Colour = 0xd55e00
	Green      Colour = 0x117733
	Teal       Colour = 0x44aa99
	Olive      Colour = 0x999933
	Indigo     Colour = 0x332288
	Purple     Colour = 0xaa4499
	Wine       Colour = 0x882255
)

// Nth returns the colour of the i-th of several series. The first ones differ most.
func Nth(i int) Colour {
	order := []Colour{Blue, Vermillion, Teal, Indigo, Orange, Purple, Sky, Olive}
	return order[i%len(order)]
}

// Symbol is the shape of a legend's entry.
type Symbol string

// The symbols of a legend.
const (
	LineSymbol   Symbol = "line"
	DashSymbol   Symbol = "dash"
	DotSymbol    Symbol = "dot"
	SquareSymbol Symbol = "square"
	AreaSymbol   Symbol = "area"
	StripSymbol  Symbol = "strip"
)

// Key is an entry of a legend. One without a name is not shown.
type Key struct {
	Name   string
	Colour Colour
	Symbol Symbol
}

// markup is HTML under construction. Every text from outside goes through escape.
type markup struct{ strings.Builder }

func (m *markup) printf(format string, values ...any) { fmt.Fprintf(m, format, values...) }

func (m *markup) html() template.HTML { return template.HTML(m.String()) }

func escape(text string) string {
	return html.EscapeString(strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD"))
}

func (m *markup) legend(keys []Key) {
	var shown []Key
	for _, key := range keys {
		if key.Name != "" && !slices.Contains(shown, key) {
			shown = append(shown, key)
		}
	}
	if len(shown) == 0 {
		return
	}
	m.WriteString(`<div class="legend">`)
	for _, key := range shown {
		m.printf(`<span><i class="%s" style="color:%s"></i>%s</span>`, escape(string(key.Symbol)), key.Colour, escape(key.Name))
	}
	m.WriteString(`</div>`)
}

func (m *markup) title(class, text string) {
	if text != "" {
		m.printf(`<div class="%s">%s</div>`, class, escape(text))
	}
}

// drawable leaves out values so large that their differences would overflow, too.
func drawable(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) < 1e150) })
}
