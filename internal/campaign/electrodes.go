package campaign

import (
	"context"
	"fmt"
	"math"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/features/electrode"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/reports/results"
)

// addElectrode gives the signal's name to its compensated reading.
func (c *Campaign) addElectrode(s *signal, e job.Electrode) error {
	name := s.Name
	s.Name += ".raw"
	calibration := electrode.Calibration{Charge: e.Charge, Offset: e.Offset, Slope: e.Slope, Selectivity: e.Selectivity}
	switch units.Quantity(s.channel().Unit) {
	case units.Voltage:
		s.Unit, calibration.Millivolts = "mV", true
	case units.Concentration:
		s.Unit = "mg/l"
	}
	if err := calibration.Validate(); err != nil {
		return c.Job.Errorf(job.At("channels", name, "electrode"), "%w", err)
	}
	c.channels.electrodes = append(c.channels.electrodes, features.Electrode{Name: name, Signal: s.Name, Calibration: calibration})
	return nil
}

// calibrateElectrodes fits offset and slope to the lab samples of the training period.
func (c *Campaign) calibrateElectrodes(ctx context.Context) error {
	for i := range c.Plan.Electrodes {
		e := &c.Plan.Electrodes[i]
		described := c.Job.Channels[e.Name].Electrode
		if described.Calibrate == "" {
			if e.Calibration.Millivolts && described.Offset == 0 {
				c.warn(results.WarnChannel, true, "The electrode %q has neither offset nor calibrate, so it is taken to read 0 mV at 1 mg/l, and its values are off by an unknown factor.", e.Name)
			}
			continue
		}
		points, err := c.calibrationPoints(ctx, e, described.Calibrate)
		if err == nil {
			e.Calibration, err = electrode.Calibrate(e.Calibration, points, max(1, described.Points))
		}
		if err != nil {
			return c.Job.Errorf(job.At("channels", e.Name, "electrode", "calibrate"), "calibrating %q: %w", e.Name, err)
		}
		c.Notes = append(c.Notes, fmt.Sprintf("%q is calibrated on %d samples (%d could not be used): offset %v mV",
			e.Name, e.Calibration.Used, e.Calibration.Skipped, evaluation.Figure(e.Calibration.Offset)))
	}
	return nil
}

func (c *Campaign) calibrationPoints(ctx context.Context, e *features.Electrode, labColumn string) ([]electrode.Point, error) {
	j := c.lab.Index(labColumn)
	if j < 0 {
		return nil, fmt.Errorf("the lab sheet has no numeric column %q", labColumn)
	}
	scale, _, err := units.Convert(c.lab.Columns[j].Unit, "mg/l")
	if err != nil {
		return nil, err
	}
	var samples []Sample
	for _, row := range c.lab.Samples {
		if result := row.Results[j]; result.Censor == datasets.Measured && !math.IsNaN(result.Value) && c.inTraining(row.End) {
			samples = append(samples, Sample{Period: row.Period, Value: scale * result.Value})
		}
	}
	alignment := c.alignment(&Target{}, []*datasets.Readings{c.Loggers[c.channels.signal(e.Signal).Logger]})
	alignment.Weight = c.Job.Lab.Weight
	plan := c.Plan.Keep([]string{e.Name, alignment.Weight})
	aligner := alignment.OfFrames(plan, Periods(samples), nil)
	err = Replay(ctx, plan, c.Loggers, func(frame *features.Frame) {
		if c.inTraining(frame.Time) {
			aligner.AddFrame(frame)
		}
	})
	columns := plan.Columns()
	points := make([]electrode.Point, len(samples))
	for i, means := range aligner.Finish() {
		mean := func(name, unit string) float64 {
			j := readingColumn(columns, name)
			if j < 0 {
				return math.NaN()
			}
			scale, offset, err := units.Convert(columns[j].Unit, unit)
			if err != nil {
				return means[j] // as the plan takes a unit that it does not know
			}
			return means[j]*scale + offset
		}
		points[i] = electrode.Point{Reading: mean(e.Signal, ""), Celsius: mean(e.Temperature, "°C"), Potassium: mean(e.Potassium, "mg/l"), Lab: samples[i].Value}
	}
	return points, err
}
