package evaluation

// Verdict says in plain words what a soft sensor is good for.
type Verdict string

// The verdicts, from best to worst.
const (
	FitForControl Verdict = "fit for control"
	TrendOnly     Verdict = "shows the trend only"
	NoBetter      Verdict = "no better than a baseline"
)

// The thresholds of the verdicts. Each must hold in validation and in the test period.
const (
	// BaselineShare is the most that the error may be, as a share of the best baseline's, to count as better.
	BaselineShare = 0.9
	// ControlError is the most that the RMSE may be, as a share of the mean, for control.
	ControlError = 0.2
	// ControlNMSE is the most that the NMSE of composites may be for control: a
	// steady target is within 20 % of any guess, so the model must follow it too.
	ControlNMSE = 0.5
)

// Evidence is what a verdict rests on, from validation or from the test period.
type Evidence struct {
	RMSE         Figure `json:"rmse"`
	Relative     Figure `json:"relative_rmse"`
	NMSE         Figure `json:"nmse_composite"`
	Baseline     string `json:"baseline"` // the one with the lowest error
	BaselineRMSE Figure `json:"baseline_rmse"`
}

// BeatsBaseline reports whether the error is clearly below the best baseline's.
func (e Evidence) BeatsBaseline() bool { return e.RMSE <= BaselineShare*e.BaselineRMSE }

// Accurate reports whether the error is small enough for control.
func (e Evidence) Accurate() bool { return e.Relative <= ControlError && e.NMSE <= ControlNMSE }

// Judge returns the best verdict that both kinds of evidence support. Where the figures
// are in doubt, as with a reference that jumps, the sensor is not fit for control.
func Judge(validation, test Evidence, inDoubt bool) Verdict {
	switch {
	case !validation.BeatsBaseline() || !test.BeatsBaseline():
		return NoBetter
	case !validation.Accurate() || !test.Accurate() || inDoubt:
		return TrendOnly
	}
	return FitForControl
}
