package sensor

import (
	"errors"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/internal/kalman"
)

// Series describes a quantity as a daily profile plus a deviation that fades.
type Series struct {
	Profile   Profile           `json:"profile"`
	Step      datasets.Duration `json:"step"` // of the deviation
	Deviation Deviation         `json:"deviation"`
	Spread    float64           `json:"spread"` // the half width of a forecast's interval, in standard deviations
}

// Deviation is an AR(1) process seen through noise: each step, x becomes Phi·x
// plus an error of standard deviation Process, and is measured with an error of
// standard deviation Noise.
type Deviation struct {
	Phi     float64 `json:"phi"`
	Process float64 `json:"process"`
	Noise   float64 `json:"noise"`
}

func (s *Series) course() course.Series {
	return course.Series{Profile: s.Profile.course(), Step: s.Step, Deviation: kalman.Deviation(s.Deviation)}
}

func (s *Series) validate() error {
	if d := s.Deviation; s.Step <= 0 || !nonNegative(d.Phi, d.Process, d.Noise, s.Spread) || d.Phi >= 1 {
		return errors.New("the forecast has no usable step, filter or spread")
	}
	return s.Profile.validate()
}
