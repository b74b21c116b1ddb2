package page

import (
	"html/template"
	"slices"

	"github.com/softsensor/softsensor/internal/charts"
)

// Text is a paragraph.
type Text string

func (t Text) render(r *renderer) template.HTML { return unlessEmpty(r, "text", t, len(t)) }

// Code is text that keeps its lines.
type Code string

func (c Code) render(r *renderer) template.HTML { return unlessEmpty(r, "code", c, len(c)) }

// Notes are warnings.
type Notes []Note

// Note is one warning.
type Note struct {
	Label   string // a word or two in bold before it
	Text    string
	Serious bool
}

func (n Notes) render(r *renderer) template.HTML { return unlessEmpty(r, "notes", n, len(n)) }

// Facts are named values, one a line. Those without a value are left out.
type Facts []Fact

// Fact is a named value.
type Fact struct{ Name, Value string }

func (f Facts) render(r *renderer) template.HTML {
	f = slices.DeleteFunc(slices.Clone(f), func(fact Fact) bool { return fact.Value == "" })
	return unlessEmpty(r, "facts", f, len(f))
}

// Tiles are the few figures that matter most, in large type.
type Tiles []Tile

// Tile is a figure with its unit, its name above it and its meaning below.
type Tile struct{ Name, Value, Unit, Note string }

func (t Tiles) render(r *renderer) template.HTML { return unlessEmpty(r, "tiles", t, len(t)) }

// Figure is a chart with a title, and a line on how to read it.
type Figure struct {
	Title   string
	Chart   charts.Chart
	Caption string
}

func (f Figure) render(r *renderer) template.HTML { return wrap(r, "figure", f, f.Chart.HTML()) }

// Group is blocks that stay together, under a heading where it has a title.
type Group struct {
	Title  string
	Blocks []Block
}

func (g Group) render(r *renderer) template.HTML { return wrap(r, "group", g, r.all(g.Blocks)) }

// Fold is detail that a click opens. On paper it is open.
type Fold struct {
	Title  string
	Blocks []Block
}

func (f Fold) render(r *renderer) template.HTML { return wrap(r, "fold", f, r.all(f.Blocks)) }

// Columns puts blocks side by side, two to a line, where there is room.
type Columns []Block

func (c Columns) render(r *renderer) template.HTML { return wrap(r, "columns", c, r.all(c)) }

// Tone says how good a card's news is.
type Tone string

// The tones of a card. Each has a sign as well as a colour.
const (
	Good Tone = "good"
	Fair Tone = "fair"
	Poor Tone = "poor"
)

// Card is a framed conclusion about one thing.
type Card struct {
	Title   string
	Verdict string
	Tone    Tone
	Blocks  []Block
}

func (c Card) render(r *renderer) template.HTML {
	return execute(r, "card", filled[Card]{c, r.all(c.Blocks)})
}

// Later builds a block while the page is written, so that a failure costs only that block.
type Later func() Block

func (l Later) render(r *renderer) template.HTML { return r.one(l()) }

func unlessEmpty[B any](r *renderer, name string, block B, length int) template.HTML {
	if length == 0 {
		return ""
	}
	return execute(r, name, block)
}
