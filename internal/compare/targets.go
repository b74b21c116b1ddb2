package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/reports/results"
)

// group is one target in the runs that have it.
type group struct {
	name, unit string
	members    []*target
	transfers  []comparison.Transfer
}

// groupTargets joins targets of one name whose units convert.
func groupTargets(runs []*run) []*group {
	var groups []*group
	for _, r := range runs {
		for _, t := range r.targets {
			i := slices.IndexFunc(groups, func(g *group) bool { return g.name == t.Name && g.admits(t) })
			if i < 0 {
				i = slices.IndexFunc(groups, func(g *group) bool {
					return folded(g.name) == folded(t.Name) && r.Target(g.name) == nil && g.admits(t)
				})
			}
			if i < 0 {
				i, groups = len(groups), append(groups, &group{name: t.Name})
			}
			g := groups[i]
			g.unit, g.members = cmp.Or(g.unit, t.Unit), append(g.members, t)
			t.toCommon, _ = convert(t.Unit, g.unit) // admits has tried it
		}
	}
	return groups
}

func (g *group) admits(t *target) bool {
	return converts(t.Unit, g.unit) && g.in(t.run) == nil
}

func (g *group) in(r *run) *target {
	if i := slices.IndexFunc(g.members, func(t *target) bool { return t.run == r }); i >= 0 {
		return g.members[i]
	}
	return nil
}

// unmatched says which campaigns lack a target, and where a unit is taken for granted.
func unmatched(groups []*group, runs []*run) []results.Warning {
	var warnings []results.Warning
	warn := func(serious bool, format string, args ...any) {
		warnings = append(warnings, results.Warning{Kind: comparison.UnmatchedWarning, Serious: serious, Message: fmt.Sprintf(format, args...)})
	}
	if !slices.ContainsFunc(groups, func(g *group) bool { return len(g.members) > 1 }) {
		warn(true, `The campaigns have no target in common, so no model was transferred. Where they measure the same, give it units that convert, and one name in all jobs, as in name = "COD" with column = "CSB".`)
	}
	for _, g := range groups {
		var lacking []string
		for _, r := range runs {
			switch t, namesake := g.in(r), r.Target(g.name); {
			case t == nil && namesake != nil:
				warn(true, "%s is in %s in %s, which cannot be converted to %s, so the two are shown apart.", g.name, namesake.Unit, r.name, g.unit)
			case t == nil:
				lacking = append(lacking, r.name)
			case t.Unit == "" && g.unit != "":
				warn(true, "%s has no unit in %s, and is taken to be in %s.", g.name, r.name, g.unit)
			}
		}
		if len(lacking) > 0 {
			warn(false, "%s is not a target of %s.", g.name, names.List(lacking))
		}
	}
	return warnings
}

// transferTo tries the models of all other campaigns on one.
func (g *group) transferTo(ctx context.Context, r *run) error {
	data := g.in(r)
	if data == nil {
		return nil
	}
	var trials []*trial
	for _, model := range g.members {
		if model != data {
			t := newTrial(model, data, g.unit)
			if err := t.prepare(ctx); err != nil {
				return err
			}
			trials = append(trials, t)
		}
	}
	transfers, err := work.Map(ctx, trials, func(t *trial) (comparison.Transfer, error) { return t.run(ctx) })
	g.transfers = append(g.transfers, transfers...)
	return err
}

func (g *group) compared() comparison.Target {
	compared := comparison.Target{Name: g.name, Unit: g.unit}
	for _, t := range g.members {
		compared.Campaigns = append(compared.Campaigns, t.described)
		for _, transfer := range g.transfers {
			if transfer.Model == t.run.name {
				compared.Transfers = append(compared.Transfers, transfer)
			}
		}
	}
	compared.Agreement = agreement(compared.Campaigns)
	return compared
}
