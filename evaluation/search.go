package evaluation

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/memo"
	"github.com/softsensor/softsensor/models/methods"
)

// Blend is the name of the candidate that averages a few good trials.
const Blend = "blend"

// wideSpectrum is the number of wavelengths from which a network takes scores instead.
const wideSpectrum = 12

// Grid replaces the values that are searched for some settings of a method.
type Grid map[methods.Setting][]float64

// Options says what a Search may try.
type Options struct {
	Plain   bool             // only the cleaned readings: no derived inputs, spectral recipes or log target
	Recipes []spectra.Recipe // the spectral recipes; none means the usual ones
	Grids   map[string]Grid  // by method
}

// Search finds the recipe and the settings of a method, on folds of the training period.
type Search struct {
	*Bench
	Options
	Folds []*Split // as Splitter.Folds makes them
	// Remember, if set, may answer in place of compute, from an earlier search on the same
	// data. The method is the one that screens; GridsOf says which grids bear on it.
	Remember func(set Set, method string, compute func() ([]Screened, error)) ([]Screened, error)

	screened memo.Map[screening, []Screened]
}

// Tuning is what a search found.
type Tuning struct {
	Lineup Lineup  `json:"lineup,omitempty"`
	Points []Point `json:"points,omitempty"` // the settings that were tried on the chosen recipe
}

// Tune returns the lineup for a method, or for Blend.
func (s *Search) Tune(ctx context.Context, set Set, name string) (Tuning, error) {
	if len(s.Folds) == 0 {
		return Tuning{}, errors.New("there are too few rows for folds")
	}
	if err := s.Check(set, s.Folds...); err != nil {
		return Tuning{}, err
	}
	if name == Blend {
		lineup, err := s.blend(ctx, set)
		return Tuning{Lineup: lineup}, err
	}
	method, err := s.method(name)
	if err != nil {
		return Tuning{}, err
	}
	trial := Trial{Method: name}
	if trial.Recipe, err = s.recipeFor(ctx, set, method); err != nil {
		return Tuning{}, err
	}
	axes := s.axes(set, method, trial.Recipe)
	if !slices.ContainsFunc(axes, func(axis methods.Axis) bool { return len(axis.Values) > 1 }) {
		trial.Settings = paths(axes)[0][0]
		return Tuning{Lineup: Lineup{trial}}, nil
	}
	best, points, err := s.tune(ctx, set, trial, axes, true)
	trial.Settings = best.Settings
	return Tuning{Lineup: Lineup{trial}, Points: points}, err
}

// recipeFor takes the recipe that screening found best for the method's family.
func (s *Search) recipeFor(ctx context.Context, set Set, method methods.Method) (Recipe, error) {
	recipe := s.startingRecipe()
	if !s.Plain {
		screened, err := s.screen(ctx, set, screeningFamily(method))
		if err != nil {
			return recipe, err
		}
		recipe = preferred(screened).Recipe
	}
	recipe.Log = recipe.Log && !method.Classifies
	if method.Family == methods.Network {
		recipe.Scores = s.wavelengths(set) > wideSpectrum
	}
	return recipe, nil
}

func screeningFamily(method methods.Method) methods.Family {
	if slices.Contains(screenedFamilies, method.Family) {
		return method.Family
	}
	return methods.Kernel // the nearest to a network or an unknown method: smooth and not linear
}

func (s *Search) wavelengths(set Set) int {
	total := 0
	for _, input := range set {
		if total += len(input.Keep); len(input.Keep) == 0 {
			total += len(features.Wavelengths(s.Table.Columns, input.Name))
		}
	}
	return total
}

func (s *Search) axes(set Set, method methods.Method, recipe Recipe) []methods.Axis {
	shape := methods.Shape{Rows: math.MaxInt, Inputs: len(recipe.Columns(set, s.Table.Columns))}
	for _, fold := range s.Folds {
		shape.Rows = min(shape.Rows, len(fold.Train))
	}
	for _, input := range spectraOf(set, s.Table.Columns) {
		used := s.wavelengths(Set{input})
		if recipe.Scores {
			used = min(used, scoreCount(shape.Rows))
		}
		shape.Inputs += used - len(features.Wavelengths(s.Table.Columns, input.Name))
	}
	axes := method.Axes(shape)
	for i, axis := range axes {
		if given := s.Grids[method.Name][axis.Setting]; len(given) > 0 {
			axes[i] = methods.Axis{Setting: axis.Setting, Values: slices.Compact(slices.Sorted(slices.Values(given)))}
		}
	}
	return axes
}

// ForMoreRows adapts a trial that was tuned on thinned rows to ratio times as
// many, so that its model stays as smooth. Settings from Grids stay as they are.
func (s *Search) ForMoreRows(set Set, trial Trial, ratio float64) Trial {
	method, err := s.method(trial.Method)
	if err != nil {
		return trial // Fit reports it
	}
	for _, axis := range s.axes(set, method, trial.Recipe) {
		value := trial.Settings.Get(axis.Setting) * math.Pow(ratio, axis.PerRow)
		if _, whole := axis.Setting.Limit(); whole {
			value = math.Round(value)
		}
		trial.Settings = trial.Settings.With(axis.Setting, value)
	}
	return trial
}

// GridsOf returns those of Grids that can change the outcome for a method, or for Blend.
func (s *Search) GridsOf(name string) map[string]Grid {
	relevant := []string{name}
	if method, err := s.method(name); name == Blend {
		relevant = []string{"ridge", "pls", "svr", "forest"}
	} else if err == nil && !s.Plain {
		relevant = append(relevant, "ridge", "pls", screeningMethod(screeningFamily(method), false))
	}
	grids := maps.Clone(s.Grids)
	maps.DeleteFunc(grids, func(name string, _ Grid) bool { return !slices.Contains(relevant, name) })
	return grids
}

// Nested repeats the whole search for a method on the training rows of one split,
// and returns the RMSE on its validation rows.
func (s *Search) Nested(ctx context.Context, set Set, name string, split *Split, splitter Splitter) (Figure, error) {
	inner := &Search{Bench: s.Bench, Options: s.Options, Folds: splitter.Folds(split.Train, FoldCount)}
	tuning, err := inner.Tune(ctx, set, name)
	if err != nil {
		return 0, err
	}
	estimates, err := s.Validate(ctx, set, tuning.Lineup, split)
	if err != nil {
		return 0, err
	}
	return ErrorsOf(s.Table.Values(split.Validate), estimates).RMSE, nil
}
