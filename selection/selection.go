// Package selection finds the inputs that matter, by stepwise backward
// elimination of channels, probes or wavelength bands.
package selection

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/work"
)

// Problem is a set of inputs, in the groups that are dropped together.
type Problem struct {
	Bench  *evaluation.Bench
	Groups []Group
	// Trial is the regressor that judges. Nil means least squares, which is far
	// faster; it sees a spectrum as the means of its bands.
	Trial *evaluation.Trial
}

// fit is a regressor on one split, with the groups that are still in.
type fit interface {
	// squares returns the sum of the squared validation errors.
	squares() (float64, error)
	// without returns what squares would be without one more group.
	without(group int) (float64, error)
	drop(group int)
	clone() fit
}

func (p Problem) check(splits []*evaluation.Split) error {
	if p.Bench == nil || len(p.Groups) == 0 || len(splits) == 0 {
		return errors.New("elimination needs a bench, inputs and splits")
	}
	var inputs evaluation.Set
	for _, group := range p.Groups {
		if len(group.Inputs) == 0 {
			return fmt.Errorf("the group %q has no inputs", group.Name)
		}
		inputs = append(inputs, group.Inputs...)
	}
	return p.Bench.Check(inputs, splits...)
}

func (p Problem) start(ctx context.Context, splits []*evaluation.Split) ([]fit, error) {
	if err := p.check(splits); err != nil {
		return nil, err
	}
	if p.Trial != nil {
		return work.Map(ctx, splits, func(split *evaluation.Split) (fit, error) { return newRefit(ctx, p, split), nil })
	}
	data := newLinearData(p, splits)
	return work.Map(ctx, splits, data.fit)
}

// Select eliminates once, judging by the error over all the splits together, and
// returns the inputs of the last n groups. Groups that must stay are always among them.
func (p Problem) Select(ctx context.Context, splits []*evaluation.Split, n int) (evaluation.Set, error) {
	fits, err := p.start(ctx, splits)
	if err != nil {
		return nil, err
	}
	order, err := p.eliminate(ctx, fits)
	if err != nil {
		return nil, err
	}
	return p.inputsOf(order[:min(max(n, p.smallest()), len(order))]), nil
}

// eliminate drops groups from the fits until one is left, or those that must stay.
// It returns all groups, from the most important to the least.
func (p Problem) eliminate(ctx context.Context, fits []fit) ([]int, error) {
	order := p.keptFirst()
	for size := len(order); size > p.smallest(); size-- {
		free := order[p.kept():size]
		left, err := work.Map(p.inner(ctx), free, func(group int) (float64, error) { return squaresWithout(fits, group) })
		if err != nil {
			return nil, err
		}
		worst := len(left) - 1
		for i := worst - 1; i >= 0; i-- {
			if evaluation.Figure(left[i]).Less(evaluation.Figure(left[worst])) {
				worst = i
			}
		}
		dropped := free[worst]
		copy(free[worst:], free[worst+1:])
		order[size-1] = dropped
		for _, f := range fits {
			f.drop(dropped)
		}
	}
	return order, nil
}

// inner keeps least squares on one thread: a step of it is shorter than a handover.
func (p Problem) inner(ctx context.Context) context.Context {
	if p.Trial == nil {
		return work.WithWorkers(ctx, 1)
	}
	return ctx
}

func squaresWithout(fits []fit, group int) (float64, error) {
	total := 0.0
	for _, f := range fits {
		part, err := f.without(group)
		if err != nil {
			return 0, err
		}
		total += part
	}
	return total, nil
}

func (p Problem) keptFirst() []int {
	var kept, free []int
	for i, group := range p.Groups {
		if group.Keep {
			kept = append(kept, i)
		} else {
			free = append(free, i)
		}
	}
	return append(kept, free...)
}

func (p Problem) kept() int {
	return len(slices.DeleteFunc(slices.Clone(p.Groups), func(g Group) bool { return !g.Keep }))
}

func (p Problem) smallest() int { return max(1, p.kept()) }
