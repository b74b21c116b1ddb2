package results

import (
	"slices"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/selection"
)

// Target is the results for one estimated quantity.
type Target struct {
	Name        string    `json:"name"`
	Unit        string    `json:"unit,omitempty"`
	Classes     []float64 `json:"classes"`      // the edges
	ClassOrigin string    `json:"class_origin"` // a phrase, such as "rounded quintiles of the training values"
	Verdict     Judgement `json:"verdict"`
	Warnings    []Warning `json:"warnings"`
	Model       Model     `json:"model"`

	Samples    Samples     `json:"samples"`
	Scheme     Scheme      `json:"scheme"`
	Sets       []InputSet  `json:"input_sets"`
	Candidates []Candidate `json:"candidates"` // by input set and method, then the baselines
	Selection  *Selection  `json:"selection,omitempty"`
	Trust      Trust       `json:"trust"`
	Next       NextSteps   `json:"next"`
}

// Judgement is what the chosen model is good for, and why.
type Judgement struct {
	Verdict    evaluation.Verdict  `json:"verdict"`
	Reason     string              `json:"reason"` // whole sentences, with the figures and the thresholds
	Validation evaluation.Evidence `json:"validation"`
	Test       evaluation.Evidence `json:"test"`
	Gain       evaluation.Figure   `json:"gain"` // 1 − test RMSE / the best baseline's
}

// Model is the chosen model. Its figures are those of the chosen candidate.
type Model struct {
	File      string     `json:"file"`   // within the run folder
	Reason    string     `json:"reason"` // why it was chosen: a clause in lower case
	Probes    []string   `json:"probes"`
	Refitted  bool       `json:"refitted"`
	Fallbacks []Fallback `json:"fallbacks,omitempty"`
	Nested    *Nested    `json:"nested,omitempty"`
}

// Fallback is a model that answers when probes fail.
type Fallback struct {
	Without []string          `json:"without,omitempty"` // none for the daily profile
	Inputs  []string          `json:"inputs,omitempty"`  // likewise
	Model   string            `json:"model"`
	RMSE    evaluation.Figure `json:"rmse"` // on consecutive folds of the training period
}

// Nested compares runs that repeat the whole search with the same runs after searching once.
type Nested struct {
	Runs      int               `json:"runs"`
	TunedOnce evaluation.Figure `json:"tuned_once_rmse"`
	Nested    evaluation.Figure `json:"nested_rmse"`
	Optimism  evaluation.Figure `json:"optimism"` // Nested / TunedOnce − 1
}

// Scheme says how the candidates were validated.
type Scheme struct {
	Split    string            `json:"split"`              // "blocked", "random" or "campaign"
	Contrast string            `json:"contrast,omitempty"` // the other kind, of Candidate.Contrast
	Runs     int               `json:"runs"`
	Folds    int               `json:"folds"` // for tuning
	Blocks   int               `json:"blocks"`
	Block    datasets.Duration `json:"block"`
	Gap      datasets.Duration `json:"gap"`
	Rows     int               `json:"rows"` // that tuning and the runs used; fewer than the training samples where thinned
	// Campaigns names the campaign that each run left out.
	Campaigns []string `json:"campaigns,omitempty"`
}

// SelectedSet names the input set that backward elimination adds.
const SelectedSet = "selected"

// InputSet is one of the sets of inputs that a job tries.
type InputSet struct {
	Name     string                `json:"name"`
	Inputs   []string              `json:"inputs"`
	Probes   []string              `json:"probes"`
	Screened []evaluation.Screened `json:"screened,omitempty"`
}

// CandidateKind is the kind of a candidate.
type CandidateKind string

// The kinds of candidate.
const (
	KindRegressor  CandidateKind = "regressor"
	KindClassifier CandidateKind = "classifier"
	KindBlend      CandidateKind = "blend"
	KindBaseline   CandidateKind = "baseline"
)

// The names of the baselines. Their input set is named after their kind.
const (
	MeanBaseline      = "mean"
	ProfileBaseline   = "daily-profile"
	LastValueBaseline = "last-value"
	ReadingBaseline   = "probe-reading"
)

// Candidate is a method on an input set, or a baseline.
type Candidate struct {
	Inputs string        `json:"inputs"`
	Method string        `json:"method"`
	Kind   CandidateKind `json:"kind"`
	Chosen bool          `json:"chosen"`
	Note   string        `json:"note,omitempty"` // such as the channel of a probe's own reading

	evaluation.Tuning
	Validation evaluation.Validation `json:"validation"`
	// Contrast is the validation on five folds of the other kind of split.
	Contrast *evaluation.Validation `json:"contrast,omitempty"`
	// Behind is its validation RMSE less the chosen candidate's, run by run.
	Behind evaluation.Difference `json:"behind"`
	Test   evaluation.Score      `json:"test"`

	Importances []evaluation.Importance `json:"importances,omitempty"`
	Weights     []evaluation.Weight     `json:"weights,omitempty"`  // of PLS
	Criteria    *Criteria               `json:"criteria,omitempty"` // of MLR and PLS
}

// Criteria are advisory: both favour too large a model where residuals are correlated.
type Criteria struct {
	AIC evaluation.Figure `json:"aic"`
	BIC evaluation.Figure `json:"bic"`
}

// Name returns the name that a job's choose key takes, such as "turbidity/pls".
func (c *Candidate) Name() string { return c.Inputs + "/" + c.Method }

// Chosen returns the chosen candidate, or nil in results that have none.
func (t *Target) Chosen() *Candidate {
	if i := slices.IndexFunc(t.Candidates, func(c Candidate) bool { return c.Chosen }); i >= 0 {
		return &t.Candidates[i]
	}
	return nil
}

// Selection is the outcome of backward elimination.
type Selection struct {
	By     string `json:"by"` // "channel", "probe" or "band"
	Method string `json:"method"`
	selection.Ranking
	Bands  *selection.Ranking `json:"bands,omitempty"`  // of the spectra alone, where By is not "band"
	Offers []selection.Offer  `json:"offers,omitempty"` // sets of probes, where the job gives prices
}
