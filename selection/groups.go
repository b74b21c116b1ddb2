package selection

import (
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
)

// Group is the inputs that one step of the elimination drops together.
type Group struct {
	Name   string
	Inputs evaluation.Set
	Keep   bool    // it is never dropped
	Price  float64 // for Offers
	// From and To are the first and last wavelength of a band.
	From, To float64
}

// ByChannel makes each channel and each whole spectrum a group.
func ByChannel(set evaluation.Set) []Group {
	return ByProbe(set, func(input string) string { return input })
}

// ByProbe groups the inputs by the instrument that they come from.
func ByProbe(set evaluation.Set, probeOf func(input string) string) []Group {
	var groups []Group
	for _, input := range set {
		probe := probeOf(input.Name)
		i := slices.IndexFunc(groups, func(g Group) bool { return g.Name == probe })
		if i < 0 {
			i, groups = len(groups), append(groups, Group{Name: probe})
		}
		groups[i].Inputs = append(groups[i].Inputs, input)
	}
	return groups
}

// ByBand makes each channel a group, and cuts each spectrum into that many bands, at least one.
func ByBand(set evaluation.Set, columns []features.Column, bands int) []Group {
	var groups []Group
	for _, input := range set {
		wavelengths := features.Wavelengths(columns, input.Name)
		if len(wavelengths) == 0 {
			groups = append(groups, Group{Name: input.Name, Inputs: evaluation.Set{input}})
			continue
		}
		for _, band := range cut(positions(input, len(wavelengths)), max(bands, 1)) {
			from, to := wavelengths[band[0]], wavelengths[band[len(band)-1]]
			groups = append(groups, Group{
				Name:   fmt.Sprintf("%s %g–%g nm", input.Name, from, to),
				Inputs: evaluation.Set{{Name: input.Name, Keep: band}}, From: from, To: to,
			})
		}
	}
	return groups
}

func positions(input evaluation.Input, wavelengths int) []int {
	if len(input.Keep) > 0 {
		return input.Keep
	}
	all := make([]int, wavelengths)
	for i := range all {
		all[i] = i
	}
	return all
}

// cut divides the items into at most n parts of nearly equal length.
func cut(items []int, n int) [][]int {
	parts := make([][]int, min(n, len(items)))
	for i := range parts {
		parts[i] = slices.Clip(items[i*len(items)/len(parts) : (i+1)*len(items)/len(parts)])
	}
	return parts
}

// inputsOf returns the inputs of those groups, in the order of the problem.
func (p Problem) inputsOf(groups []int) evaluation.Set {
	var set evaluation.Set
	for _, g := range slices.Sorted(slices.Values(groups)) {
		for _, input := range p.Groups[g].Inputs {
			if i := slices.Index(set.Names(), input.Name); i >= 0 {
				set[i].Keep = slices.Sorted(slices.Values(slices.Concat(set[i].Keep, input.Keep)))
			} else {
				set = append(set, input)
			}
		}
	}
	for i, input := range set {
		if len(input.Keep) == len(features.Wavelengths(p.Bench.Table.Columns, input.Name)) {
			set[i].Keep = nil
		}
	}
	return set
}
