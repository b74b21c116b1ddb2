package pipeline

import (
	"slices"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/hours"
)

// longComposite returns the length of composites that are too long to speak for the model's steps, or 0.
func (s *study) longComposite() datasets.Duration {
	if length := s.Table.CompositeLength(s.training); length > evaluation.LongComposite && s.shared.Plan.Step.Std() < length/2 {
		return datasets.Duration(length)
	}
	return 0
}

// unsampledHours lists the parts of the day that have steps but no training sample, or is empty.
func (s *study) unsampledHours() string {
	sampled := make([]hours.Span, len(s.training))
	for i, row := range s.training {
		sampled[i].From = s.calendar.TimeOfDay(s.Samples[row].Start)
		sampled[i].To = sampled[i].From + s.Samples[row].Duration()
	}
	var gaps []string
	for _, gap := range hours.Unsampled(sampled) {
		if slices.ContainsFunc(s.shared.survey.Moments, func(m evaluation.Sample) bool { return gap.Contains(s.calendar.TimeOfDay(m.Start)) }) {
			gaps = append(gaps, gap.String())
		}
	}
	return strings.Join(gaps, " or from ")
}
