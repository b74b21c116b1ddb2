// Package predict runs a model file over logger files, for the predict command.
package predict

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/models/sensor"
)

// Input is the files to run a model on, and how to read them.
type Input struct {
	Files  []loggers.File  // in any order
	Format datasets.Format // its fields override the model's
	Detect bool            // keep only the time zone and the spectrum's name of the model's formats
	Lab    Lab
	Warn   func(string) // hears of what was left out, and of estimates that need care
	Note   func(string) // hears of what is routine
}

// Paths returns all files that are read.
func (in Input) Paths() []string {
	paths := slices.Clone(in.Lab.Files)
	for _, file := range in.Files {
		paths = append(paths, file.Path)
	}
	return paths
}

func (in Input) warnf(format string, args ...any) { in.Warn(fmt.Sprintf(format, args...)) }

// run is a model with its files open and checked, so that any refusal comes before the first row.
type run struct {
	Input
	sensor  *sensor.Sensor
	sources sources
	lab     []sensor.LabResult
}

func open(ctx context.Context, model *sensor.Model, in Input) (*run, error) {
	r := &run{Input: in}
	var err error
	if r.sensor, err = sensor.New(model); err != nil {
		return nil, err
	}
	if r.lab, err = readLab(ctx, model, in); err != nil {
		return nil, err
	}
	if r.sources, err = openSources(ctx, model, in); err != nil {
		return nil, err
	}
	if err := r.checkChannels(); err != nil {
		r.sources.close()
		return nil, err
	}
	return r, nil
}

func (r *run) replay(ctx context.Context, each func(sensor.Estimate) error) error {
	var steps tally
	err := sensor.Replay(ctx, r.sensor, r.sources.byLogger(), r.lab, func(e sensor.Estimate) error {
		steps.add(e)
		return each(e)
	})
	if err == nil {
		r.report(steps)
	}
	return err
}

// CSV writes one row a step. With a limit, it adds the probability of passing it.
func CSV(ctx context.Context, out io.Writer, model *sensor.Model, in Input, limit *float64) error {
	r, err := open(ctx, model, in)
	if err != nil {
		return err
	}
	defer r.sources.close()
	rows := newTable(out, model, limit, len(in.Lab.Files) > 0)
	if err := rows.header(); err != nil {
		return err
	}
	if err := r.replay(ctx, rows.write); err != nil {
		return err
	}
	return rows.Flush()
}
