package evaluation

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/models/methods"
)

func (s *Search) startingRecipe() Recipe {
	if len(s.Recipes) > 0 && s.Recipes[0] != spectra.Raw {
		return Recipe{Spectral: s.Recipes[0]}
	}
	return Recipe{}
}

// spectralStage gives linear models every recipe. The dearer families get the
// first, the two that did best there, and the scores of the best.
func (s *Search) spectralStage(ctx context.Context, set Set, family methods.Family) ([]Recipe, error) {
	if s.wavelengths(set) == 0 {
		return []Recipe{{}}, nil
	}
	recipes := []Recipe{s.startingRecipe()}
	if s.Plain {
		return recipes, nil
	}
	if family == methods.Linear {
		return appendNew(recipes, s.spectralRecipes(set)...), nil
	}
	linear, err := s.screen(ctx, set, methods.Linear)
	if err != nil {
		return nil, err
	}
	ranked := slices.DeleteFunc(byError(linear), func(c Screened) bool { return c.Recipe != Recipe{Spectral: c.Recipe.Spectral} })
	for _, good := range ranked[:min(2, len(ranked))] {
		recipes = appendNew(recipes, good.Recipe)
	}
	return append(recipes, Recipe{Spectral: ranked[0].Recipe.Spectral, Scores: true}), nil
}

// spectralRecipes returns the user's recipes, or the usual ones that suit every spectrum of the set.
func (s *Search) spectralRecipes(set Set) []Recipe {
	listed := s.Recipes
	if len(listed) == 0 {
		listed = slices.DeleteFunc(slices.Clone(usualRecipes), func(recipe spectra.Recipe) bool {
			return slices.ContainsFunc(spectraOf(set, s.Table.Columns), func(input Input) bool {
				_, err := spectra.Fit(recipe, s.Spectra, features.Wavelengths(s.Table.Columns, input.Name), nil)
				return err != nil
			})
		})
	}
	recipes := make([]Recipe, len(listed))
	for i, recipe := range listed {
		if recipe != spectra.Raw {
			recipes[i].Spectral = recipe
		}
	}
	return recipes
}

func (s *Search) derivedStage(set Set, base Recipe) []Recipe {
	var has Recipe
	for _, j := range (Recipe{Clock: true, History: true, Dilution: true}).Columns(set, s.Table.Columns) {
		kind := s.Table.Columns[j].Kind
		has.Clock, has.History, has.Dilution = has.Clock || kind == features.ColumnClock, has.History || kind == features.ColumnHistory, has.Dilution || kind == features.ColumnDilution
	}
	has.History = has.History && !s.onLongComposites()
	recipes := []Recipe{base}
	for _, wanted := range []Recipe{{Clock: true}, {History: true}, {Clock: true, Dilution: true}, {Clock: true, History: true, Dilution: true}} {
		recipe := base
		recipe.Clock, recipe.History, recipe.Dilution = wanted.Clock && has.Clock, wanted.History && has.History, wanted.Dilution && has.Dilution
		recipes = appendNew(recipes, recipe)
	}
	return recipes[1:]
}

func (s *Search) logStage(_ Set, base Recipe) []Recipe {
	if s.onLongComposites() || slices.ContainsFunc(s.Folds, func(fold *Split) bool { return !s.emptyBlend(fold.Train).NonNegative }) {
		return nil
	}
	base.Log = true
	return []Recipe{base}
}

// onLongComposites rules out history and the logarithm. Over a long composite a mean of the
// past is nearly the reading, though not at a step, and the mean of exp is not the exp of the mean.
func (s *Search) onLongComposites() bool {
	return len(s.Folds) > 0 && s.Table.CompositeLength(s.Folds[0].Train) > LongComposite
}

func appendNew(recipes []Recipe, more ...Recipe) []Recipe {
	for _, recipe := range more {
		if !slices.Contains(recipes, recipe) {
			recipes = append(recipes, recipe)
		}
	}
	return recipes
}
