package onnx

import (
	"fmt"

	"github.com/softsensor/softsensor/internal/hours"
	"github.com/softsensor/softsensor/models"
	"github.com/softsensor/softsensor/models/sensor"
)

// blend follows sensor.Predictor. The probabilities are empty unless the blend is one classifier.
func (f *frame) blend(b sensor.Blend) (estimate, probabilities value, err error) {
	var sum value
	for i := range b.Members {
		if estimate, probabilities, err = f.member(&b.Members[i]); err != nil {
			return "", "", fmt.Errorf("method %s: %w", b.Members[i].Method, err)
		}
		if i > 0 {
			estimate, probabilities = f.add(sum, estimate), ""
		}
		sum = estimate
	}
	estimate = f.over(sum, float64(len(b.Members)))
	return f.floor(b, f.onlyIf(f.finite(estimate), estimate)), probabilities, nil
}

func (g *graph) floor(b sensor.Blend, x value) value {
	if b.NonNegative {
		return g.atLeast(x, 0)
	}
	return x
}

// member makes the estimate NaN itself where the row is incomplete, since trees and votes swallow NaN.
func (f *frame) member(m *sensor.Member) (estimate, probabilities value, err error) {
	x, err := f.encode(&m.Inputs)
	if err != nil {
		return "", "", err
	}
	if _, classifies := m.Model.(models.Classifier); classifies {
		scores, probabilities, err := f.classify(x, m.Model)
		estimate = f.op("Gather", f.constant(doubleTensor(m.ClassValues, len(m.ClassValues))), f.argMax(scores))
		return f.onlyIf(f.and(f.finite(x), f.finite(probabilities)), estimate), probabilities, err
	}
	estimate, err = f.regress(x, m.Model)
	if m.Log != nil {
		estimate = f.sub(f.op("Exp", f.atMost(estimate, m.Log.Max)), f.row(m.Log.Shift))
	}
	return f.onlyIf(f.finite(x), estimate), "", err
}

// encode follows sensor.Encoder.
func (f *frame) encode(in *sensor.Inputs) (value, error) {
	parts, err := f.gather(in.Scalars)
	if err != nil {
		return "", err
	}
	if in.TimeOfDay != nil {
		scores, err := f.timeOfDay(in.TimeOfDay, in.Centre[len(in.Scalars):])
		if err != nil {
			return "", err
		}
		parts = append(parts, scores)
	}
	for _, spectrum := range in.Spectra {
		x, err := f.transform(f.signal(spectrum.Name), spectrum.Transform)
		if err != nil {
			return "", err
		}
		if len(spectrum.Keep) > 0 {
			x = f.pick(x, spectrum.Keep...)
		}
		if len(spectrum.Weights) > 0 {
			x = f.dot(x, spectrum.Weights...)
		}
		parts = append(parts, x)
	}
	return f.standardise(f.join(parts), in.Centre, in.Scale), nil
}

// timeOfDay follows sensor.TimeOfDay. In unsampled hours the scores are their centres, and still NaN where a harmonic is.
func (f *frame) timeOfDay(t *sensor.TimeOfDay, centres []float64) (value, error) {
	parts, err := f.gather(t.Harmonics)
	if err != nil {
		return "", err
	}
	harmonics := f.join(parts)
	scores := f.roundClock(f.dot(harmonics, t.Weights...))
	for _, gap := range t.Unsampled {
		normal, distance := (hours.Span{From: gap.From.Std(), To: gap.To.Std()}).Chord()
		sampled := f.upTo(f.dot(f.pick(harmonics, 0, 1), normal[:]), distance)
		scores, f.sampled = f.op("Where", sampled, scores, f.row(centres[:len(t.Weights)]...)), append(f.sampled, sampled)
	}
	return f.onlyIf(f.finite(harmonics), scores), nil
}

func (g *graph) standardise(x value, centre, scale []float64) value {
	return g.over(g.sub(x, g.row(centre...)), scale...)
}
