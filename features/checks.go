package features

import (
	"errors"
	"fmt"
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/detect"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// Checks holds a signal's limits for the local filter and the fault checks. A
// check is off where its limit is zero.
type Checks struct {
	Window    datasets.Duration `json:"window,omitempty"`    // of the local filter
	Threshold float64           `json:"threshold,omitempty"` // φ
	Noise     []float64         `json:"noise,omitempty"`     // floor of the MAD; a spectrum has one for each quarter
	Stuck     datasets.Duration `json:"stuck,omitempty"`     // one value for longer is stuck
	Calm      datasets.Duration `json:"calm,omitempty"`      // and so is a level that stays within Flicker for longer
	Flicker   float64           `json:"flicker,omitempty"`
	Saturated datasets.Duration `json:"saturated,omitempty"` // one value from Ceiling up for longer is saturated
	Ceiling   float64           `json:"ceiling,omitempty"`
	Zero      float64           `json:"zero,omitempty"` // a sudden fall from above this to 0, or nearly, is an outage
	Wild      float64           `json:"wild,omitempty"` // a level of a greater magnitude is out of range
	Low       float64           `json:"low,omitempty"`  // a level outside Low to High is kept, but unusual
	High      float64           `json:"high,omitempty"`
	Shape     *Shape            `json:"shape,omitempty"` // so is a spectrum of another shape
	Jump      float64           `json:"jump,omitempty"`  // a sudden, lasting shift of this size is reported
	Patch     bool              `json:"patch,omitempty"` // small holes in a spectrum are interpolated
}

// excess returns how far a level lies above High or, as a negative number, below Low.
func (c *Checks) excess(level float64) float64 {
	if c.Low == c.High {
		return 0
	}
	return level - min(max(level, c.Low), c.High)
}

func (c *Checks) validate(width int) error {
	for _, d := range []datasets.Duration{c.Window, c.Stuck, c.Calm, c.Saturated} {
		if d < 0 || d.Std() > timeline.MaxDuration {
			return fmt.Errorf("a check lasts %s, which is not between zero and a year", d)
		}
	}
	if c.Window > 0 && (len(c.Noise) != detect.LevelCount(width) || !(c.Threshold > 0)) {
		return errors.New("its filter lacks the noise or the threshold")
	}
	bad := func(v float64) bool { return !isNumber(v) || v < 0 }
	if slices.ContainsFunc(c.Noise, bad) || slices.ContainsFunc([]float64{c.Threshold, c.Flicker, c.Zero, c.Wild, c.Jump}, bad) || !isNumber(c.Ceiling) {
		return errors.New("a limit of its checks is negative or no number")
	}
	if !isNumber(c.Low) || !isNumber(c.High) || c.Low > c.High {
		return errors.New("its usual range is not two rising numbers")
	}
	if c.Shape != nil {
		return c.Shape.validate(width)
	}
	return nil
}
