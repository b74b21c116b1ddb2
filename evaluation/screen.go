package evaluation

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/methods"
)

const (
	richerMargin = 0.98 // a richer recipe must bring the error down to this share
	screenTrees  = 50
	screenLeaf   = 5
)

var (
	screenedFamilies = []methods.Family{methods.Linear, methods.Kernel, methods.Forest}
	usualRecipes     = []spectra.Recipe{spectra.Raw, spectra.Baseline, spectra.Compensated, spectra.SNV, spectra.Derivative1, spectra.Derivative2}
)

// Screened is a recipe with a cheap model, and its mean RMSE over the folds.
type Screened struct {
	Trial
	RMSE Figure `json:"rmse"`
}

type screening struct {
	set    string
	family methods.Family
}

// Screen returns what screening tried for those methods: a linear model, an SVR
// and a forest, as far as their families are among them, on each recipe.
func (s *Search) Screen(ctx context.Context, set Set, names ...string) ([]Screened, error) {
	families := slices.DeleteFunc(slices.Clone(screenedFamilies), func(family methods.Family) bool {
		return !slices.ContainsFunc(names, func(name string) bool {
			method, err := s.method(name)
			return name == Blend || err == nil && !s.Plain && screeningFamily(method) == family
		})
	})
	if len(families) > 0 { // the others wait for it, and would hold their workers idle
		if _, err := s.screen(ctx, set, methods.Linear); err != nil {
			return nil, err
		}
	}
	all, err := work.Map(ctx, families, func(family methods.Family) ([]Screened, error) { return s.screen(ctx, set, family) })
	return slices.Concat(all...), err
}

// BestLinear returns the linear trial that screening prefers.
func (s *Search) BestLinear(ctx context.Context, set Set) (Screened, error) {
	screened, err := s.screen(ctx, set, methods.Linear)
	if err != nil {
		return Screened{}, err
	}
	return preferred(screened), nil
}

func (s *Search) screen(ctx context.Context, set Set, family methods.Family) ([]Screened, error) {
	return s.screened.Get(screening{set.key(), family}, func() ([]Screened, error) {
		if err := s.Check(set, s.Folds...); err != nil {
			return nil, err
		}
		compute := func() ([]Screened, error) { return s.screenInStages(ctx, set, family) }
		if s.Remember == nil {
			return compute()
		}
		return s.Remember(set, screeningMethod(family, false), compute)
	})
}

// screenInStages tries recipes, each stage on the best of the one before: the
// treatment of spectra, then derived inputs, then the logarithm of the target.
func (s *Search) screenInStages(ctx context.Context, set Set, family methods.Family) ([]Screened, error) {
	spectral, err := s.spectralStage(ctx, set, family)
	if err != nil {
		return nil, err
	}
	all, err := s.try(ctx, set, family, spectral)
	if err != nil || s.Plain {
		return all, err
	}
	for _, stage := range []func(Set, Recipe) []Recipe{s.derivedStage, s.logStage} {
		more, err := s.try(ctx, set, family, stage(set, preferred(all).Recipe))
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// preferred returns the best, where a later and richer recipe has to be clearly better.
func preferred(screened []Screened) Screened {
	best := screened[0]
	for _, other := range screened[1:] {
		if other.RMSE < richerMargin*best.RMSE {
			best = other
		}
	}
	return best
}

// screeningMethod returns the cheap method that screens recipes for a family.
func screeningMethod(family methods.Family, spectral bool) string {
	switch {
	case family == methods.Kernel:
		return "svr"
	case family == methods.Forest:
		return "forest"
	case spectral:
		return "pls"
	}
	return "ridge"
}

func (s *Search) try(ctx context.Context, set Set, family methods.Family, recipes []Recipe) ([]Screened, error) {
	name := screeningMethod(family, s.wavelengths(set) > 0)
	method, err := s.method(name)
	if err != nil {
		return nil, err
	}
	return work.Map(ctx, recipes, func(recipe Recipe) (Screened, error) {
		trial, axes := Trial{Method: name, Recipe: recipe}, s.axes(set, method, recipe)
		if family == methods.Forest {
			cheapen(axes, s.Grids[name])
		}
		best, _, err := s.tune(ctx, set, trial, axes, false)
		trial.Settings = best.Settings
		return Screened{Trial: trial, RMSE: best.RMSE}, err
	})
}

// cheapen cuts a forest's grid down to one small forest, where the user has left it open.
func cheapen(axes []methods.Axis, given Grid) {
	for i, axis := range axes {
		switch {
		case len(given[axis.Setting]) > 0:
		case axis.Setting == methods.Trees:
			axes[i].Values = []float64{screenTrees}
		case axis.Setting == methods.MinLeaf:
			axes[i].Values = []float64{screenLeaf}
		default:
			axes[i].Values = axis.Values[len(axis.Values)-1:]
		}
	}
}

func byError(screened []Screened) []Screened {
	return slices.SortedStableFunc(slices.Values(screened), func(a, b Screened) int { return a.RMSE.Compare(b.RMSE) })
}
