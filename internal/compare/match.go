package compare

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
)

// likeness is why two campaigns' signals are taken for one. A higher one counts first.
type likeness int

const (
	unlike likeness = iota
	onlySpectrum
	sameRole
	similarName
	sameName
	sameColumn
	sameGivenName
)

// match returns, by name, the signal of to that stands for each signal of from. None serves twice.
func match(from, to *run) map[string]*features.Signal {
	type pair struct {
		a, b     *features.Signal
		likeness likeness
		loggers  float64
	}
	var pairs []pair
	for i := range from.campaign.Plan.Signals {
		for j := range to.campaign.Plan.Signals {
			a, b := &from.campaign.Plan.Signals[i], &to.campaign.Plan.Signals[j]
			if l := liken(a, b, from.campaign.Plan, to.campaign.Plan); l != unlike {
				pairs = append(pairs, pair{a, b, l, sharedColumns(from.campaign.Loggers[a.Logger].Channels, to.campaign.Loggers[b.Logger].Channels)})
			}
		}
	}
	// Where two loggers have a column of one name, their other columns tell which is which.
	slices.SortStableFunc(pairs, func(p, q pair) int {
		return cmp.Or(cmp.Compare(q.likeness, p.likeness), cmp.Compare(q.loggers, p.loggers))
	})
	matched, taken := map[string]*features.Signal{}, map[string]bool{}
	for _, p := range pairs {
		if matched[p.a.Name] == nil && !taken[p.b.Name] {
			matched[p.a.Name], taken[p.b.Name] = p.b, true
		}
	}
	return matched
}

func liken(a, b *features.Signal, from, to *features.Plan) likeness {
	given := hasGivenName(a) || hasGivenName(b)
	alone := func(like func(a, b *features.Signal) bool) bool {
		return count(from, a, like) == 1 && count(to, b, like) == 1
	}
	switch {
	case a.IsSpectrum() != b.IsSpectrum():
		return unlike
	case given && a.Name == b.Name:
		return sameGivenName
	// A header such as "Value" says nothing where the jobs had to name several of them.
	case a.Column == b.Column && (!given || alone(func(s, t *features.Signal) bool { return s.Column == t.Column })):
		return sameColumn
	case a.Name == b.Name:
		return sameName
	case folded(a.Name) == folded(b.Name):
		return similarName
	case a.Role != "" && a.Role == b.Role:
		return sameRole
	case a.IsSpectrum() && alone(func(s, _ *features.Signal) bool { return s.IsSpectrum() }):
		return onlySpectrum
	}
	return unlike
}

func count(plan *features.Plan, signal *features.Signal, like func(a, b *features.Signal) bool) int {
	n := 0
	for i := range plan.Signals {
		if like(&plan.Signals[i], signal) {
			n++
		}
	}
	return n
}

// hasGivenName is false for a signal named by its column, or by that and its logger's number.
func hasGivenName(s *features.Signal) bool {
	rest, found := strings.CutPrefix(s.Name, s.Column)
	return !found || strings.Trim(rest, "0123456789") != ""
}

// sharedColumns returns the share of two loggers' columns that both have.
func sharedColumns(a, b []datasets.Channel) float64 {
	sides := map[string]int{}
	for side, channels := range [][]datasets.Channel{a, b} {
		for _, channel := range channels {
			sides[loggers.ColumnOf(channel)] |= 1 << side
		}
	}
	both := 0.0
	for _, found := range sides {
		if found == 0b11 {
			both++
		}
	}
	return both / float64(len(sides))
}

// folded makes "NH4-N" and "nh4_n" equal.
func folded(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("-_.", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
