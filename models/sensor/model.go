package sensor

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
)

// Format is the version of the model file that this package writes.
const Format = 1

// Model is the content of a model file: everything between raw readings and an
// estimate. Store it with Write, since encoding/json leaves out its check readings.
type Model struct {
	Format   int            `json:"format"`
	Target   Target         `json:"target"`
	Origin   Origin         `json:"origin"`
	Accuracy Accuracy       `json:"accuracy"`
	Sources  []Source       `json:"sources"`          // how the job read each logger's files, indexed by Signal.Logger
	Unused   []string       `json:"unused,omitempty"` // the job's other channels, which Push passes over
	Plan     *features.Plan `json:"plan"`
	Tiers    []Tier         `json:"tiers"`             // the main model, then its fallbacks, the most accurate first
	Profile  *Profile       `json:"profile,omitempty"` // the last fallback
	Forecast *Forecaster    `json:"forecast,omitempty"`
	Lab      *Lab           `json:"lab,omitempty"` // nil where the job had no lab sheet
	// DryOnly says that almost no sample was taken in rain. Wet steps are then out of domain.
	DryOnly  bool   `json:"dry_only,omitempty"`
	Checksum string `json:"checksum"` // of the file that it was read from

	checks []check // set by Seal
}

// TierName returns who an Estimate's Tier stands for: "main", a fallback such as
// "without pH", or "profile". It is empty for NoTier.
func (m *Model) TierName(tier int) string {
	switch {
	case tier == ProfileTier:
		return "profile"
	case tier < 0 || tier >= len(m.Tiers):
		return ""
	case tier == 0:
		return "main"
	case len(m.Tiers[tier].Without) == 0:
		return fmt.Sprintf("fallback %d", tier)
	}
	return "without " + strings.Join(m.Tiers[tier].Without, " and ")
}

// Alias returns the name of a signal's column in its logger's files, under which
// Push and Bind take it too. It is empty where another logger of the job has a
// column of that name, so that one probe never stands in for another.
func (m *Model) Alias(signal features.Signal) string {
	for n, source := range m.Sources {
		if n != signal.Logger && slices.Contains(source.Channels, signal.Column) {
			return ""
		}
	}
	for _, other := range m.Plan.Signals {
		if other.Logger != signal.Logger && other.Column == signal.Column {
			return ""
		}
	}
	return signal.Column
}

// Tier is the main model or one of its fallbacks.
type Tier struct {
	Without []string `json:"without,omitempty"` // the probes that a fallback does without
	Blend
	Interval Interval `json:"interval"`
	Domain   *Domain  `json:"domain,omitempty"` // nil: no reading is out of domain
	Feedback Feedback `json:"feedback"`
}

// Target describes what the model estimates.
type Target struct {
	Name    string  `json:"name"`
	Unit    string  `json:"unit,omitempty"`
	Classes Classes `json:"classes"`
}

// Classes are the rising edges between classes. A class includes its lower edge.
type Classes []float64

// Count returns the number of classes.
func (c Classes) Count() int { return len(c) + 1 }

// Of returns the class of a value, from 0.
func (c Classes) Of(value float64) int {
	return sort.Search(len(c), func(i int) bool { return c[i] > value })
}

// Origin says where a model came from.
type Origin struct {
	Version   string          `json:"version"` // of softsensor
	Inputs    string          `json:"inputs"`  // the name of the input set
	Method    string          `json:"method"`
	Period    datasets.Period `json:"period"` // of the samples that it was fitted on
	Samples   int             `json:"samples"`
	Refitted  bool            `json:"refitted"` // on all samples, after the test period was scored
	Simulated bool            `json:"simulated"`
	Files     []SourceFile    `json:"files"`
}

// SourceFile is a file that a model was trained from.
type SourceFile struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Accuracy says how well the model did before any refit. A figure that is undefined is nil.
type Accuracy struct {
	Verdict        string   `json:"verdict"`
	Reason         string   `json:"reason,omitempty"` // for the verdict, in whole sentences
	ValidationRMSE *float64 `json:"validation_rmse"`
	TestRMSE       *float64 `json:"test_rmse"`
	TestNMSE       *float64 `json:"test_nmse"`
	TestCoverage   *float64 `json:"test_coverage"` // the share of test samples inside the interval
	TestSamples    int      `json:"test_samples"`
}

// Source is how a job read the files of one logger.
type Source struct {
	Format   datasets.Format `json:"format"`
	Channels []string        `json:"channels"` // the scalar channels and spectra that the files held
}

// Lab is how a job read its lab sheet, and matched the samples with the readings.
type Lab struct {
	Format     datasets.Format   `json:"format"`
	Sampling   datasets.Sampling `json:"sampling"`
	Column     string            `json:"column"`              // that holds the target
	Turnaround datasets.Duration `json:"turnaround"`          // from a sample's end until its result is known, where the sheet does not say
	ByFlow     bool              `json:"by_flow,omitempty"`   // composites are proportional to the flow
	Tolerance  datasets.Duration `json:"tolerance,omitempty"` // how far from a grab sample its estimate may lie; at least one step
}
