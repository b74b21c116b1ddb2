package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Write writes the run as JSON.
func (r *Run) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(r)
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
