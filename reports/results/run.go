// Package results holds every figure of a run, as results.json stores it. A
// figure that is undefined is NaN here and null there.
package results

import (
	"encoding/json"
	"slices"

	"github.com/softsensor/softsensor/datasets"
)

// Format is the version of results.json, and of the run folder, that this package writes.
const Format = 1

// Run is the outcome of a training job. It holds no time of day and no path of
// the machine, so the same job and files give the same bytes.
type Run struct {
	Format    int       `json:"format"`
	Version   string    `json:"version"` // of softsensor
	Name      string    `json:"name"`    // of the campaign
	Simulated bool      `json:"simulated"`
	Timezone  string    `json:"timezone"`
	Warnings  []Warning `json:"warnings"` // those that concern all targets
	Targets   []Target  `json:"targets"`
	Data      Data      `json:"data"`
	Files     []File    `json:"files"`
	JobFile   string    `json:"job_file"` // its name
	JobText   string    `json:"job_text"` // as it was written
	// Job is the job with its defaults filled in, by the keys of the job file.
	Job json.RawMessage `json:"job"`
}

// Warning is something that a reader should know.
type Warning struct {
	Kind    WarningKind `json:"kind"`
	Serious bool        `json:"serious"` // it can change the conclusion, and belongs on the first screen
	Message string      `json:"message"` // whole sentences
}

// WarningKind lets a script tell warnings apart.
type WarningKind string

// The kinds of warning.
const (
	WarnSimulated       WarningKind = "simulated"
	WarnReading         WarningKind = "reading"
	WarnChannel         WarningKind = "channel"
	WarnLeakage         WarningKind = "leakage"
	WarnClockShift      WarningKind = "clock_shift"
	WarnFewSamples      WarningKind = "few_samples"
	WarnOutsideRange    WarningKind = "outside_training_range"
	WarnLongComposites  WarningKind = "long_composites"
	WarnUnsampledHours  WarningKind = "unsampled_hours"
	WarnDryOnly         WarningKind = "dry_only"
	WarnShortCampaign   WarningKind = "short_campaign"
	WarnUnsteady        WarningKind = "unsteady"
	WarnReferenceJumps  WarningKind = "reference_jumps"
	WarnCensored        WarningKind = "censored"
	WarnSuspectValue    WarningKind = "suspect_value"
	WarnThinned         WarningKind = "thinned"
	WarnShuffled        WarningKind = "shuffled"
	WarnCoverage        WarningKind = "interval_coverage"
	WarnCandidateFailed WarningKind = "candidate_failed"
)

// File is an input file.
type File struct {
	Path   string          `json:"path"` // relative to the job file
	Role   FileRole        `json:"role"`
	SHA256 string          `json:"sha256"`
	Rows   int             `json:"rows"`
	Format datasets.Format `json:"format"` // how it was read
}

// FileRole says what a job uses a file for.
type FileRole string

// The roles of a file.
const (
	LoggerFile  FileRole = "logger"
	LabFile     FileRole = "lab"
	LogbookFile FileRole = "logbook"
)

// Target returns the target with that name, or nil.
func (r *Run) Target(name string) *Target {
	if i := slices.IndexFunc(r.Targets, func(t Target) bool { return t.Name == name }); i >= 0 {
		return &r.Targets[i]
	}
	return nil
}

// Timeless reports whether the run is of a table without times. Its dates are then made up: a day for each row.
func (r *Run) Timeless() bool {
	return slices.ContainsFunc(r.Files, func(f File) bool { return f.Format.TimeLayout == "none" })
}
