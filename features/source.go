package features

import (
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// Source gives one logger's rows in time order. Time and Row are valid after
// Next has returned true, and until it is called again.
type Source interface {
	Channels() []datasets.Channel
	Next() bool
	Time() time.Time
	Row() []float64
	Err() error
}

// input is a source that stands at a row.
type input struct {
	Source
	feed *Feed
	at   timeline.Instant
}

// open binds the sources, and returns those that have a signal and a first row.
func (s *Stream) open(sources []Source) ([]*input, error) {
	channels := make([][]datasets.Channel, len(sources))
	for n, source := range sources {
		if source != nil {
			channels[n] = source.Channels()
		}
	}
	origins, names := s.plan.locate(channels)
	var inputs []*input
	for n, source := range sources {
		if !slices.Contains(origins, n) {
			continue
		}
		feed, err := s.bind(channels[n], func(i int) string {
			if origins[i] != n {
				return ""
			}
			return names[i]
		})
		if err != nil {
			return nil, err
		}
		in := &input{Source: source, feed: feed, at: timeline.Never}
		if more, err := in.advance(); err != nil {
			return nil, err
		} else if more {
			inputs = append(inputs, in)
		}
	}
	return inputs, nil
}

// locate returns, by signal, the logger that has it, or -1, and its name there.
func (p *Plan) locate(loggers [][]datasets.Channel) (origins []int, names []string) {
	origins, names = slices.Repeat([]int{-1}, len(p.Signals)), make([]string, len(p.Signals))
	type column struct {
		logger int
		name   string
	}
	taken := map[column]bool{}
	for i, signal := range p.Signals {
		if n := signal.Logger; n < len(loggers) {
			if names[i] = p.nameInLogger(loggers[n], i, n); names[i] != "" {
				origins[i], taken[column{n, names[i]}] = n, true
			}
		}
	}
	for i := range p.Signals {
		for n := 0; n < len(loggers) && origins[i] < 0; n++ {
			if name := p.nameAmong(loggers[n], i); name != "" && !taken[column{n, name}] {
				origins[i], names[i] = n, name
			}
		}
	}
	return origins, names
}

func (in *input) advance() (more bool, err error) {
	if !in.Next() {
		return false, in.Err()
	}
	previous := in.at
	if in.at, err = timeline.Of(in.Time()); err == nil && in.at < previous {
		err = fmt.Errorf("the row at %s follows one at %s; sort the rows by time",
			in.Time().Format(time.RFC3339), previous.In(in.Time().Location()).Format(time.RFC3339))
	}
	if err != nil {
		return false, fmt.Errorf("channel %q: %w", in.feed.stream.plan.Signals[in.feed.signals[0]].Name, err)
	}
	return true, nil
}

func earliestInput(inputs []*input) int {
	first := 0
	for n, in := range inputs {
		if in.at < inputs[first].at {
			first = n
		}
	}
	return first
}

type memorySource struct {
	*datasets.Readings
	at int
}

func (m *memorySource) Channels() []datasets.Channel { return m.Readings.Channels }
func (m *memorySource) Next() bool                   { m.at++; return m.at < len(m.Times) }
func (m *memorySource) Time() time.Time              { return m.Times[m.at] }
func (m *memorySource) Row() []float64               { return m.Rows[m.at] }
func (m *memorySource) Err() error                   { return nil }
