package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Write writes the run as JSON. Its lists of warnings are never null, so that a script can always loop over them.
func (r *Run) Write(w io.Writer) error {
	run := *r
	run.Warnings, run.Targets = append([]Warning{}, r.Warnings...), slices.Clone(r.Targets)
	for i, target := range run.Targets {
		run.Targets[i].Warnings = append([]Warning{}, target.Warnings...)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(run)
}

// Read reads what Write wrote, in this version or an earlier one.
func Read(r io.Reader) (*Run, error) {
	var run Run
	err := json.NewDecoder(r).Decode(&run)
	switch {
	case run.Format > Format:
		return nil, fmt.Errorf("it has format %d, and this version reads up to %d; use a newer softsensor", run.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("it is cut off or damaged: %w", err)
	case run.Format < 1 || len(run.Targets) == 0:
		return nil, errors.New("it does not hold the results of a run")
	}
	for i := range run.Targets {
		if run.Targets[i].Chosen() == nil {
			return nil, fmt.Errorf("it is damaged: target %q has no chosen candidate", run.Targets[i].Name)
		}
	}
	return &run, nil
}
