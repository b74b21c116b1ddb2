package tables

import (
	"context"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// Scanner yields the readings that Read returns, one at a time.
type Scanner struct {
	channels []datasets.Channel
	summary  *Summary
	advance  func() (bool, error)
	stop     func()
	time     time.Time
	row      []float64
	err      error
}

// Scan checks the files in a first pass, so that any refusal comes before the first
// row. Where they are in time order, memory does not grow with their length.
// Otherwise it reads them all. The context also governs the calls of Next.
func Scan(ctx context.Context, paths []string, format datasets.Format) (*Scanner, error) {
	set, err := openSet(ctx, paths, format, nil)
	if err != nil {
		return nil, err
	}
	var check orderCheck
	if err := set.settle(ctx, &check); err != nil {
		return nil, err
	}
	s := &Scanner{channels: set.plan.channels, stop: func() {}}
	if !check.unordered {
		s.summary = set.summary(check.merges)
		s.stream(ctx, set.cursor())
		return s, nil
	}
	readings, summary, err := set.readAll(ctx)
	if err != nil {
		return nil, err
	}
	s.summary = summary
	s.replay(ctx, readings)
	return s, nil
}

// stream reads one row ahead, to see whether the next has the same stamp.
func (s *Scanner) stream(ctx context.Context, rows *cursor) {
	s.row, s.stop = make([]float64, len(s.channels)), rows.close
	ahead, err := rows.next(ctx)
	var counts merges
	s.advance = func() (bool, error) {
		if ahead == nil {
			return false, err
		}
		if ahead.time.Before(s.time) {
			return false, fault(ahead.table.path, ahead.row.Line, "the file has changed while it was read")
		}
		s.time = ahead.time
		copy(s.row, ahead.values)
		for {
			if ahead, err = rows.next(ctx); ahead == nil || !ahead.time.Equal(s.time) {
				return true, nil
			}
			counts.merge(s.row, ahead)
		}
	}
}

func (s *Scanner) replay(ctx context.Context, readings *datasets.Readings) {
	next := 0
	s.advance = func() (bool, error) {
		if next == len(readings.Times) || ctx.Err() != nil {
			return false, ctx.Err()
		}
		s.time, s.row = readings.Times[next], readings.Rows[next]
		next++
		return true, nil
	}
}

// Channels describes the values of each row.
func (s *Scanner) Channels() []datasets.Channel { return s.channels }

// Next moves to the next reading. It returns false after the last, or on an error.
func (s *Scanner) Next() bool {
	if s.advance == nil {
		return false
	}
	more, err := s.advance()
	if !more {
		s.err = err
		_ = s.Close()
	}
	return more
}

// Time returns the time of the current reading, in the format's zone.
func (s *Scanner) Time() time.Time { return s.time }

// Row returns the values of the current reading. They are valid until the next call of Next.
func (s *Scanner) Row() []float64 { return s.row }

// Err returns the error that stopped Next, if any.
func (s *Scanner) Err() error { return s.err }

// Summary describes the files. It is complete before the first call of Next.
func (s *Scanner) Summary() *Summary { return s.summary }

// Close releases the file that is being read. It may be called more than once.
func (s *Scanner) Close() error {
	s.stop()
	s.advance = nil
	return nil
}

// orderCheck is the sink that keeps only the latest row.
type orderCheck struct {
	merges
	time      time.Time
	row       []float64
	unordered bool
}

func (c *orderCheck) start(channels []datasets.Channel) {
	*c = orderCheck{row: make([]float64, len(channels))}
}

func (c *orderCheck) add(p *pass) error {
	if p.time.Equal(c.time) {
		c.merge(c.row, p)
		return nil
	}
	c.unordered = c.unordered || p.time.Before(c.time)
	c.time = p.time
	c.readings++
	copy(c.row, p.values)
	return nil
}
