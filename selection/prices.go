package selection

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/work"
)

// The most groups of which every subset is tried.
const (
	mostEnumerated         = 10
	mostEnumeratedRefitted = 4
)

// worthPaying is the share of the error down to which a dearer set must come to count as more accurate.
const worthPaying = 0.98

// Offer is a set of groups with its price and its validation error.
type Offer struct {
	Groups []string          `json:"groups"`
	Price  float64           `json:"price"`
	RMSE   evaluation.Spread `json:"rmse"`
	Front  bool              `json:"front"` // no set that costs as little is as accurate, within 2 %
}

// Offers scores sets of groups, and returns them from the cheapest. It tries every
// subset of a few groups; of many, it tries each alone, the cheapest few, and
// those that an elimination passes through.
func (p Problem) Offers(ctx context.Context, splits []*evaluation.Split) ([]Offer, error) {
	fits, err := p.start(ctx, splits)
	if err != nil {
		return nil, err
	}
	subsets, err := p.subsets(ctx, fits)
	if err != nil {
		return nil, err
	}
	offers, err := work.Map(ctx, subsets, func(subset []int) (offer Offer, err error) {
		for _, g := range subset {
			offer.Groups, offer.Price = append(offer.Groups, p.Groups[g].Name), offer.Price+p.Groups[g].Price
		}
		runs := make([]evaluation.Figure, len(fits))
		for i := 0; i < len(fits) && err == nil; i++ {
			runs[i], err = rootMean(p.only(fits[i], subset), splits[i])
		}
		offer.RMSE = evaluation.SpreadOf(runs)
		return offer, err
	})
	slices.SortStableFunc(offers, func(a, b Offer) int {
		return cmp.Or(cmp.Compare(a.Price, b.Price), a.RMSE.Median.Compare(b.RMSE.Median))
	})
	best := evaluation.Undefined()
	for i, offer := range offers {
		if offers[i].Front = offer.RMSE.Median.Less(worthPaying * best); offers[i].Front {
			best = offer.RMSE.Median
		}
	}
	return offers, err
}

func (p Problem) only(f fit, subset []int) fit {
	f = f.clone()
	for g := range p.Groups {
		if !slices.Contains(subset, g) {
			f.drop(g)
		}
	}
	return f
}

func (p Problem) subsets(ctx context.Context, fits []fit) ([][]int, error) {
	kept, free := p.keptFirst()[:p.kept()], p.keptFirst()[p.kept():]
	var subsets [][]int
	add := func(groups ...int) {
		if subset := slices.Sorted(slices.Values(slices.Concat(kept, groups))); len(subset) > 0 {
			subsets = append(subsets, subset)
		}
	}
	if len(free) <= mostEnumeratedRefitted || p.Trial == nil && len(free) <= mostEnumerated {
		for mask := range uint(1) << len(free) {
			var groups []int
			for rest := mask; rest != 0; rest &= rest - 1 {
				groups = append(groups, free[bits.TrailingZeros(rest)])
			}
			add(groups...)
		}
		return subsets, nil
	}
	clones := make([]fit, len(fits))
	for i, f := range fits {
		clones[i] = f.clone()
	}
	order, err := p.eliminate(ctx, clones)
	if err != nil {
		return nil, err
	}
	byPrice := slices.SortedStableFunc(slices.Values(free), func(a, b int) int { return cmp.Compare(p.Groups[a].Price, p.Groups[b].Price) })
	add()
	for i, g := range free {
		add(g)
		add(byPrice[:i+1]...)
		add(order[len(kept) : len(kept)+i+1]...)
	}
	slices.SortFunc(subsets, slices.Compare)
	return slices.CompactFunc(subsets, slices.Equal), nil
}
