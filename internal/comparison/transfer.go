package comparison

import (
	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/internal/lists"
	"github.com/softsensor/softsensor/reports/results"
)

// Advice is what to do with a model in another campaign.
type Advice string

// The kinds of advice. Only the first three come with figures.
const (
	Keep      Advice = "keep"
	Correct   Advice = "correct"
	Retrain   Advice = "retrain"
	CannotRun Advice = "cannot run"      // see Transfer.Obstacles
	SameData  Advice = "same data"       // the model was fitted on these samples
	TooFew    Advice = "too few samples" // with an estimate
)

// Transfer is one campaign's model on another's readings.
type Transfer struct {
	Model     string     `json:"model"`
	Data      string     `json:"data"`
	Advice    Advice     `json:"advice"`
	Reason    string     `json:"reason"`              // whole sentences
	Obstacles []Obstacle `json:"obstacles,omitempty"` // why the model cannot run
	Notes     []string   `json:"notes,omitempty"`     // what was taken for granted, in whole sentences
	Scores    *Scores    `json:"scores,omitempty"`
}

// Obstacle is a channel that a model needs, and that a campaign cannot give it.
type Obstacle struct {
	Channel string `json:"channel"` // by the model's name
	Cause   Cause  `json:"cause"`
	Brief   string `json:"brief"` // a few words, such as "turbidity is in NTU, not FNU"
}

func (t *Transfer) briefs() []string {
	return lists.Each(t.Obstacles, func(o Obstacle) string { return o.Brief })
}

// Cause says what is the matter with a channel.
type Cause string

// The causes of an obstacle.
const (
	Absent           Cause = "absent"
	NoReadings       Cause = "no_readings"
	IsTarget         Cause = "is_target"
	OtherUnit        Cause = "other_unit"
	OtherWavelengths Cause = "other_wavelengths"
)

// Scores is how a model did in another campaign.
type Scores struct {
	// Quick is fitted to the first few samples, and Full to all before the test period.
	Quick Correction `json:"quick_correction"`
	Full  Correction `json:"full_correction"`
	// These score the same samples: all after those of Quick. Full has seen those before the test period.
	AsIs        evaluation.Errors    `json:"as_is"`
	AfterQuick  evaluation.Errors    `json:"quick"`
	AfterFull   evaluation.Errors    `json:"full"`
	Unanswered  int                  `json:"unanswered"`    // samples without an estimate, which no figure includes
	OutOfDomain evaluation.Figure    `json:"out_of_domain"` // the share of the scored samples
	Test        TestPeriod           `json:"test_period"`
	Scatter     []results.Prediction `json:"scatter"` // the scored samples as they are, thinned evenly
}

// Correction turns an estimate into Slope · estimate + Offset.
type Correction struct {
	Slope      evaluation.Figure `json:"slope"`
	Offset     evaluation.Figure `json:"offset"`
	OffsetOnly bool              `json:"offset_only"` // the samples did not settle a slope
	Samples    int               `json:"samples"`
	Period     datasets.Period   `json:"period"`
}

// TestPeriod is the errors (RMSE) on the same samples of a campaign's test period.
type TestPeriod struct {
	N          int               `json:"n"`
	AsIs       evaluation.Figure `json:"as_is"`
	AfterQuick evaluation.Figure `json:"quick"`
	AfterFull  evaluation.Figure `json:"full"`
	Own        evaluation.Figure `json:"own"` // of the campaign's own model, before any refit
}
