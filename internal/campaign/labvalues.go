package campaign

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/reports/results"
)

func (c *Campaign) takeLabColumn(t *Target, column int) {
	t.Source, t.Unit = results.LabSheet, c.lab.Columns[column].Unit
	latest := lastReported(c.lab, column)
	for _, row := range c.lab.Samples {
		switch s := c.labSample(t, row, column); {
		case !hasResult(row, column):
			t.LeaveOut(s, "the sheet has no result", 0)
		case !row.Reported.IsZero() && row.Reported.Before(latest[inUTC(row.Period)]):
			t.LeaveOut(s, "a result that was reported later corrects it", 0)
		default:
			t.Samples = append(t.Samples, s)
		}
	}
}

func hasResult(row datasets.Sample, column int) bool {
	return !math.IsNaN(row.Results[column].Value) || row.Results[column].Censor != datasets.Measured
}

func lastReported(lab *datasets.Lab, column int) map[datasets.Period]time.Time {
	latest := map[datasets.Period]time.Time{}
	for _, row := range lab.Samples {
		if period := inUTC(row.Period); hasResult(row, column) && row.Reported.After(latest[period]) {
			latest[period] = row.Reported
		}
	}
	return latest
}

func inUTC(p datasets.Period) datasets.Period {
	return datasets.Period{Start: p.Start.UTC(), End: p.End.UTC()}
}

func (c *Campaign) labSample(t *Target, row datasets.Sample, column int) Sample {
	result, zone := row.Results[column], c.Job.Zone()
	s := Sample{
		Period: datasets.Period{Start: row.Start.In(zone), End: row.End.In(zone)},
		Value:  result.Value, Known: row.Reported, Place: row.Place, Censored: result.Censor != datasets.Measured,
	}
	if s.Known.IsZero() {
		s.Known = s.End.Add(c.Job.Lab.Turnaround.Std())
	}
	if !s.Censored {
		return s
	}
	t.Censored++
	switch rule := c.Job.Lab.Censored; {
	case rule == job.CensoredDrop || math.IsNaN(s.Value):
		s.objection = "the result is " + string(result.Censor) + " the lab's limit"
	case rule == job.CensoredHalf && result.Censor == datasets.BelowLimit:
		s.Value /= 2
	}
	return s
}
