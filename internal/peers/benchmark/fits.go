package main

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/methods"
)

// fit is the work of fitting one model to 70 % of the study's rows. They are drawn at
// random, so that the error on the others shows the solver rather than the drift of a probe.
type fit struct {
	work, method string
	settings     methods.Settings
	peers        func(ours result) []call
}

// forest grows our trees in full, while the peers may stop at ranger's default of five rows in a node.
func (b *bench) forest(ctx context.Context) ([]comparison, error) {
	s := methods.Settings{Trees: 100, Mtry: 3, MinLeaf: 1}
	return b.fit(ctx, fit{"Regression forest, 100 trees", "forest", s, forestPeers("numbers", s, 5)})
}

func (b *bench) classForest(ctx context.Context) ([]comparison, error) {
	s := methods.Settings{Trees: 500, Mtry: 3, MinLeaf: 1}
	return b.fit(ctx, fit{"Classification forest, 500 trees", "forest-class", s, forestPeers("classes", s, 1)})
}

func forestPeers(kind string, s methods.Settings, nodeSize float64) func(result) []call {
	arguments := []string{kind, number(s.Trees), number(s.Mtry), number(nodeSize)}
	return func(result) []call {
		return []call{append(call{"forest.R"}, arguments...), append(call{"forest.py"}, arguments...)}
	}
}

func (b *bench) svr(ctx context.Context) ([]comparison, error) {
	s := methods.Settings{C: 4, Gamma: 0.125, Epsilon: 0.1}
	return b.fit(ctx, fit{"SVR, C 4, γ 0.125", "svr", s, kernelPeers("numbers", s)})
}

func (b *bench) svm(ctx context.Context) ([]comparison, error) {
	s := methods.Settings{C: 16, Gamma: 0.5}
	return b.fit(ctx, fit{"SVM, C 16, γ 0.5", "svm", s, kernelPeers("classes", s)})
}

func kernelPeers(kind string, s methods.Settings) func(result) []call {
	return func(result) []call { return []call{{"svm.py", kind, number(s.C), number(s.Gamma), number(s.Epsilon)}} }
}

func (b *bench) mlp(ctx context.Context) ([]comparison, error) {
	s := methods.Settings{Neurons: 20}
	return b.fit(ctx, fit{"MLP, 20 neurons", "mlp", s, func(ours result) []call {
		return []call{{"mlp.py", number(s.Neurons), number(ours.score)}}
	}})
}

func (b *bench) fit(ctx context.Context, f fit) (comparisons []comparison, err error) {
	p, err := b.openPlant(ctx)
	if err != nil {
		return nil, err
	}
	for _, t := range p.targets {
		c, err := b.fitTarget(ctx, f, t)
		if err != nil {
			return nil, err
		}
		comparisons = append(comparisons, c)
	}
	return comparisons, nil
}

func (b *bench) fitTarget(ctx context.Context, f fit, t target) (comparison, error) {
	method, _ := methods.Find(f.method)
	x, y, figure := standardised(t.matrix(t.inputs)), t.values(), "RMSE"
	labels := make([]int, len(y))
	if method.Classifies {
		figure = "MCR, %"
		for i, value := range y {
			labels[i] = t.classes.Of(value)
			y[i] = float64(labels[i])
		}
	}
	splitter := evaluation.Splitter{Table: t.Table}
	split := splitter.Draws(splitter.Replicates(t.Table.Rows()), 1, 1)[0]
	if err := cmp.Or(b.share("x", x), b.share("y", column(y)), b.shareSplits("runs", len(y), split)); err != nil {
		return comparison{}, err
	}
	task := methods.Task{
		X: gather(mat.DenseCopyOf(x), x, split.Train), Y: pick(y, split.Train),
		Labels: models.Labels{Of: pick(labels, split.Train), Classes: t.classes.Count()},
	}
	later := gather(mat.DenseCopyOf(x), x, split.Validate)
	ours, err := measured(b.repeats, func(seed uint64) ([]models.Model, error) {
		task.Seed = seed
		return method.Fit(ctx, task, []methods.Settings{f.settings})
	}, func(fitted []models.Model) float64 { return errorOf(fitted[0], later, pick(y, split.Validate)) })
	if err != nil {
		return comparison{}, err
	}
	work := fmt.Sprintf("%s, %d × %d, %s", f.work, len(split.Train), len(t.inputs), t.Name)
	return b.compare(ctx, work, figure, ours, f.peers(ours)...)
}

// errorOf returns the RMSE of a regressor, or the percentage that a classifier gets wrong.
func errorOf(model models.Model, x *mat.Dense, y []float64) float64 {
	if regressor, ok := model.(models.Regressor); ok {
		return float64(evaluation.ErrorsOf(y, models.PredictAll(regressor, x)).RMSE)
	}
	var wrong float64
	for i, class := range models.ClassifyAll(model.(models.Classifier), x) {
		if float64(class) != y[i] {
			wrong++
		}
	}
	return 100 * wrong / float64(len(y))
}

func standardised(x *mat.Dense) *mat.Dense {
	for j := range x.RawMatrix().Cols {
		values := mat.Col(nil, j, x)
		mean, spread := stat.PopMeanStdDev(values, nil)
		floats.AddConst(-mean, values)
		floats.Scale(1/spread, values)
		x.SetCol(j, values)
	}
	return x
}
