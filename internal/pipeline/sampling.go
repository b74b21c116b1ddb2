package pipeline

import (
	"slices"
	"strings"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/hours"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/models/sensor"
	"github.com/softsensor/softsensor/reports/results"
)

const (
	leastWet      = 3 // samples
	shortCampaign = 14 * 24 * time.Hour
)

// warnAboutSampling names the steps that the samples cannot speak for.
func (s *study) warnAboutSampling() {
	if length := s.longComposite(); length > 0 {
		s.Warn(results.WarnLongComposites, true, "%s was learnt and tested on composites of %v. Their error says little about the estimates of single steps, which may be much further off.", s.Name, length)
	}
	if gaps := s.unsampledHours(); gaps != "" {
		s.Warn(results.WarnUnsampledHours, true, "Almost no training sample of %s is from %s. The errors and the interval say nothing about those hours, in which the estimates may be much further off; take samples then.", s.Name, gaps)
	}
	timeless := (&results.Run{Files: s.shared.Files}).Timeless()
	if span := s.Samples[len(s.Samples)-1].End.Sub(s.Samples[0].Start); span < shortCampaign && !timeless {
		s.Warn(results.WarnShortCampaign, true, "The samples of %s span less than two weeks. A slow input, such as the temperature, can then fit by chance and mislead later on; keep checking the model against the lab.", s.Name)
	}
}

func (s *study) wetSamples(rows []int) int {
	return len(lists.Only(rows, func(row int) bool { return s.Table.Samples[row].Wet }))
}

// warnOfDryOnly is serious where the campaign has shown that it does rain here.
func (s *study) warnOfDryOnly(model *sensor.Model) {
	if model.DryOnly {
		s.Warn(results.WarnDryOnly, len(s.shared.survey.Data.Rain) > 0, "Fewer than %d samples that the model of %s learnt from were taken in rain, so it says out_of_domain in wet weather; take samples then.", leastWet, s.Name)
	}
}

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
