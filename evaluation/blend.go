package evaluation

import (
	"context"
	"slices"
)

const (
	blendSize     = 5
	mostOfAMethod = 3
	blendMargin   = 1.5 // a member's error is at most this many times the best one's
)

// blend takes the best screened trials, of different methods. One of them is
// always linear, because only that carries an estimate beyond the training range.
func (s *Search) blend(ctx context.Context, set Set) (Lineup, error) {
	screened, err := s.Screen(ctx, set, Blend)
	if err != nil {
		return nil, err
	}
	linear, err := s.BestLinear(ctx, set)
	if err != nil {
		return nil, err
	}
	ranked := byError(screened)
	lineup, count := Lineup{linear.Trial}, map[string]int{linear.Method: 1}
	for _, next := range ranked {
		if len(lineup) == blendSize || len(lineup) > 1 && next.RMSE > blendMargin*ranked[0].RMSE {
			break
		}
		if count[next.Method] < mostOfAMethod && !slices.Contains(lineup, next.Trial) {
			lineup = append(lineup, next.Trial)
			count[next.Method]++
		}
	}
	return lineup, nil
}
