package pipeline

import (
	"context"
	"path"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/version"
	"github.com/softsensor/softsensor/models/sensor"
)

// export says where the model came from and how well it did, and seals it.
func (s *study) export(_ context.Context, o *outcome) error {
	chosen, samples := o.target.Chosen(), s.Samples
	if !s.job.Train.Refit {
		samples = samples[:s.FirstTest]
	}
	o.model.Origin = sensor.Origin{
		Version: version.String(), Inputs: chosen.Inputs, Method: chosen.Method, Refitted: s.job.Train.Refit, Simulated: s.job.Simulated,
		Period: datasets.Period{Start: samples[0].Start, End: samples[len(samples)-1].End}, Samples: len(samples),
	}
	for _, file := range s.shared.Files {
		o.model.Origin.Files = append(o.model.Origin.Files, sensor.SourceFile{Name: path.Base(file.Path), SHA256: file.SHA256})
	}
	o.model.Accuracy = sensor.Accuracy{
		Verdict: string(o.target.Verdict.Verdict), Reason: o.target.Verdict.Reason, ValidationRMSE: nullable(chosen.Validation.RMSE.Median),
		TestRMSE: nullable(chosen.Test.RMSE), TestNMSE: nullable(chosen.Test.NMSE), TestCoverage: nullable(o.target.Trust.Coverage), TestSamples: chosen.Test.N,
	}
	return o.model.Seal(s.shared.Loggers)
}

func nullable(figure evaluation.Figure) *float64 {
	if !figure.Defined() {
		return nil
	}
	return new(float64(figure))
}
