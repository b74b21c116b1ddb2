package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/pipeline"
	"github.com/softsensor/softsensor/reports/results"
)

// studyCase is one target on one input set, for the peer's script.
type studyCase struct {
	Target  string             `json:"target"`
	Inputs  string             `json:"inputs"`
	Classes []float64          `json:"classes"`
	Ours    map[string]float64 `json:"ours"` // the median RMSE of each method, which the script prints beside its own
}

type silent struct{}

func (silent) Note(string)              {}
func (silent) Progress(float64, string) {}

// study times all of train, from the logger's file to the report. The peer gets the
// rows and the splits ready made, and only tunes, validates and tests.
func (b *bench) study(ctx context.Context) ([]comparison, error) {
	p, err := b.openPlant(ctx)
	if err != nil {
		return nil, err
	}
	var run *results.Run
	ours, err := measured(1, func(uint64) (*results.Run, error) {
		run, err = pipeline.Train(ctx, p.job, filepath.Join(b.folder, "run"), silent{})
		return run, err
	}, typicalRMSE)
	if err != nil {
		return nil, err
	}
	var cases []studyCase
	for i, t := range p.targets {
		own, err := b.shareTarget(p, t, run.Targets[i])
		if err != nil {
			return nil, err
		}
		cases = append(cases, own...)
	}
	content, err := json.Marshal(cases)
	if err = cmp.Or(err, os.WriteFile(filepath.Join(b.folder, "cases.json"), content, 0o666)); err != nil {
		return nil, err
	}
	name := fmt.Sprintf("The reference study, %d rows, %d runs", len(p.targets[0].Samples), b.runs)
	c, err := b.compare(ctx, name, "RMSE", ours, call{"study.py"})
	return []comparison{c}, err
}

func candidatesOf(t results.Target) []results.Candidate {
	return slices.DeleteFunc(slices.Clone(t.Candidates), func(c results.Candidate) bool { return c.Kind == results.KindBaseline })
}

// typicalRMSE is the geometric mean of the candidates' median RMSE over the runs.
func typicalRMSE(run *results.Run) float64 {
	var sum, count float64
	for _, t := range run.Targets {
		for _, c := range candidatesOf(t) {
			sum, count = sum+math.Log(float64(c.Validation.RMSE.Median)), count+1
		}
	}
	return math.Exp(sum / count)
}

// shareTarget draws the pipeline's splits again from the scheme that it reported.
// The script checks by the error of least squares that they are the same.
func (b *bench) shareTarget(p *plant, t target, outcome results.Target) (cases []studyCase, err error) {
	all := t.Table.Rows()
	training, splitter := all[:t.FirstTest], evaluation.Splitter{Table: t.Table, Gap: outcome.Scheme.Gap.Std()}
	blocks := splitter.Blocks(training, outcome.Scheme.Block.Std(), p.job.Zone())
	err = cmp.Or(
		b.share(t.Name+".y", column(t.values())),
		b.shareSplits(t.Name+".folds", len(all), splitter.Folds(training, evaluation.FoldCount)...),
		b.shareSplits(t.Name+".runs", len(all), splitter.Draws(blocks, b.runs, p.job.Train.Seed)...),
		b.shareSplits(t.Name+".test", len(all), &evaluation.Split{Train: training, Validate: all[t.FirstTest:]}),
	)
	for _, set := range outcome.Sets {
		c := studyCase{Target: t.Name, Inputs: set.Name, Classes: t.classes, Ours: map[string]float64{}}
		for _, candidate := range candidatesOf(outcome) {
			if candidate.Inputs == set.Name {
				c.Ours[candidate.Method] = float64(candidate.Validation.RMSE.Median)
			}
		}
		cases, err = append(cases, c), cmp.Or(err, b.share(t.Name+"."+set.Name, t.matrix(set.Inputs)))
	}
	return cases, err
}
