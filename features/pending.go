package features

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/align"
)

// The signatures in this file have no implementation yet.
var errPending = errors.New("features: not implemented yet")

// FitPlan learns a plan from the readings before until; the zero time means all.
func FitPlan(loggers []*datasets.Readings, s Settings, until time.Time) (*Plan, []Note, error) {
	return nil, nil, errPending
}

// Validate checks a plan from a file.
func (p *Plan) Validate() error { return errPending }

// Averaging returns the options with which an averager takes whole frames. Set Tolerance yourself.
func (p *Plan) Averaging() align.Options { return align.Options{} }

// AveragingOf returns the options for values, such as estimates, computed from the given columns (nil: all).
func (p *Plan) AveragingOf(columns []int) align.Options { return align.Options{} }

// Stream turns readings into frames.
type Stream struct{}

// NewStream validates the plan and starts a stream.
func NewStream(plan *Plan) (*Stream, error) { return nil, errPending }

// ErrUnknownChannel is wrapped by Push for a name that the plan does not use.
var ErrUnknownChannel = errors.New("unknown channel")

// Push queues one reading, by signal name, column name or wavelength name.
func (s *Stream) Push(t time.Time, name string, value float64) error { return errPending }

// Bind finds the plan's signals among the channels. Absent signals are no error.
func (s *Stream) Bind(channels []datasets.Channel) (*Feed, error) { return nil, errPending }

// BindLogger is Bind for the signals of one logger.
func (s *Stream) BindLogger(logger int, channels []datasets.Channel) (*Feed, error) {
	return nil, errPending
}

// Next closes the next step at or before until. The next call overwrites the frame.
func (s *Stream) Next(until time.Time) (*Frame, bool) { return nil, false }

// SkipIdle jumps over a long silence before until; call it before each Next.
func (s *Stream) SkipIdle(until time.Time) bool { return false }

// Closed returns the time of the last frame, or the zero time.
func (s *Stream) Closed() time.Time { return time.Time{} }

// Counts returns the counts by signal.
func (s *Stream) Counts() []Counts { return nil }

// OnEvent sets the function that hears of each fault when it ends.
func (s *Stream) OnEvent(report func(Event)) {}

// FlushEvents reports the faults that still last. Replay calls it.
func (s *Stream) FlushEvents() {}

// State returns a snapshot.
func (s *Stream) State() (json.RawMessage, error) { return nil, errPending }

// Restore takes up a snapshot of a stream with the same plan.
func (s *Stream) Restore(state []byte) error { return errPending }

// Feed pushes whole rows.
type Feed struct{}

// Push queues one row.
func (f *Feed) Push(t time.Time, row []float64) error { return errPending }

// Signals returns the positions of the signals that the feed supplies.
func (f *Feed) Signals() []int { return nil }

// Source gives one logger's rows in time order.
type Source interface {
	Channels() []datasets.Channel
	Next() bool
	Time() time.Time
	Row() []float64
	Err() error
}

// Replay pushes the loggers' rows in time order and calls each for every frame.
func Replay(ctx context.Context, stream *Stream, loggers []*datasets.Readings, each func(*Frame) error) error {
	return errPending
}

// ReplayFrom is Replay for sources that stream.
func ReplayFrom(ctx context.Context, stream *Stream, sources []Source, each func(*Frame) error) error {
	return errPending
}

// GlobalFilter returns copies of the loggers, filtered before until, and the replaced readings by signal.
func GlobalFilter(loggers []*datasets.Readings, plan *Plan, threshold float64, until time.Time) ([]*datasets.Readings, []int, error) {
	return nil, nil, errPending
}
