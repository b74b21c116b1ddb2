package comparison

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/charts"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

// WriteHTML writes the report of a comparison, as one file that needs no script and no network.
func (r *Result) WriteHTML(w io.Writer) error {
	return page.Page{
		Kind: "Campaigns compared", Title: words.Listed(r.names(), 4), Subtitle: "Does a model from one campaign serve in another?",
		Sections: []page.Section{
			{ID: "summary", Title: "Summary", Blocks: r.summary()},
			{ID: "transfer", Title: "Transfer", Blocks: r.transfer()},
			{ID: "water", Title: "Concentrations and loads", Blocks: append(r.byTarget(targetReport.water), page.Later(r.dailyFlow))},
			{ID: "inputs", Title: "Inputs", Blocks: []page.Block{page.Later(r.shifts), page.Later(r.meanSpectra)}},
			{ID: "winners", Title: "Methods and probes", Blocks: r.byTarget(targetReport.winners)},
			{ID: "quality", Title: "Data quality", Blocks: r.quality()},
			{ID: "terms", Title: "Terms", Blocks: []page.Block{terms}},
		},
		Footer: fmt.Sprintf("Written by softsensor %s. Every figure is in comparison.json. A dash stands for a figure that is undefined.", r.Version) +
			words.When(slices.ContainsFunc(r.Campaigns, isSimulated), " Some or all of the data are simulated."),
	}.Write(w)
}

var terms = page.Facts{
	{Name: "As it is", Value: "The chosen model on the other campaign's raw readings, with that campaign's steps, clock and logbook. It gets no lab feedback, and no fallback answers for it."},
	{Name: "Quick correction", Value: "The same estimates, times a slope plus an offset. Both come from the first few samples, which no error includes."},
	{Name: "Full correction", Value: "A slope and an offset from all samples before the test period: those that the own model learnt from."},
	{Name: "Own model", Value: "The model that a campaign's run chose, before it was refitted on all samples."},
	{Name: "Test period", Value: "A campaign's latest samples, which its own model had not seen."},
	{Name: "RMSE, bias", Value: "The root of the mean squared error, and the mean of estimated − measured."},
	{Name: "NMSE", Value: "The mean squared error over the variance of the measured values: 0 is perfect, and 1 is as good as their own mean."},
}

// targetReport builds the parts that concern one target.
type targetReport struct {
	*Target
	all *Result
}

func (r *Result) byTarget(part func(targetReport) []page.Block) []page.Block {
	var blocks []page.Block
	for i := range r.Targets {
		t := targetReport{&r.Targets[i], r}
		blocks = append(blocks, page.Later(func() page.Block { return page.Group{Title: t.Name, Blocks: part(t)} }))
	}
	return blocks
}

func (r *Result) names() []string {
	return lists.Each(r.Campaigns, func(c Campaign) string { return c.Name })
}

func (t targetReport) names() []string {
	return lists.Each(t.Campaigns, func(c CampaignTarget) string { return c.Campaign })
}

func isSimulated(c Campaign) bool { return c.Simulated }

// colour is the same for a campaign throughout the report.
func (r *Result) colour(campaign string) charts.Colour {
	return charts.Nth(max(0, slices.Index(r.names(), campaign)))
}

func (r *Result) campaignCell(campaign string) page.Cell {
	return page.Cell{Text: campaign, Swatch: r.colour(campaign)}
}

// campaignRow starts a table's row with a campaign.
func (r *Result) campaignRow(campaign string, texts ...string) page.Row {
	return page.Row{Cells: append([]page.Cell{r.campaignCell(campaign)}, page.Texts(texts...).Cells...)}
}

// summary is the first screen: what to do with each model, and what changed.
func (r *Result) summary() []page.Block {
	var notes page.Notes
	for _, w := range r.Warnings {
		notes = append(notes, page.Note{Text: w.Message, Serious: w.Serious})
	}
	var advice page.Columns
	for i := range r.Targets {
		if t := (targetReport{&r.Targets[i], r}); r.fewTransfers() {
			advice = append(advice, t.cards()...)
		} else {
			advice = append(advice, page.Later(t.adviceMatrix))
		}
	}
	return []page.Block{notes, advice, r.overview()}
}

func (r *Result) overview() page.Facts {
	var facts page.Facts
	for _, c := range r.Campaigns {
		zone, err := datasets.LoadZone(c.Timezone)
		if err != nil {
			zone = time.UTC
		}
		period := words.Listed(lists.Each(c.Periods, func(p datasets.Period) string { return words.Days(p, zone) }), 6) + " · " + zone.String()
		if c.Timeless {
			period = "a table without times"
		}
		facts = append(facts, page.Fact{Name: c.Name, Value: words.Joined(" · ",
			period, words.When(c.Simulated, "simulated"),
			words.When(len(c.Warnings) > 0, "its run has "+words.Counted(len(c.Warnings), "serious warning")+" (see Data quality)"),
		)})
	}
	facts = append(facts, page.Fact{Name: "Shifted inputs", Value: r.shiftsInWords()})
	for i := range r.Targets {
		t := targetReport{&r.Targets[i], r}
		facts = append(facts, page.Fact{Name: t.Name, Value: t.agreementInWords()})
	}
	return facts
}
