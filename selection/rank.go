package selection

import (
	"context"
	"math"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/sums"
	"github.com/softsensor/softsensor/internal/work"
)

// Ranking is the outcome of an elimination on each of many splits.
type Ranking struct {
	Ranks    []Rank         `json:"ranks"`    // the most important first
	Sizes    []Size         `json:"sizes"`    // the fewest groups first
	Selected int            `json:"selected"` // how many of Ranks make the smallest set within a standard error of the best
	Set      evaluation.Set `json:"set"`      // their inputs
}

// Rank says when a group was dropped: 1 where it was the last one left.
type Rank struct {
	Name string            `json:"name"`
	Keep bool              `json:"keep,omitempty"`
	From float64           `json:"from,omitempty"` // the wavelengths of a band
	To   float64           `json:"to,omitempty"`
	Rank evaluation.Spread `json:"rank"`
}

// Size is the validation error with the first few groups of the ranking.
type Size struct {
	Groups int               `json:"groups"`
	RMSE   evaluation.Spread `json:"rmse"`
	R2     evaluation.Spread `json:"r2"`
}

// Rank eliminates once on each split, and orders the groups by their mean rank.
// Blocks is the number of blocks that the splits were drawn from.
func (p Problem) Rank(ctx context.Context, splits []*evaluation.Split, blocks int) (*Ranking, error) {
	fits, err := p.start(ctx, splits)
	if err != nil {
		return nil, err
	}
	orders, err := work.Map(ctx, fits, func(f fit) ([]int, error) { return p.eliminate(ctx, []fit{f.clone()}) })
	if err != nil {
		return nil, err
	}
	ranking, order := p.consensus(orders)
	rmse, err := p.shrink(ctx, fits, splits, order)
	if err != nil {
		return nil, err
	}
	variances := make([]evaluation.Figure, len(splits))
	for i, split := range splits {
		_, squares := sums.Squares(p.Bench.Table.Values(split.Validate))
		variances[i] = evaluation.Figure(squares / float64(len(split.Validate)))
	}
	for k, runs := range rmse {
		r2 := make([]evaluation.Figure, len(runs))
		for i, e := range runs {
			r2[i] = 1 - e*e/variances[i]
		}
		ranking.Sizes = append(ranking.Sizes, Size{Groups: p.smallest() + k, RMSE: evaluation.SpreadOf(runs), R2: evaluation.SpreadOf(r2)})
	}
	ranking.Selected = p.smallest() + smallestAsGood(rmse, splits, blocks)
	ranking.Set = p.inputsOf(order[:ranking.Selected])
	return ranking, nil
}

func (p Problem) consensus(orders [][]int) (*Ranking, []int) {
	ranks := make([][]float64, len(p.Groups))
	for _, order := range orders {
		for place, group := range order {
			ranks[group] = append(ranks[group], float64(place+1))
		}
	}
	order := p.keptFirst()
	slices.SortStableFunc(order, func(a, b int) int {
		return evaluation.Figure(sums.Mean(ranks[a])).Compare(evaluation.Figure(sums.Mean(ranks[b])))
	})
	ranking := &Ranking{}
	for _, g := range order {
		group := p.Groups[g]
		ranking.Ranks = append(ranking.Ranks, Rank{Name: group.Name, Keep: group.Keep, From: group.From, To: group.To, Rank: evaluation.SpreadOf(ranks[g])})
	}
	return ranking, order
}

// shrink drops the groups from the end of the order, and returns the RMSE by size and split, the smallest size first.
func (p Problem) shrink(ctx context.Context, fits []fit, splits []*evaluation.Split, order []int) ([][]evaluation.Figure, error) {
	rmse := make([][]evaluation.Figure, len(order)-p.smallest()+1)
	for k := range rmse {
		rmse[k] = make([]evaluation.Figure, len(fits))
	}
	return rmse, work.Each(ctx, len(fits), func(i int) (err error) {
		for size := len(order); ; size-- {
			if rmse[size-p.smallest()][i], err = rootMean(fits[i], splits[i]); err != nil || size == p.smallest() {
				return err
			}
			fits[i].drop(order[size-1])
		}
	})
}

func rootMean(f fit, split *evaluation.Split) (evaluation.Figure, error) {
	squares, err := f.squares()
	return evaluation.Figure(math.Sqrt(squares / float64(len(split.Validate)))), err
}

func smallestAsGood(rmse [][]evaluation.Figure, splits []*evaluation.Split, blocks int) int {
	// As shares of the error, a standard error can be less than anyone cares about,
	// or, where a few blocks are wild, more than anyone would give away.
	const least, most = 0.002, 0.1
	best := slices.MinFunc(rmse, func(a, b []evaluation.Figure) int {
		return evaluation.SpreadOf(a).Mean.Compare(evaluation.SpreadOf(b).Mean)
	})
	size := evaluation.SpreadOf(best).Mean
	for k, runs := range rmse {
		if d := evaluation.Paired(runs, best, splits, blocks); d.Mean <= min(d.StandardError, most*size) || d.Mean <= least*size {
			return k
		}
	}
	return len(rmse) - 1
}
