// Package page lays out a report as one HTML file that needs no script and no
// network. A block with nothing to show is left out, and so is a heading, fold
// or section that is then empty. All text is escaped.
package page

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/softsensor/softsensor/internal/charts"
)

var (
	//go:embed page.html
	templateText string
	//go:embed page.css
	style string

	templates = template.Must(template.New("").Parse(templateText))
)

// Page is a whole report.
type Page struct {
	Kind     string // such as "Soft sensor report"
	Title    string
	Subtitle string
	Sections []Section // the first is the first screen, and has no heading
	Footer   string
}

// Section is a part of a page, with a link in its menu.
type Section struct {
	ID     string
	Title  string
	Blocks []Block
}

// Block is a piece of a section. A nil block shows nothing.
type Block interface {
	render(r *renderer) template.HTML
}

// renderer keeps the first error of a template, so that blocks need not pass it up.
type renderer struct{ err error }

// filled is a block with what it contains already rendered.
type filled[B any] struct {
	Block B
	Body  template.HTML
}

func execute[T any](r *renderer, name string, data T) template.HTML {
	var out strings.Builder
	if err := templates.ExecuteTemplate(&out, name, data); err != nil && r.err == nil {
		r.err = err
	}
	return template.HTML(out.String())
}

// wrap renders a block around its body, or nothing where the body is empty.
func wrap[B any](r *renderer, name string, block B, body template.HTML) template.HTML {
	if body == "" {
		return ""
	}
	return execute(r, name, filled[B]{block, body})
}

func (r *renderer) all(blocks []Block) template.HTML {
	var out strings.Builder
	for _, block := range blocks {
		out.WriteString(string(r.one(block)))
	}
	return template.HTML(out.String())
}

// one turns a panic into a note: a report is written after minutes of training, and must not lose them.
func (r *renderer) one(block Block) (out template.HTML) {
	if block == nil {
		return ""
	}
	defer func() {
		if cause := recover(); cause != nil {
			out = execute(r, "failure", fmt.Sprint(cause))
		}
	}()
	return block.render(r)
}

// Write writes the page. The same page gives the same bytes.
func (p Page) Write(w io.Writer) error {
	var r renderer
	var sections []filled[Section]
	for _, section := range p.Sections {
		if body := r.all(section.Blocks); body != "" {
			sections = append(sections, filled[Section]{section, body})
		}
	}
	if r.err != nil {
		return r.err
	}
	return templates.ExecuteTemplate(w, "page", struct {
		Page
		Shown []filled[Section]
		Style template.CSS
	}{p, sections, template.CSS(style + charts.Style)})
}
