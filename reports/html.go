// Package reports turns the results of a run into HTML, CSV and terminal text.
// It computes no statistics: every figure comes from package results.
package reports

import (
	"fmt"
	"io"

	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
	"github.com/softsensor/softsensor/reports/results"
)

// WriteHTML writes the report of a run as one file that needs no script and no
// network. The same results give the same bytes. Parts that the run has no
// figures for are left out.
func WriteHTML(w io.Writer, run *results.Run) error {
	r := runReport{clockOf(run), run}
	return page.Page{
		Kind: "Soft sensor report", Title: run.Name, Subtitle: r.subtitle(),
		Sections: []page.Section{
			{ID: "summary", Title: "Summary", Blocks: r.summary()},
			{ID: "data", Title: "Data", Blocks: r.data()},
			{ID: "inputs", Title: "Inputs", Blocks: r.byTarget(targetReport.inputs)},
			{ID: "methods", Title: "Methods", Blocks: r.byTarget(targetReport.methods)},
			{ID: "trust", Title: "Trust", Blocks: r.byTarget(targetReport.trust)},
			{ID: "next", Title: "Next steps", Blocks: r.byTarget(targetReport.next)},
			{ID: "repeat", Title: "Repeat the run", Blocks: guarded(r.repeat)},
			{ID: "terms", Title: "Terms", Blocks: guarded(r.glossary)},
		},
		Footer: r.footer(),
	}.Write(w)
}

// runReport builds the parts of a report that concern the whole run.
type runReport struct {
	clock
	run *results.Run
}

// targetReport builds the parts that concern one target.
type targetReport struct {
	runReport
	*results.Target
	chosen *results.Candidate
}

// targets returns those that have a model.
func (r runReport) targets() []targetReport {
	var targets []targetReport
	for i := range r.run.Targets {
		if target := &r.run.Targets[i]; target.Chosen() != nil {
			targets = append(targets, targetReport{r, target, target.Chosen()})
		}
	}
	return targets
}

// guarded builds blocks so that their failure does not cost the rest of the report.
func guarded(build func() []page.Block) []page.Block {
	return []page.Block{page.Later(func() page.Block { return page.Group{Blocks: build()} })}
}

// byTarget returns a part for each target, under its name.
func (r runReport) byTarget(part func(targetReport) []page.Block) []page.Block {
	var blocks []page.Block
	for _, t := range r.targets() {
		blocks = append(blocks, page.Later(func() page.Block { return page.Group{Title: t.Name, Blocks: part(t)} }))
	}
	return blocks
}

func (r runReport) subtitle() string {
	if r.timeless() {
		return "a table without times, in the order of its rows"
	}
	return words.Joined(" · ", r.days(r.run.Data.Period), "times in "+r.zone.String())
}

func (r runReport) footer() string {
	text := fmt.Sprintf("Written by softsensor %s. Every figure is in results.json. A dash stands for a figure that is undefined.", r.run.Version)
	if r.run.Simulated {
		text += " The data are simulated."
	}
	return text
}
