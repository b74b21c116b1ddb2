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
// check is off where its limit is zero. Levels are in the signal's unit; that of a
// spectrum is the mean of the means of its four quarters.
type Checks struct {
	// A reading further than Threshold·max(MAD, Noise) from the median of the
	// Window that ends with it is a spike. A spectrum has a Noise for each quarter.
	Window    datasets.Duration `json:"window,omitempty"`
	Threshold float64           `json:"threshold,omitempty"`
	Noise     []float64         `json:"noise,omitempty"`

	// A probe is stuck once one value has lasted that long, or once its level has
	// stayed within CalmBand for that long.
	StuckAfter datasets.Duration `json:"stuck_after,omitempty"`
	CalmAfter  datasets.Duration `json:"calm_after,omitempty"`
	CalmBand   float64           `json:"calm_band,omitempty"`

	// It is saturated once one value from Ceiling up has lasted that long.
	SaturatedAfter datasets.Duration `json:"saturated_after,omitempty"`
	Ceiling        float64           `json:"ceiling,omitempty"`

	OutageBelow  float64 `json:"outage_below,omitempty"`  // a sudden fall from above this to 0, or nearly, is an outage
	MaxMagnitude float64 `json:"max_magnitude,omitempty"` // a level further from 0 is out of range
	MinJump      float64 `json:"min_jump,omitempty"`      // a sudden, lasting shift of this size is reported

	// A level outside this range is kept, but unusual, and so is a spectrum of another Shape.
	UsualMin float64 `json:"usual_min,omitempty"`
	UsualMax float64 `json:"usual_max,omitempty"`
	Shape    *Shape  `json:"shape,omitempty"`

	PatchHoles bool `json:"patch_holes,omitempty"` // small holes in a spectrum are interpolated
}

// excess returns how far a level lies above the usual range or, as a negative number, below it.
func (c *Checks) excess(level float64) float64 {
	if c.UsualMin == c.UsualMax {
		return 0
	}
	return level - min(max(level, c.UsualMin), c.UsualMax)
}

func (c *Checks) validate(width int) error {
	for _, d := range []datasets.Duration{c.Window, c.StuckAfter, c.CalmAfter, c.SaturatedAfter} {
		if d < 0 || d.Std() > timeline.MaxDuration {
			return fmt.Errorf("a check lasts %s, which is not between zero and a year", d)
		}
	}
	if c.Window > 0 && (len(c.Noise) != detect.LevelCount(width) || !(c.Threshold > 0)) {
		return errors.New("its filter lacks the noise or the threshold")
	}
	bad := func(v float64) bool { return !isNumber(v) || v < 0 }
	if slices.ContainsFunc(c.Noise, bad) || slices.ContainsFunc([]float64{c.Threshold, c.CalmBand, c.OutageBelow, c.MaxMagnitude, c.MinJump}, bad) || !isNumber(c.Ceiling) {
		return errors.New("a limit of its checks is negative or no number")
	}
	if !isNumber(c.UsualMin) || !isNumber(c.UsualMax) || c.UsualMin > c.UsualMax {
		return errors.New("its usual range is not two rising numbers")
	}
	if c.Shape != nil {
		return c.Shape.validate(width)
	}
	return nil
}
