package evaluation

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/softsensor/softsensor/internal/thin"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/methods"
)

const (
	heatFolds    = 2    // folds that every point of a grid gets
	hopeless     = 1.5  // times the best error on those, at which a path gets no more
	fineSteps    = 6    // moves of the fine search
	worthwhile   = 0.99 // a move must bring the error down to this share
	asGoodMargin = 1.005
)

// Point is one setting that tuning tried, with its mean RMSE over the folds.
type Point struct {
	Settings methods.Settings `json:"settings"`
	RMSE     Figure           `json:"rmse"`
	folds    []Figure
}

// tuner searches the grid of one method and recipe on consecutive folds.
type tuner struct {
	*Search
	set   Set
	trial Trial
	axes  []methods.Axis
	tried []Point
}

// tune returns the best point and all that were tried: the coarse grid and, if fine is set, the steps after it.
func (s *Search) tune(ctx context.Context, set Set, trial Trial, axes []methods.Axis, fine bool) (Point, []Point, error) {
	t := &tuner{Search: s, set: set, trial: trial, axes: axes}
	if err := t.race(ctx, paths(axes)); err != nil {
		return Point{}, nil, err
	}
	best := t.simplestGood()
	if !best.RMSE.Defined() {
		return best, nil, errors.New("it gives no finite estimates")
	}
	for step := 0; fine && step < fineSteps; step++ {
		moved, err := t.move(ctx, best)
		if err != nil {
			return best, nil, err
		}
		if !(moved.RMSE < worthwhile*best.RMSE) {
			break
		}
		best = moved
	}
	return best, t.tried, nil
}

// paths returns every point of the grid, grouped along the first axis.
func paths(axes []methods.Axis) [][]methods.Settings {
	if len(axes) == 0 {
		return [][]methods.Settings{{{}}}
	}
	var all [][]methods.Settings
	for _, rest := range slices.Concat(paths(axes[1:])...) {
		path := make([]methods.Settings, len(axes[0].Values))
		for i, value := range axes[0].Values {
			path[i] = rest.With(axes[0].Setting, value)
		}
		all = append(all, path)
	}
	return all
}

// race scores all paths on a few folds, and those that still have a chance on the rest.
func (t *tuner) race(ctx context.Context, paths [][]methods.Settings) error {
	if len(paths) > 1 && len(t.Folds) > heatFolds {
		heats, err := t.score(ctx, paths, thin.Evenly(t.Folds, heatFolds))
		if err != nil {
			return err
		}
		limit := hopeless * lowest(slices.Concat(heats...)).RMSE
		var hopeful [][]methods.Settings
		for i, path := range paths {
			if !(lowest(heats[i]).RMSE > limit) {
				hopeful = append(hopeful, path)
			}
		}
		paths = hopeful
	}
	points, err := t.score(ctx, paths, t.Folds)
	t.tried = append(t.tried, slices.Concat(points...)...)
	return err
}

func (t *tuner) score(ctx context.Context, paths [][]methods.Settings, folds []*Split) ([][]Point, error) {
	points := make([][]Point, len(paths))
	for i, path := range paths {
		for _, settings := range path {
			points[i] = append(points[i], Point{Settings: settings, folds: make([]Figure, len(folds))})
		}
	}
	err := work.Each(ctx, len(paths)*len(folds), func(task int) error {
		i, f := task/len(folds), task%len(folds)
		estimates, err := t.validatePath(ctx, t.set, t.trial, paths[i], folds[f])
		measured := t.Table.Values(folds[f].Validate)
		for k := range estimates {
			points[i][k].folds[f] = ErrorsOf(measured, t.means(estimates[k], 1, folds[f])).RMSE
		}
		return err
	})
	for _, path := range points {
		for k := range path {
			path[k].RMSE = SpreadOf(path[k].folds).Mean
		}
	}
	return points, err
}

func lowest(points []Point) Point {
	return slices.MinFunc(points, func(a, b Point) int { return a.RMSE.Compare(b.RMSE) })
}

// simplestGood returns the first point that is as good as the best. For PLS that
// means within one standard error of their differences over the folds.
func (t *tuner) simplestGood() Point {
	best := lowest(t.tried)
	oneStandardError := len(t.axes) > 0 && t.axes[0].Setting == methods.Components
	for _, point := range t.tried {
		if point.RMSE <= asGoodMargin*best.RMSE || oneStandardError && withinStandardError(point.folds, best.folds) {
			return point
		}
	}
	return best
}

func withinStandardError(a, b []Figure) bool {
	spread := SpreadOf(differences(a, b))
	return spread.Mean <= spread.SD/Figure(math.Sqrt(float64(spread.N)))
}

// move tries half and double of each setting that has a fine search, and returns the best of those points.
func (t *tuner) move(ctx context.Context, from Point) (Point, error) {
	var neighbours [][]methods.Settings
	for _, axis := range t.axes {
		for _, factor := range []float64{0.5, 2} {
			value := factor * from.Settings.Get(axis.Setting)
			settings := from.Settings.With(axis.Setting, value)
			tried := slices.ContainsFunc(t.tried, func(p Point) bool { return p.Settings == settings })
			if axis.Max > 0 && value >= axis.Min && value <= axis.Max && !tried {
				neighbours = append(neighbours, []methods.Settings{settings})
			}
		}
	}
	scored, err := t.score(ctx, neighbours, t.Folds)
	points := slices.Concat(scored...)
	t.tried = append(t.tried, points...)
	return lowest(append(points, from)), err
}
