package sensor

import (
	"context"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// Replay pushes the rows of the sources through the sensor in time order, and
// calls each with the estimate of every step. The sources stand in the order of
// the model's loggers. The function may call Forecast, Snapshot and AddLab, but
// must not push readings or close steps.
//
// A lab result is used only from when it is known; a model that takes none counts
// them as unmatched. Results for one period that are known at the same time are
// replicates, as the rows of a lab sheet are. One that is known later corrects them.
func Replay(ctx context.Context, s *Sensor, sources []features.Source, lab []LabResult, each func(Estimate) error) error {
	return features.ReplayFrom(ctx, s.stream, sources, s.stepper(lab, each))
}

// ReplayReadings is Replay for readings in memory.
func ReplayReadings(ctx context.Context, s *Sensor, loggers []*datasets.Readings, lab []LabResult, each func(Estimate) error) error {
	return features.Replay(ctx, s.stream, loggers, s.stepper(lab, each))
}

func (s *Sensor) stepper(lab []LabResult, each func(Estimate) error) func(*features.Frame) error {
	lab = slices.Clone(lab)
	sortByDue(lab)
	markReplicates(lab)
	return func(frame *features.Frame) error {
		for ; len(lab) > 0 && !lab[0].due().After(frame.Time); lab = lab[1:] {
			if err := s.queueResult(lab[0]); err != nil {
				return err
			}
		}
		s.step(frame)
		return each(s.latest)
	}
}

// markReplicates takes results in the order in which they are due.
func markReplicates(lab []LabResult) {
	first := 0 // of those that are due together
	for i, result := range lab {
		if !result.due().Equal(lab[first].due()) {
			first = i
		}
		lab[i].Replicate = result.Replicate || slices.ContainsFunc(lab[first:i], func(earlier LabResult) bool { return earlier.Coincides(result.Period) })
	}
}
