package sensor

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/hours"
	"github.com/softsensor/softsensor/models"
)

// TimeOfDay is what a model takes from the clock where its samples show only part
// of the day's course: a few scores of the harmonics, and none in unsampled hours.
type TimeOfDay struct {
	Harmonics []string    `json:"harmonics"` // names of the plan's columns, from the sine and cosine of the first
	Weights   [][]float64 `json:"weights"`   // one row a score
	// Unsampled are the hours in which each score stays at its mean, and an estimate is out of domain.
	Unsampled []Hours `json:"unsampled,omitempty"`
}

// Hours is a part of the day on the plant's clock, counted from midnight. To may lie in the next day.
type Hours struct {
	From datasets.Duration `json:"from"`
	To   datasets.Duration `json:"to"`
}

func (t *TimeOfDay) validate() error {
	const mostHarmonics = 24
	if len(t.Harmonics) < 2 || len(t.Harmonics) > mostHarmonics || len(t.Weights) == 0 || len(t.Weights) > len(t.Harmonics) {
		return errors.New("the time of day has too few or too many harmonics or scores")
	}
	if slices.ContainsFunc(t.Weights, func(w []float64) bool { return len(w) != len(t.Harmonics) || !models.Finite(w...) }) {
		return errors.New("the weights of the time of day do not fit its harmonics")
	}
	if slices.ContainsFunc(t.Unsampled, func(h Hours) bool {
		return h.From < 0 || h.From.Std() >= day || h.To <= h.From || (h.To-h.From).Std() >= day
	}) {
		return errors.New("the unsampled hours are no part of a day")
	}
	return nil
}

// scores writes the scores of the harmonics, or those centres in unsampled hours, and reports which.
func (t *TimeOfDay) scores(dst, harmonics, centres []float64) (sampled bool) {
	for _, gap := range t.Unsampled {
		if normal, distance := (hours.Span{From: gap.From.Std(), To: gap.To.Std()}).Chord(); normal[0]*harmonics[0]+normal[1]*harmonics[1] > distance {
			copy(dst, centres[:len(t.Weights)])
			return false
		}
	}
	for i, weights := range t.Weights {
		dst[i] = hours.Round(floats.Dot(weights, harmonics))
	}
	return true
}
