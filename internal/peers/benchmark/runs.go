package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/work"
	"github.com/softsensor/softsensor/models/linear"
	"github.com/softsensor/softsensor/selection"
)

const (
	monteCarloRuns = 50
	plsRows        = 939
	plsComponents  = 20
)

// pls fits once a run, and scores every count of components on the rows left out.
func (b *bench) pls(ctx context.Context) ([]comparison, error) {
	x, table, err := spectraWithCOD()
	if err != nil {
		return nil, err
	}
	y := table.Values(table.Rows())
	splits, _ := dailySplits(table, table.Rows())
	if err := cmp.Or(b.share("x", x), b.share("y", column(y)), b.shareSplits("runs", len(y), splits...)); err != nil {
		return nil, err
	}
	ours, err := measured(b.repeats, func(uint64) ([]float64, error) {
		buffers := sync.Pool{New: func() any { return mat.DenseCopyOf(x) }}
		return work.Map(ctx, splits, func(split *evaluation.Split) (float64, error) {
			buffer := buffers.Get().(*mat.Dense)
			defer buffers.Put(buffer)
			d, err := linear.PLS{Components: plsComponents}.Decompose(ctx, gather(buffer, x, split.Train), pick(y, split.Train))
			if err != nil {
				return 0, err
			}
			return pooledRMSE(d, gather(buffer, x, split.Validate), pick(y, split.Validate)), nil
		})
	}, func(rmse []float64) float64 { return stat.Mean(rmse, nil) })
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("PLS, %d runs, 1 to %d components, %d × %d", len(splits), plsComponents, len(y), x.RawMatrix().Cols)
	c, err := b.compare(ctx, name, "RMSE", ours, call{"pls.R", number(plsComponents)}, call{"pls.py", number(plsComponents)})
	return []comparison{c}, err
}

func pooledRMSE(d *linear.Decomposition, x *mat.Dense, y []float64) float64 {
	var squares float64
	for k := range plsComponents {
		model := d.Model(k + 1)
		for i, value := range y {
			residual := value - model.Predict(x.RawRowView(i))
			squares += residual * residual
		}
	}
	return math.Sqrt(squares / float64(plsComponents*len(y)))
}

// spectraWithCOD returns half-hourly spectra from 220 to 730 nm, and the true COD at their times.
func spectraWithCOD() (*mat.Dense, evaluation.Table, error) {
	c := simulate.Spring()
	c.SpectraInterval, c.TruthInterval, c.WavelengthStep, c.OutagesPerWeek, c.SpikesPerDay = 30*time.Minute, 30*time.Minute, 2.5, 0, 0
	simulated, err := simulate.Run(c)
	if err != nil {
		return nil, evaluation.Table{}, err
	}
	spectra, cod := simulated.Spectra, simulated.Truth.Column(simulated.Truth.Index("COD"))
	first, last := spectra.Index("220"), spectra.Index("730")
	x := mat.NewDense(plsRows, last-first+1, nil)
	var table evaluation.Table
	for i, t := range spectra.Times[:plsRows] {
		x.SetRow(i, spectra.Rows[i][first:last+1])
		table.Samples = append(table.Samples, evaluation.Sample{Period: datasets.Period{Start: t, End: t}, Value: cod[i]})
	}
	return x, table, nil
}

func dailySplits(table evaluation.Table, rows []int) (splits []*evaluation.Split, days int) {
	splitter := evaluation.Splitter{Table: table}
	blocks := splitter.Blocks(rows, 24*time.Hour, time.UTC)
	return splitter.Draws(blocks, monteCarloRuns, 1), len(blocks)
}

// elimination ranks the inputs for COD on the training period. Its score is the mean RMSE over all sizes of set.
func (b *bench) elimination(ctx context.Context) ([]comparison, error) {
	p, err := b.openPlant(ctx)
	if err != nil {
		return nil, err
	}
	t := p.targets[0]
	splits, days := dailySplits(t.Table, t.Table.Rows()[:t.FirstTest])
	if err := cmp.Or(b.share("x", t.matrix(t.inputs)), b.share("y", column(t.values())), b.shareSplits("runs", len(t.Samples), splits...)); err != nil {
		return nil, err
	}
	problem := selection.Problem{Bench: &evaluation.Bench{Table: t.Table}, Groups: selection.ByChannel(evaluation.SetOf(t.inputs...))}
	ours, err := measured(b.repeats, func(uint64) (*selection.Ranking, error) { return problem.Rank(ctx, splits, days) },
		func(ranking *selection.Ranking) (mean float64) {
			for _, size := range ranking.Sizes {
				mean += float64(size.RMSE.Mean) / float64(len(ranking.Sizes))
			}
			return mean
		})
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("Backward elimination, %d splits, %d × %d", len(splits), t.FirstTest, len(t.inputs))
	c, err := b.compare(ctx, name, "RMSE", ours, call{"elimination.py"})
	return []comparison{c}, err
}
