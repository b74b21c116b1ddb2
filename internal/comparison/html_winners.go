package comparison

import (
	"slices"

	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/internal/page"
	"github.com/softsensor/softsensor/internal/words"
)

func (t targetReport) agreementInWords() string {
	if len(t.Campaigns) < 2 {
		return ""
	}
	a := t.Agreement
	methods, probes := "Different methods win.", "The chosen models share no probe."
	switch {
	case a.SameMethod:
		methods = "The same method wins everywhere: " + t.Campaigns[0].Method + "."
	case len(a.Methods) > 0:
		methods = "Different methods win. Within " + words.Percent(LeadingWithin) + " of the best everywhere: " + words.Listed(a.Methods, 6) + "."
	}
	switch {
	case a.SameProbes:
		probes = "The same probes win: " + words.Listed(a.Probes, 8) + "."
	case len(a.Probes) > 0:
		probes = "The probes differ, but every chosen model needs " + words.Listed(a.Probes, 8) + "."
	}
	return methods + " " + probes
}

func (t targetReport) winners() []page.Block {
	chosen := page.Table{Columns: slices.Concat(page.Words("Campaign", "Chosen method", "Input set", "Probes", "Verdict"), page.Numbers("", words.Titled("Test RMSE", t.Unit)))}
	for _, c := range t.Campaigns {
		chosen.Rows = append(chosen.Rows, t.all.campaignRow(c.Campaign, c.Method, c.Inputs, words.Listed(c.Probes, 12), string(c.Verdict), c.Test.RMSE.String()))
	}
	return []page.Block{page.Text(t.agreementInWords()), chosen, page.Columns{
		t.standings("Method", func(c CampaignTarget) []Standing { return c.Methods }),
		page.Group{Blocks: []page.Block{
			t.standings("Input set", func(c CampaignTarget) []Standing { return c.Sets }),
			t.inputRanks(),
		}},
	}}
}

func (t targetReport) standings(heading string, of func(CampaignTarget) []Standing) page.Block {
	table := page.Table{
		Columns: slices.Concat(page.Words(heading), page.Numbers(words.Titled("Validation RMSE", t.Unit), t.names()...)),
		Caption: "The best candidate of each. Bold: within " + words.Percent(LeadingWithin) + " of the campaign's best.",
	}
	all := slices.Concat(lists.Each(t.Campaigns, of)...)
	for _, name := range lists.Distinct(lists.Each(all, func(s Standing) string { return s.Name })) {
		table.Rows = append(table.Rows, page.Row{Cells: append(page.Texts(name).Cells, lists.Each(t.Campaigns, func(c CampaignTarget) page.Cell {
			for _, s := range of(c) {
				if s.Name == name {
					return page.Cell{Text: s.RMSE.String(), Tone: page.Tone(words.When(s.Leading, string(page.Good)))}
				}
			}
			return page.Cell{Text: "not tried"}
		})...)})
	}
	if len(table.Rows) < 2 {
		return nil
	}
	return table
}

func (t targetReport) inputRanks() page.Block {
	table := page.Table{
		Columns: slices.Concat(page.Words("Input"), page.Numbers("Median rank", t.names()...)),
		Caption: "Inputs are dropped one by one, and rank 1 is the last one left.",
	}
	all := slices.Concat(lists.Each(t.Campaigns, func(c CampaignTarget) []InputRank { return c.Ranks })...)
	for _, name := range lists.Distinct(lists.Each(all, func(r InputRank) string { return r.Name })) {
		table.Rows = append(table.Rows, page.Texts(append([]string{name}, lists.Each(t.Campaigns, func(c CampaignTarget) string {
			for _, r := range c.Ranks {
				if r.Name == name && r.Rank.Defined() {
					return words.Exact(float64(r.Rank))
				}
			}
			return words.Dash
		})...)...))
	}
	return page.Fold{Title: "Which inputs matter most", Blocks: []page.Block{table}}
}
