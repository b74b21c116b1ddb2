package reports

import (
	"slices"

	"github.com/softsensor/softsensor/reports/internal/page"
	"github.com/softsensor/softsensor/reports/results"
)

func (t comparedTarget) agreementInWords() string {
	if len(t.Campaigns) < 2 {
		return ""
	}
	a := t.Agreement
	methods, probes := "Different methods win.", "The chosen models share no probe."
	switch {
	case a.SameMethod:
		methods = "The same method wins everywhere: " + t.Campaigns[0].Method + "."
	case len(a.Methods) > 0:
		methods = "Different methods win. Within " + percent(results.LeadingWithin) + " of the best everywhere: " + listed(a.Methods, 6) + "."
	}
	switch {
	case a.SameProbes:
		probes = "The same probes win: " + listed(a.Probes, 8) + "."
	case len(a.Probes) > 0:
		probes = "The probes differ, but every chosen model needs " + listed(a.Probes, 8) + "."
	}
	return methods + " " + probes
}

func (t comparedTarget) winners() []page.Block {
	chosen := page.Table{Columns: slices.Concat(page.Words("Campaign", "Chosen method", "Input set", "Probes", "Verdict"), page.Numbers("", titled("Test RMSE", t.Unit)))}
	for _, c := range t.Campaigns {
		chosen.Rows = append(chosen.Rows, t.report.campaignRow(c.Campaign, c.Method, c.Inputs, listed(c.Probes, 12), string(c.Verdict), c.Test.RMSE.String()))
	}
	return []page.Block{page.Text(t.agreementInWords()), chosen, page.Columns{
		t.standings("Method", func(c results.CampaignTarget) []results.Standing { return c.Methods }),
		page.Group{Blocks: []page.Block{
			t.standings("Input set", func(c results.CampaignTarget) []results.Standing { return c.Sets }),
			t.inputRanks(),
		}},
	}}
}

func (t comparedTarget) standings(heading string, of func(results.CampaignTarget) []results.Standing) page.Block {
	table := page.Table{
		Columns: slices.Concat(page.Words(heading), page.Numbers(titled("Validation RMSE", t.Unit), t.names()...)),
		Caption: "The best candidate of each. Bold: within " + percent(results.LeadingWithin) + " of the campaign's best.",
	}
	all := slices.Concat(each(t.Campaigns, of)...)
	for _, name := range distinct(each(all, func(s results.Standing) string { return s.Name })) {
		table.Rows = append(table.Rows, page.Row{Cells: append(page.Texts(name).Cells, each(t.Campaigns, func(c results.CampaignTarget) page.Cell {
			for _, s := range of(c) {
				if s.Name == name {
					return page.Cell{Text: s.RMSE.String(), Tone: page.Tone(when(s.Leading, string(page.Good)))}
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

func (t comparedTarget) inputRanks() page.Block {
	table := page.Table{
		Columns: slices.Concat(page.Words("Input"), page.Numbers("Median rank", t.names()...)),
		Caption: "Inputs are dropped one by one, and rank 1 is the last one left.",
	}
	all := slices.Concat(each(t.Campaigns, func(c results.CampaignTarget) []results.InputRank { return c.Ranks })...)
	for _, name := range distinct(each(all, func(r results.InputRank) string { return r.Name })) {
		table.Rows = append(table.Rows, page.Texts(append([]string{name}, each(t.Campaigns, func(c results.CampaignTarget) string {
			for _, r := range c.Ranks {
				if r.Name == name && r.Rank.Defined() {
					return exact(float64(r.Rank))
				}
			}
			return dash
		})...)...))
	}
	return page.Fold{Title: "Which inputs matter most", Blocks: []page.Block{table}}
}
