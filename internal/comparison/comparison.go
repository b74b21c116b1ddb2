// Package comparison holds the figures of a comparison of campaigns, as comparison.json
// stores them, and writes them as HTML, CSV and text. Package compare computes them.
package comparison

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/evaluation"
	"github.com/softsensor/softsensor/reports/results"
)

// Format is the version of comparison.json that this package writes.
const Format = 1

// Result is the outcome of comparing runs. Its parts name campaigns by Campaign.Name.
type Result struct {
	Format    int               `json:"comparison_format"`
	Version   string            `json:"version"` // of softsensor
	Campaigns []Campaign        `json:"campaigns"`
	Warnings  []results.Warning `json:"warnings"`
	Rules     []string          `json:"rules"` // from which the advice follows, in whole sentences
	Targets   []Target          `json:"targets"`
	Channels  []Channel         `json:"channels"`
}

// The kinds of warning that only a comparison has.
const (
	OverlapWarning   results.WarningKind = "overlap"
	UnitWarning      results.WarningKind = "unit"
	UnmatchedWarning results.WarningKind = "unmatched_target"
)

// Campaign is one of the runs in a comparison.
type Campaign struct {
	Name      string            `json:"name"` // made unique
	Version   string            `json:"version"`
	Simulated bool              `json:"simulated"`
	Timezone  string            `json:"timezone"`
	Periods   []datasets.Period `json:"periods"`            // in time order; several where its job pools campaigns
	Length    datasets.Duration `json:"length"`             // of all its periods together
	Timeless  bool              `json:"timeless,omitempty"` // its table has no times, so its rows count as days
	Step      datasets.Duration `json:"step"`
	Rain      evaluation.Figure `json:"rain"`                 // the share of the time; undefined without a flow
	Excluded  evaluation.Figure `json:"excluded"`             // the share of the time that the logbook excludes
	DailyFlow []Hour            `json:"daily_flow,omitempty"` // in l/s
	Warnings  []results.Warning `json:"warnings"`             // the serious ones of its run
}

// Hour is the values in two hours of the plant's clock.
type Hour struct {
	Hour   float64           `json:"hour"` // their middle
	Values evaluation.Spread `json:"values"`
}

// Target is a target in the campaigns that have it. All its figures are in its unit.
type Target struct {
	Name      string           `json:"name"`
	Unit      string           `json:"unit,omitempty"`
	Campaigns []CampaignTarget `json:"campaigns"`
	Agreement Agreement        `json:"agreement"`
	Transfers []Transfer       `json:"transfers"` // by model, then by data
}

// CampaignTarget is a target in one campaign.
type CampaignTarget struct {
	Campaign  string               `json:"campaign"`
	Source    results.SampleSource `json:"source"`
	Composite datasets.Duration    `json:"composite"`
	Values    evaluation.Spread    `json:"values"`
	Loads     evaluation.Spread    `json:"loads"` // in kg/d: each sample times the mean flow in its period
	Daily     []Hour               `json:"daily,omitempty"`
	LeftOut   int                  `json:"left_out"`
	Suspect   int                  `json:"suspect"`
	Censored  int                  `json:"censored"`

	Inputs  string             `json:"inputs"` // the chosen input set
	Method  string             `json:"method"`
	Probes  []string           `json:"probes"`
	Verdict evaluation.Verdict `json:"verdict"`
	Test    evaluation.Errors  `json:"test"`    // of its own model before any refit: the diagonal of the transfer matrix
	Methods []Standing         `json:"methods"` // the best first
	Sets    []Standing         `json:"input_sets"`
	Ranks   []InputRank        `json:"ranks,omitempty"`
}

// LeadingWithin is the share by which a leading error may exceed the lowest.
const LeadingWithin = 0.1

// Standing is the best candidate of one method or one input set, in validation.
type Standing struct {
	Name    string            `json:"name"`
	RMSE    evaluation.Figure `json:"rmse"`
	Leading bool              `json:"leading"` // it is within LeadingWithin of the best
}

// InputRank is the median rank of an input in backward elimination: 1 is the last one left.
type InputRank struct {
	Name string            `json:"name"`
	Rank evaluation.Figure `json:"rank"`
}

// Agreement says what wins in every campaign.
type Agreement struct {
	SameMethod bool     `json:"same_method"`
	SameProbes bool     `json:"same_probes"`
	Methods    []string `json:"methods"` // that lead in every campaign
	Probes     []string `json:"probes"`  // that every chosen model needs
}

// Channel is a channel in the campaigns that have it. All its figures are in its unit.
type Channel struct {
	Name      string            `json:"name"`
	Unit      string            `json:"unit,omitempty"`
	Campaigns []CampaignChannel `json:"campaigns"`
	// OtherUnits gives, by campaign, a unit that does not convert. Such a campaign's readings are a Channel of their own.
	OtherUnits map[string]string `json:"other_units,omitempty"`
}

// CampaignChannel is a channel's cleaned readings in one campaign.
type CampaignChannel struct {
	Campaign   string            `json:"campaign"`
	Name       string            `json:"name"`                 // in its job
	Wavelength float64           `json:"wavelength,omitempty"` // of a spectrum: the one that Values describes
	Values     evaluation.Spread `json:"values"`
	// Shift is the distance of its median from that of the first campaign with readings, in robust standard deviations.
	Shift        evaluation.Figure   `json:"shift"`
	Shifted      bool                `json:"shifted"`
	Availability evaluation.Figure   `json:"availability"`
	Counts       []results.Count     `json:"counts,omitempty"`
	Wavelengths  []float64           `json:"wavelengths,omitempty"`
	MeanSpectrum []evaluation.Figure `json:"mean_spectrum,omitempty"`
}

// Transfer returns the model of one campaign on the data of another, or nil.
func (t *Target) Transfer(model, data string) *Transfer {
	for i := range t.Transfers {
		if transfer := &t.Transfers[i]; transfer.Model == model && transfer.Data == data {
			return transfer
		}
	}
	return nil
}

// WriteJSON writes comparison.json.
func (r *Result) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(r)
}

// Read reads what WriteJSON wrote, in this version or an earlier one.
func Read(r io.Reader) (*Result, error) {
	var c Result
	err := json.NewDecoder(r).Decode(&c)
	switch {
	case c.Format > Format:
		return nil, fmt.Errorf("it has format %d, and this version reads up to %d; use a newer softsensor", c.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("it is cut off or damaged: %w", err)
	case c.Format < 1:
		return nil, errors.New("it does not hold a comparison")
	}
	return &c, nil
}
