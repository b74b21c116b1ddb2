package compare

import (
	"cmp"
	"slices"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/reports/results"
)

// describeWinners notes what was chosen, and how the methods, input sets and inputs stand.
func (t *target) describeWinners() {
	d, chosen := &t.described, t.Chosen()
	d.Inputs, d.Method, d.Verdict, d.Test = chosen.Inputs, chosen.Method, t.Verdict.Verdict, chosen.Test.Errors
	d.Test.RMSE, d.Test.MAE, d.Test.Bias = t.toCommon.distance(d.Test.RMSE), t.toCommon.distance(d.Test.MAE), t.toCommon.distance(d.Test.Bias)
	for _, probe := range t.Model.Probes {
		d.Probes = append(d.Probes, t.run.commonName(probe))
	}
	d.Methods = t.standings(func(c results.Candidate) string { return c.Method })
	d.Sets = t.standings(func(c results.Candidate) string { return c.Inputs })
	if t.Selection != nil && t.Selection.By != "band" {
		for _, rank := range t.Selection.Ranks {
			d.Ranks = append(d.Ranks, comparison.InputRank{Name: t.run.commonName(rank.Name), Rank: rank.Rank.Median})
		}
	}
}

// commonName also serves for a probe, which by default has the name of its channel.
func (r *run) commonName(name string) string { return cmp.Or(r.common[name], name) }

// standings ranks the candidates by validation, which is also what chose among them.
func (t *target) standings(nameOf func(results.Candidate) string) []comparison.Standing {
	candidates := slices.SortedStableFunc(slices.Values(t.Candidates), func(a, b results.Candidate) int {
		return a.Validation.RMSE.Median.Compare(b.Validation.RMSE.Median)
	})
	var standings []comparison.Standing
	for _, c := range candidates {
		if c.Kind == results.KindBaseline || !c.Validation.RMSE.Median.Defined() {
			continue
		}
		if !slices.ContainsFunc(standings, func(s comparison.Standing) bool { return s.Name == nameOf(c) }) {
			standings = append(standings, comparison.Standing{Name: nameOf(c), RMSE: t.toCommon.distance(c.Validation.RMSE.Median)})
		}
	}
	for i := range standings {
		standings[i].Leading = standings[i].RMSE <= (1+comparison.LeadingWithin)*standings[0].RMSE
	}
	return standings
}

func agreement(campaigns []comparison.CampaignTarget) comparison.Agreement {
	first := campaigns[0]
	inAll := func(holds func(comparison.CampaignTarget) bool) bool {
		return !slices.ContainsFunc(campaigns, func(c comparison.CampaignTarget) bool { return !holds(c) })
	}
	var a comparison.Agreement
	for _, method := range first.Methods {
		if inAll(func(c comparison.CampaignTarget) bool {
			return slices.ContainsFunc(c.Methods, func(s comparison.Standing) bool { return s.Name == method.Name && s.Leading })
		}) {
			a.Methods = append(a.Methods, method.Name)
		}
	}
	for _, probe := range first.Probes {
		if inAll(func(c comparison.CampaignTarget) bool { return slices.Contains(c.Probes, probe) }) {
			a.Probes = append(a.Probes, probe)
		}
	}
	a.SameMethod = inAll(func(c comparison.CampaignTarget) bool { return c.Method == first.Method })
	a.SameProbes = inAll(func(c comparison.CampaignTarget) bool { return len(c.Probes) == len(a.Probes) })
	return a
}
