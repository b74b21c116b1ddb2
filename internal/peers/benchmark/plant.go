package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/campaign"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/models/sensor"
)

// studyJob turns off what the peer's script has no counterpart for. That script reads its grids from here.
const studyJob = `simulated = true
timezone = "Europe/Berlin"

[[sensors]]
files = ["scada.csv"]

[cleaning]
enabled = false

[[targets]]
name = "COD"
classes = [100, 150, 200, 300]

[[targets]]
name = "NH4-N"
classes = [5, 8, 15, 20]

[inputs]
all = ["flow", "pH", "conductivity", "temperature", "turbidity", "attenuation", "SAC254", "SAC433", "COD", "NH4-N"]
standard = ["flow", "pH", "conductivity", "temperature"]
turbidity = ["turbidity", "pH", "flow"]

[train]
methods = ["mlr", "pls", "mlp", "svr", "forest", "lda", "svm", "forest-class"]
runs = %d
thin = 0
features = "plain"
select = false
extras = false
refit = false

[methods]
pls = { components = [1, 2, 3, 4, 5, 6, 7, 8, 9] }
mlp = { neurons = [8, 20] }
svr = { c = [1, 4, 16], gamma = [0.125, 0.5], epsilon = 0.1 }
forest = { trees = 100, mtry = 2, min_leaf = [3, 10] }
lda = { dimensions = [1, 2, 3, 4] }
svm = { c = [1, 4, 16], gamma = [0.125, 0.5] }
forest-class = { trees = 500, mtry = 2, min_leaf = [2, 10] }
`

// plant is the simulated reference study.
type plant struct {
	job     *job.Job
	targets []target
}

// target is the samples of one target, as the pipeline aligns them.
type target struct {
	*campaign.Aligned
	classes sensor.Classes
	inputs  []string // all other channels
}

func (b *bench) openPlant(ctx context.Context) (*plant, error) {
	simulated, err := simulate.Run(simulate.Study())
	if err != nil {
		return nil, err
	}
	if err := simulated.WriteFiles(b.folder); err != nil {
		return nil, err
	}
	path := filepath.Join(b.folder, "job.toml")
	if err := os.WriteFile(path, fmt.Appendf(nil, studyJob, b.runs), 0o666); err != nil {
		return nil, err
	}
	p := &plant{}
	if p.job, err = job.Load(path); err != nil {
		return nil, err
	}
	c, err := campaign.Open(ctx, p.job)
	if err != nil {
		return nil, err
	}
	survey, err := c.Align(ctx)
	if err != nil {
		return nil, err
	}
	for _, aligned := range survey.Targets {
		inputs := slices.DeleteFunc(c.UsedInputs(aligned.Target), func(name string) bool { return name == aligned.Name })
		p.targets = append(p.targets, target{aligned, aligned.Classes, inputs})
	}
	return p, nil
}

// matrix returns those inputs of all samples.
func (t target) matrix(inputs []string) *mat.Dense {
	columns := evaluation.SetOf(inputs...).Columns(t.Table.Columns)
	x := mat.NewDense(len(t.Table.Samples), len(columns), nil)
	for i, sample := range t.Table.Samples {
		for j, from := range columns {
			x.Set(i, j, sample.Inputs[from])
		}
	}
	return x
}

func (t target) values() []float64 { return t.Table.Values(t.Table.Rows()) }

// gather copies those rows of x to the top of buffer, and returns that part.
func gather(buffer, x *mat.Dense, rows []int) *mat.Dense {
	for i, row := range rows {
		copy(buffer.RawRowView(i), x.RawRowView(row))
	}
	return buffer.Slice(0, len(rows), 0, x.RawMatrix().Cols).(*mat.Dense)
}

func pick[T any](values []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}
