package tables

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/work"
)

const maxPasses = 5

// fileSet is the files of one logger or lab. Its first rows give a plan for reading
// them. Later rows can prove that wrong, as a 13th month does: then it is read again.
type fileSet struct {
	options *options
	tables  []*table
	plan    *plan
	verdict verdict
	repeats repeats
}

// sink takes the rows of a pass. A new start discards what it has.
type sink interface {
	start(channels []datasets.Channel)
	add(p *pass) error
}

func openSet(ctx context.Context, paths []string, format datasets.Format, sampling *datasets.Sampling) (*fileSet, error) {
	if len(paths) == 0 {
		return nil, errors.New("no files were given")
	}
	o, err := newOptions(format, sampling)
	if err != nil {
		return nil, err
	}
	s := &fileSet{options: o}
	s.tables, err = work.Map(ctx, paths, func(path string) (*table, error) { return openTable(ctx, path, o) })
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(s.tables, func(t *table) bool { return t.layout != nil }) {
		return nil, fmt.Errorf("%s: %w", paths[0], ErrNoRows)
	}
	return s, nil
}

// first returns the earliest file.
func (s *fileSet) first() *table { return s.tables[s.plan.files[0].table] }

// settle feeds the rows to the sink under a plan that all of them agree with.
func (s *fileSet) settle(ctx context.Context, to sink) error {
	return work.Each(ctx, 2, func(task int) error {
		if task == 0 {
			return s.passes(ctx, to)
		}
		for _, t := range s.tables {
			if err := t.input.hash(ctx); err != nil {
				return placed(err, t.path, 0)
			}
		}
		return nil
	})
}

func (s *fileSet) passes(ctx context.Context, to sink) error {
	s.plan, s.verdict = s.decide()
	for range maxPasses {
		to.start(s.plan.channels)
		if err := s.feed(ctx, to); err != nil {
			return err
		}
		used := s.plan
		if s.plan, s.verdict = s.decide(); s.plan.equal(used) {
			return s.refusal()
		}
	}
	return fault(s.tables[0].path, 0, "reads differently each time; is it being rewritten?")
}

func (s *fileSet) feed(ctx context.Context, to sink) error {
	c := s.cursor()
	defer c.close()
	c.finished = func(p *pass) { p.table.tally = p.tally }
	for {
		p, err := c.next(ctx)
		if p == nil {
			s.repeats = c.clocks.finish(len(s.options.Where) > 0)
			return err
		}
		if err := to.add(p); err != nil {
			return err
		}
	}
}

// cursor goes through the rows of all files, in the plan's sequence.
type cursor struct {
	set      *fileSet
	plan     *plan
	clocks   *clocks
	opened   int
	current  *pass
	finished func(*pass)
}

func (s *fileSet) cursor() *cursor {
	return &cursor{set: s, plan: s.plan, clocks: newClocks(), finished: func(*pass) {}}
}

// next returns the pass at its next row, or nil after the last.
func (c *cursor) next(ctx context.Context) (*pass, error) {
	for {
		if c.current != nil {
			if more, err := c.current.next(ctx); err != nil {
				return nil, err
			} else if more {
				return c.current, nil
			}
			c.finished(c.current)
			c.close()
		}
		if c.opened == len(c.plan.files) {
			return nil, nil
		}
		part := c.plan.files[c.opened]
		t := c.set.tables[part.table]
		rows, err := t.open(ctx)
		if err != nil {
			return nil, placed(err, t.path, 0)
		}
		c.current = newPass(t, rows, c.plan, part, c.clocks)
		c.opened++
	}
}

func (c *cursor) close() {
	if c.current != nil {
		_ = c.current.source.Close() // it was only read
		c.current = nil
	}
}
