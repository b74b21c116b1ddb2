package evaluation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/features/spectra"
	"github.com/softsensor/softsensor/internal/memo"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
	"github.com/softsensor/softsensor/models/sensor"
)

// Bench fits trials to rows of a table. Whatever a trial learns, from scaling to
// spectral references, it learns from the training rows alone. A Bench is safe
// for concurrent use, and validates each trial on each split only once, so its
// fields and the splits must not change after their first use.
type Bench struct {
	Table   Table
	Classes sensor.Classes
	Balance bool // classifiers weigh each class by its rarity
	Spectra spectra.Options
	Seed    uint64
	Methods []methods.Method // further methods, beside those of package methods

	checked   sync.Once
	fault     error // of the table
	validated memo.Map[validation, [][]float64]
}

// validation names a whole path, because a warm start changes a result in its last digits.
type validation struct {
	set, method, path string
	recipe            Recipe
	split             *Split
}

// Fit returns the lineup fitted to those rows.
func (b *Bench) Fit(ctx context.Context, set Set, lineup Lineup, rows []int) (sensor.Blend, error) {
	err := cmp.Or(lineup.check(), b.Table.checkRows(rows))
	if err != nil {
		return sensor.Blend{}, err
	}
	blend := b.emptyBlend(rows)
	blend.Members, err = work.Map(ctx, lineup, func(trial Trial) (sensor.Member, error) {
		members, err := b.fitPath(ctx, set, trial, []methods.Settings{trial.Settings}, rows)
		if err != nil {
			return sensor.Member{}, err
		}
		return members[0], nil
	})
	return blend, err
}

// Validate fits the lineup to the split's training rows, and returns its estimates for the others.
func (b *Bench) Validate(ctx context.Context, set Set, lineup Lineup, split *Split) ([]float64, error) {
	if err := lineup.check(); err != nil {
		return nil, err
	}
	sums := make([]float64, len(split.Validate))
	for _, trial := range lineup {
		estimates, err := b.validatePath(ctx, set, trial, []methods.Settings{trial.Settings}, split)
		if err != nil {
			return nil, err
		}
		floats.Add(sums, estimates[0])
	}
	return b.means(sums, len(lineup), split), nil
}

func (b *Bench) emptyBlend(rows []int) sensor.Blend {
	return sensor.Blend{NonNegative: !slices.ContainsFunc(rows, func(row int) bool { return b.Table.Samples[row].Value < 0 })}
}

func (b *Bench) means(sums []float64, members int, split *Split) []float64 {
	blend, means := b.emptyBlend(split.Train), make([]float64, len(sums))
	for i, sum := range sums {
		means[i] = blend.FromSum(sum, members)
	}
	return means
}

func (b *Bench) method(name string) (methods.Method, error) {
	if i := slices.IndexFunc(b.Methods, func(m methods.Method) bool { return m.Name == name }); i >= 0 {
		return b.Methods[i], nil
	}
	method, known := methods.Find(name)
	if !known {
		return method, fmt.Errorf("unknown method %q", name)
	}
	return method, nil
}

func (b *Bench) fitPath(ctx context.Context, set Set, trial Trial, path []methods.Settings, rows []int) ([]sensor.Member, error) {
	method, err := b.method(trial.Method)
	if err != nil {
		return nil, err
	}
	d, err := b.design(ctx, set, trial.Recipe, rows)
	if err != nil {
		return nil, err
	}
	task := methods.Task{X: d.x, Y: d.y, Seed: b.Seed}
	shared := sensor.Member{Method: trial.Method, Inputs: d.inputs, Log: d.log}
	if method.Classifies {
		task.Labels, shared.ClassValues = label(b.Classes, d.values, b.Balance)
		shared.Log = nil
	}
	fitted, err := method.Fit(ctx, task, path)
	if err != nil {
		return nil, err
	}
	members := make([]sensor.Member, len(fitted))
	for i, model := range fitted {
		members[i] = shared
		members[i].Settings, members[i].Model = path[i], model
	}
	return members, nil
}

// validatePath returns the estimates for each point of the path. They must not be changed.
func (b *Bench) validatePath(ctx context.Context, set Set, trial Trial, path []methods.Settings, split *Split) ([][]float64, error) {
	key := validation{set: set.key(), method: trial.Method, path: fmt.Sprintf("%#v", path), recipe: trial.Recipe, split: split}
	return b.validated.Get(key, func() ([][]float64, error) {
		if err := b.Table.checkRows(split.Validate); err != nil {
			return nil, err
		}
		members, err := b.fitPath(ctx, set, trial, path, split.Train)
		if err != nil {
			return nil, err
		}
		x, incomplete, err := b.encode(&members[0].Inputs, split.Validate)
		if err != nil {
			return nil, err
		}
		estimates := make([][]float64, len(members))
		for i := range members {
			estimates[i] = estimateAll(&members[i], x)
			if _, own := methods.Find(trial.Method); !own { // a foreign model can fail on a row, and says so only here
				if err := members[i].Model.Validate(); err != nil {
					return nil, err
				}
			}
			for _, row := range incomplete {
				estimates[i][row] = math.NaN()
			}
		}
		return estimates, nil
	})
}

func estimateAll(member *sensor.Member, x *mat.Dense) []float64 {
	rows, _ := x.Dims()
	estimates := make([]float64, rows)
	switch model := member.Model.(type) {
	case models.Classifier:
		for i, class := range models.ClassifyAll(model, x) {
			estimates[i] = member.ClassValues[class]
		}
	case models.Regressor:
		for i, output := range models.PredictAll(model, x) {
			estimates[i] = member.Value(output)
		}
	}
	return estimates
}
