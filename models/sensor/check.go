package sensor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

const (
	sealedChecks = 3
	checkSteps   = 3             // so that the history columns move
	checkSpacing = 7 * time.Hour // so that the times of day differ
	maxChecks    = 16            // and as many steps in each
	// Processors differ in the last digits, by how they fuse and order operations.
	checkTolerance = 1e-6
)

// check is a few steps of readings, with what the model made of the last.
type check struct {
	Steps     []checkStep `json:"steps"`
	Estimates []*float64  `json:"estimates"` // by tier, and then the profile's; nil where there is none
}

// checkStep holds the readings of one step.
type checkStep struct {
	Time     time.Time   `json:"time"`
	Readings [][]float64 `json:"readings"` // by signal; empty where it is missing
}

var errEnough = errors.New("enough checks")

// Seal finishes a model: it takes a few check readings from the loggers that it
// was trained on, and stores their estimates. Read replays them, which shows
// that another machine or a later version computes the same.
func (m *Model) Seal(loggers []*datasets.Readings) error {
	m.Format = Format
	s, err := New(m)
	if err != nil {
		return err
	}
	var checks []check
	var run []checkStep
	var from time.Time
	err = features.Replay(context.Background(), s.stream, loggers, func(frame *features.Frame) error {
		if frame.Time.Before(from) || math.IsNaN(s.tiers[0].output(frame)) {
			run = nil
			return nil
		}
		if len(run) == 0 {
			checks = append(checks, check{})
		}
		run = append(run, m.stepOf(frame))
		checks[len(checks)-1].Steps = run
		if len(run) == 1 && len(checks) > sealedChecks {
			checks = checks[:sealedChecks]
			return errEnough
		}
		if len(run) == checkSteps {
			run, from = nil, frame.Time.Add(checkSpacing)
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	for i := range checks {
		if checks[i].Estimates, err = s.runCheck(checks[i].Steps); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(checks, check.answered) {
		return errors.New("the model gives no estimate for any of the readings that it should be checked with")
	}
	m.checks = checks
	return nil
}

func (c check) answered() bool { return len(c.Estimates) > 0 && c.Estimates[0] != nil }

// stepOf takes the readings from a frame, whose first columns are the signals.
func (m *Model) stepOf(frame *features.Frame) checkStep {
	step := checkStep{Time: frame.Time.UTC(), Readings: make([][]float64, len(m.Plan.Signals))}
	values := frame.Values
	for i, signal := range m.Plan.Signals {
		width := max(1, len(signal.Wavelengths))
		if frame.Signals[i].Usable() && !slices.ContainsFunc(values[:width], math.IsNaN) {
			step.Readings[i] = slices.Clone(values[:width])
		}
		values = values[width:]
	}
	return step
}

// runCheck pushes the steps through a new stream, and returns the estimates for the last.
func (s *Sensor) runCheck(steps []checkStep) ([]*float64, error) {
	stream, err := features.NewStream(s.model.Plan)
	if err != nil {
		return nil, err
	}
	columns := s.model.Plan.Columns()
	var frame *features.Frame
	for _, step := range steps {
		if err := step.push(stream, s.model.Plan, columns); err != nil {
			return nil, err
		}
		var closed bool
		if frame, closed = stream.Next(step.Time); !closed || !frame.Time.Equal(step.Time) {
			return nil, errors.New("the times of the check readings are not consecutive steps")
		}
	}
	if frame == nil {
		return nil, errors.New("a check has no readings")
	}
	estimates := make([]*float64, len(s.tiers)+1)
	for i := range s.tiers {
		estimates[i] = nullable(s.tiers[i].output(frame))
	}
	if s.model.Profile != nil {
		estimates[len(s.tiers)] = nullable(s.model.Profile.course().AtTime(s.calendar, frame.Time, 0))
	}
	return estimates, nil
}

func (c checkStep) push(stream *features.Stream, plan *features.Plan, columns []features.Column) error {
	if len(c.Readings) != len(plan.Signals) {
		return errors.New("the check readings do not fit the signals")
	}
	for i, values := range c.Readings {
		width := max(1, len(plan.Signals[i].Wavelengths))
		if len(values) != 0 && len(values) != width {
			return fmt.Errorf("a check reading of %q has %d values, not %d", plan.Signals[i].Name, len(values), width)
		}
		for j, value := range values {
			if err := stream.Push(c.Time, columns[j].Name, value); err != nil {
				return err
			}
		}
		columns = columns[width:]
	}
	return nil
}

// replayChecks validates the model, and compares its estimates with those stored.
func (m *Model) replayChecks() error {
	s, err := New(m)
	if err != nil {
		return err
	}
	tooLong := func(c check) bool { return len(c.Steps) > maxChecks }
	if !slices.ContainsFunc(m.checks, check.answered) || len(m.checks) > maxChecks || slices.ContainsFunc(m.checks, tooLong) {
		return fmt.Errorf("%w: it has no check readings, or too many; Seal adds them", ErrInvalid)
	}
	for i, c := range m.checks {
		estimates, err := s.runCheck(c.Steps)
		if err == nil {
			err = m.compare(estimates, c.Estimates)
		}
		if err != nil {
			return fmt.Errorf("%w: check %d: %w", ErrInvalid, i+1, err)
		}
	}
	return nil
}

func (m *Model) compare(got, want []*float64) error {
	if len(got) != len(want) {
		return errors.New("its estimates do not fit the tiers")
	}
	size := 0.0 // an estimate near zero is a difference of larger numbers
	for _, c := range m.checks {
		if c.answered() {
			size = max(size, math.Abs(*c.Estimates[0]))
		}
	}
	for i := range got {
		a, b := orNaN(got[i]), orNaN(want[i])
		if math.IsNaN(a) != math.IsNaN(b) || math.Abs(a-b) > checkTolerance*max(size, math.Abs(b)) {
			return fmt.Errorf("estimate %d is %v here, but was %v where the file was written; train again with this version", i+1, a, b)
		}
	}
	return nil
}

// nullable returns nil for a value that JSON cannot hold.
func nullable(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

func orNaN(value *float64) float64 {
	if value == nil {
		return math.NaN()
	}
	return *value
}
