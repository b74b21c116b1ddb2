package evaluation

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/models/methods"
)

const (
	blendSize     = 5
	mostOfAMethod = 3
	blendMargin   = 1.5 // a member's error is at most this many times the best one's
)

// blend takes the best screened trials that differ in more than the logarithm.
// One is always linear in the readings, because only that carries an estimate
// beyond the training range. The clock alone may be another: it does not drift.
func (s *Search) blend(ctx context.Context, set Set) (Lineup, error) {
	screened, err := s.Screen(ctx, set, Blend)
	if err != nil {
		return nil, err
	}
	linear, err := s.BestLinear(ctx, set)
	if err != nil {
		return nil, err
	}
	if clock := (Recipe{Clock: true, Blind: true}); !s.Plain && len(clock.Columns(nil, s.Table.Columns)) > 0 {
		profile, err := s.try(ctx, nil, methods.Linear, []Recipe{clock})
		if err != nil {
			return nil, err
		}
		screened = append(screened, profile...)
	}
	ranked := byError(screened)
	lineup, count := Lineup{linear.Trial}, map[string]int{linear.Method: 1}
	for _, next := range ranked {
		if len(lineup) == blendSize || len(lineup) > 1 && next.RMSE > blendMargin*ranked[0].RMSE {
			break
		}
		if count[next.Method] < mostOfAMethod && !slices.ContainsFunc(lineup, next.alike) {
			lineup = append(lineup, next.Trial)
			count[next.Method]++
		}
	}
	return lineup, nil
}
