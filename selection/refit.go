package selection

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
)

// refit judges with any regressor, by fitting it anew for each set of groups.
type refit struct {
	validate func(groups []int) (float64, error)
	groups   []int
}

func newRefit(ctx context.Context, p Problem, split *evaluation.Split) fit {
	measured := p.Bench.Table.Values(split.Validate)
	validate := func(groups []int) (float64, error) {
		estimates, err := p.Bench.Validate(ctx, p.inputsOf(groups), evaluation.Lineup{*p.Trial}, split)
		if err != nil {
			return 0, err
		}
		rmse := float64(evaluation.ErrorsOf(measured, estimates).RMSE)
		return rmse * rmse * float64(len(measured)), nil
	}
	return &refit{validate: validate, groups: p.keptFirst()}
}

func (r *refit) squares() (float64, error) { return r.validate(r.groups) }

func (r *refit) without(group int) (float64, error) { return r.validate(r.others(group)) }

func (r *refit) drop(group int) { r.groups = r.others(group) }

func (r *refit) clone() fit { return &refit{validate: r.validate, groups: r.groups} }

func (r *refit) others(group int) []int {
	return slices.DeleteFunc(slices.Clone(r.groups), func(g int) bool { return g == group })
}
