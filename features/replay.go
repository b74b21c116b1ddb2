package features

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// maxSteps is the most steps that one replay gives: 38 years at one a minute.
const maxSteps = 20_000_000

// Replay is ReplayFrom for readings in memory.
func Replay(ctx context.Context, stream *Stream, loggers []*datasets.Readings, each func(*Frame) error) error {
	sources := make([]Source, len(loggers))
	for i, logger := range loggers {
		if logger == nil {
			continue
		}
		if err := checkReadings(logger, stream.grid.Step); err != nil {
			return fmt.Errorf("logger %d: %w", i+1, err)
		}
		sources[i] = &memorySource{Readings: logger, at: -1}
	}
	return ReplayFrom(ctx, stream, sources, each)
}

// ReplayFrom pushes the rows of all sources in time order, and calls each with
// every frame, which is valid during that call only. It skips long silences and
// flushes the events at the end. A last step in which further readings were due is
// left open, so that cutting a file short changes no frame.
//
// Source i is logger i of the plan, and may be nil. A signal that is not in its
// own logger is taken from the first other one that has it.
func ReplayFrom(ctx context.Context, stream *Stream, sources []Source, each func(*Frame) error) error {
	inputs, err := stream.open(sources)
	if err != nil {
		return err
	}
	r := replay{ctx: ctx, stream: stream, each: each}
	last := timeline.Never
	for len(inputs) > 0 {
		n := earliestInput(inputs)
		in := inputs[n]
		last = max(last, in.at)
		if err := r.push(in); err != nil {
			return err
		}
		more, err := in.advance()
		if err != nil {
			return err
		}
		if !more {
			inputs = slices.Delete(inputs, n, n+1)
		}
	}
	return r.finish(last)
}

type replay struct {
	ctx         context.Context
	stream      *Stream
	each        func(*Frame) error
	rows, steps int
}

// checkEvery is how many rows or steps pass between two looks at the context.
const checkEvery = 1024

func (r *replay) push(in *input) error {
	if r.rows++; r.rows%checkEvery == 1 && r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	if err := in.feed.Push(in.Time(), in.Row()); err != nil {
		return err
	}
	if err := r.closeSteps(in.at - 1); err != nil {
		return err
	}
	r.stream.absorb(in.at - 1) // keeps the queues short where a step has very many readings
	return nil
}

func (r *replay) closeSteps(until timeline.Instant) error {
	for {
		r.stream.skipIdle(until + 1) // the row that was just pushed ends the silence
		frame, ok := r.stream.next(until)
		if !ok {
			return nil
		}
		if r.steps++; r.steps > maxSteps {
			return tooManySteps(r.stream.grid.Step)
		}
		if r.steps%checkEvery == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if err := r.each(frame); err != nil {
			return err
		}
	}
}

func (r *replay) finish(last timeline.Instant) error {
	if last == timeline.Never {
		return r.ctx.Err()
	}
	if err := r.closeSteps(last); err != nil {
		return err
	}
	r.stream.absorb(last)
	if end := r.stream.grid.Ceil(last); !r.stream.expectsReadings(last, end) {
		if err := r.closeSteps(end); err != nil {
			return err
		}
	}
	r.stream.FlushEvents()
	return r.ctx.Err()
}

// expectsReadings reports whether a signal that was alive at last has another reading due by end.
func (s *Stream) expectsReadings(last, end timeline.Instant) bool {
	return slices.ContainsFunc(s.tracks, func(k *track) bool {
		interval := k.signal.Interval.Std()
		return last.Sub(k.Seen) <= max(2*interval, k.signal.MaxGap.Std()) && k.Seen.Add(interval-interval/10) <= end
	})
}

func tooManySteps(step time.Duration) error {
	return fmt.Errorf("the readings make more than %d steps of %s; set a longer step, or use a shorter period", maxSteps, datasets.Duration(step))
}

// checkReadings refuses readings that are malformed, or that make too many steps.
func checkReadings(r *datasets.Readings, step time.Duration) error {
	if len(r.Rows) != len(r.Times) {
		return fmt.Errorf("there are %d rows for %d times", len(r.Rows), len(r.Times))
	}
	var span time.Duration
	for i, t := range r.Times {
		if _, err := timeline.Of(t); err != nil {
			return err
		}
		if len(r.Rows[i]) != len(r.Channels) {
			return fmt.Errorf("the row at %s has %d values for %d channels", t.Format(time.RFC3339), len(r.Rows[i]), len(r.Channels))
		}
		switch elapsed := t.Sub(r.Times[max(0, i-1)]); {
		case i > 0 && elapsed <= 0:
			return fmt.Errorf("the times do not rise at %s; sort the rows and merge repeated stamps", t.Format(time.RFC3339))
		case elapsed <= MaxSilence:
			span += elapsed
		}
	}
	if step > 0 && span/step > maxSteps {
		return tooManySteps(step)
	}
	return nil
}
