package predict

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/datasets/tables"
	"github.com/softsensor/softsensor/internal/loggers"
	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// Lab is the lab sheets whose results correct the estimates. Fields that are set override the model's.
type Lab struct {
	Files      []string
	Column     string
	Composite  *time.Duration
	Turnaround *time.Duration
}

// settings returns how to read the sheets. A job without a lab has left only its zone and its target's name.
func (l Lab) settings(model *sensor.Model) sensor.Lab {
	settings := sensor.Lab{Turnaround: datasets.Duration(24 * time.Hour)}
	if model.Lab != nil {
		settings = *model.Lab
	}
	settings.Format.Timezone = cmp.Or(settings.Format.Timezone, model.Plan.Timezone)
	settings.Column = cmp.Or(l.Column, settings.Column, model.Target.Name)
	if l.Composite != nil {
		settings.Sampling.Composite = datasets.Duration(*l.Composite)
		settings.Sampling.Stamp = cmp.Or(settings.Sampling.Stamp, "end")
	}
	if l.Turnaround != nil {
		settings.Turnaround = datasets.Duration(*l.Turnaround)
	}
	return settings
}

func readLab(ctx context.Context, model *sensor.Model, in Input) ([]sensor.LabResult, error) {
	if len(in.Lab.Files) == 0 {
		return nil, nil
	}
	if model.Tiers[0].Feedback.Noise == 0 {
		return nil, sensor.ErrNoFeedback
	}
	settings := in.Lab.settings(model)
	sheet, summary, err := tables.ReadLab(ctx, in.Lab.Files, settings.Format, settings.Sampling)
	if err != nil {
		// The flags for formats are for the loggers, so the cause is not passed on as a fault that one could mend.
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s (lab sheets are read as the model's job read its own)", err.Error()))
	}
	for _, warning := range summary.Warnings {
		in.Warn(warning)
	}
	column := sheet.Index(settings.Column)
	if column < 0 {
		known := loggers.Describe(sheet.Columns)
		return nil, fmt.Errorf("%s: there is no column %q with results; %s. Name it with --lab-column", in.Lab.Files[0], settings.Column, names.Suggest(settings.Column, known))
	}
	scale, offset, err := units.Convert(sheet.Columns[column].Unit, model.Target.Unit)
	if err != nil {
		return nil, fmt.Errorf("%s: column %q: %w", in.Lab.Files[0], settings.Column, err)
	}

	var results []sensor.LabResult
	censored := 0
	for _, sample := range sheet.Samples {
		switch result := sample.Results[column]; {
		case result.Censor != datasets.Measured:
			censored++
		case !math.IsNaN(result.Value):
			known := sample.Reported
			if known.IsZero() {
				known = sample.End.Add(settings.Turnaround.Std())
			}
			results = append(results, sensor.LabResult{Period: sample.Period, Value: result.Value*scale + offset, Known: known})
		}
	}
	if censored > 0 {
		in.warnf("%s: results of %s left out, because they lie beyond a limit of the lab: %d", in.Lab.Files[0], settings.Column, censored)
	}
	return results, nil
}
