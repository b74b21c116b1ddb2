package compare

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/comparison"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	// Two campaigns have the same samples where so many of those with equal periods have equal values.
	equalShare = 0.5
	leastEqual = 3
	// equalWithin allows for the rounding of another export.
	equalWithin = 1e-3
)

func overlaps(runs []*run) []results.Warning {
	var warnings []results.Warning
	for i, a := range runs {
		for _, b := range runs[i+1:] {
			sameTime, dated := len(a.periods.within(b.periods...)) > 0, !a.Timeless() && !b.Timeless()
			w := results.Warning{Kind: comparison.OverlapWarning, Serious: sameTime}
			switch {
			case !dated && sameSource(a, b):
				w.Message = "%s and %s share files or samples. That is no transfer: a model is scored only on rows that it was not fitted on."
			case !dated:
				continue
			case sameTime && sameSource(a, b):
				w.Message = "%s and %s overlap in time and share files or samples. That is no transfer: a model is scored only outside the period that it was fitted on."
			case sameTime:
				w.Message = "%s and %s overlap in time. If they are from one plant, that is no transfer: each model has seen the other's water, and its figures there are too good."
			case shareFiles(a, b):
				w.Message = "%s and %s share files, but cover different times."
			default:
				continue
			}
			w.Message = fmt.Sprintf(w.Message, a.name, b.name)
			warnings = append(warnings, w)
		}
	}
	return warnings
}

func sameSource(a, b *run) bool {
	return shareFiles(a, b) || slices.ContainsFunc(a.targets, func(s *target) bool {
		return slices.ContainsFunc(b.targets, func(t *target) bool { return shareSamples(s, t) })
	})
}

// shareFiles does not count a file of which the jobs read other sheets or rows.
func shareFiles(a, b *run) bool {
	return slices.ContainsFunc(a.Files, func(f results.File) bool {
		return f.Role != results.LogbookFile && slices.ContainsFunc(b.Files, func(g results.File) bool {
			return f.SHA256 == g.SHA256 && f.Format.Sheet == g.Format.Sheet && !excludeEachOther(f.Format.Where, g.Format.Where)
		})
	})
}

func excludeEachOther(a, b map[string]datasets.Cell) bool {
	for column, cell := range a {
		if other, found := b[column]; found && other != cell {
			return true
		}
	}
	return false
}

// shareSamples finds the same measurements in files that differ, such as a later export.
func shareSamples(a, b *target) bool {
	toA, err := convert(b.Unit, a.Unit)
	if err != nil || folded(a.Name) != folded(b.Name) {
		return false
	}
	values := map[int64][]float64{}
	for _, s := range a.samples {
		values[s.Start.Unix()] = append(values[s.Start.Unix()], s.Value)
	}
	var both, equal float64
	for _, s := range b.samples {
		if others, found := values[s.Start.Unix()]; found {
			both++
			if slices.ContainsFunc(others, func(other float64) bool {
				return scalar.EqualWithinRel(other, toA.of(s.Value), equalWithin)
			}) {
				equal++
			}
		}
	}
	return equal >= max(leastEqual, equalShare*both)
}
