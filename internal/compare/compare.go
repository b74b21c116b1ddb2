// Package compare sets finished runs side by side, and tries each one's models on
// the readings of the others. It needs nothing but the run folders.
package compare

import (
	"context"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/version"
	"github.com/softsensor/softsensor/reports/results"
)

// Compare compares the runs in those folders. The first is the reference for names, units and shifts.
func Compare(ctx context.Context, folders []string) (*comparison.Result, error) {
	runs, err := openAll(ctx, folders)
	if err != nil {
		return nil, err
	}
	groups := groupTargets(runs)
	channels, otherUnits := compareChannels(runs)
	c := &comparison.Result{
		Format: comparison.Format, Version: version.String(), Rules: rules(),
		Warnings: slices.Concat(simulated(runs), overlaps(runs), unmatched(groups, runs), otherUnits), Channels: channels,
	}
	// One campaign at a time, since a year of spectra fills half a gigabyte.
	for _, r := range runs {
		described, err := r.describe(ctx)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.folder, err)
		}
		c.Campaigns = append(c.Campaigns, described)
		for _, group := range groups {
			if err := group.transferTo(ctx, r); err != nil {
				return nil, err
			}
		}
		clear(r.loggers)
	}
	for _, group := range groups {
		c.Targets = append(c.Targets, group.compared())
	}
	return c, nil
}

func simulated(runs []*run) []results.Warning {
	var which []string
	for _, r := range runs {
		if r.Simulated {
			which = append(which, r.name)
		}
	}
	if len(which) == 0 {
		return nil
	}
	return []results.Warning{{
		Kind: results.WarnSimulated, Serious: true,
		Message: fmt.Sprintf("Simulated data: %s. The figures show how the software works, and say nothing about a real plant.", names.List(which)),
	}}
}
