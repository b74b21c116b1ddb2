package station

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/internal/names"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models/sensor"
)

// LabResult is a lab result for one of the targets.
type LabResult struct {
	sensor.LabResult
	Target string // may be empty where there is only one
	Unit   string // empty: the target's
}

func (r LabResult) comesWith(other LabResult) bool {
	return r.Target == other.Target && r.Coincides(other.Period) && r.Known.Equal(other.Known)
}

// AddLab takes all of the results or none. Once it returns, they are on the disk, if saved is true.
// Those for one period that are known together are replicates, as the rows of a lab sheet are.
func (s *Station) AddLab(results []LabResult) (outcomes []sensor.LabOutcome, saved bool, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	before := map[*runner][]byte{}
	defer func() {
		for r, snapshot := range before {
			if r.ahead.valid = false; err != nil {
				err = errors.Join(err, r.sensor.Restore(snapshot))
			}
		}
	}()
	for i, result := range results {
		result.Replicate = result.Replicate || slices.ContainsFunc(results[:i], result.comesWith)
		outcome, err := s.addResult(result, before)
		if err != nil {
			return nil, false, fmt.Errorf("lab result %d: %w", i+1, err)
		}
		outcomes = append(outcomes, outcome)
	}
	if err := s.checkpoint(); err != nil {
		return nil, false, refuse(Unsaved, "the lab results were not taken, because they cannot be saved: %v; send them again when that is mended", err)
	}
	return outcomes, s.folder != nil, nil
}

// addResult notes in before the state of each runner that it changes.
func (s *Station) addResult(result LabResult, before map[*runner][]byte) (sensor.LabOutcome, error) {
	slot, err := s.slotFor(result)
	if err != nil {
		return "", err
	}
	converted, err := s.checkResult(result, slot.serving.model)
	if err != nil {
		return "", err
	}
	for _, r := range []*runner{slot.serving, slot.successor} {
		if r != nil && before[r] == nil {
			if before[r], err = r.sensor.Snapshot(); err != nil {
				return "", err
			}
		}
	}
	outcome, err := slot.serving.sensor.AddLab(converted)
	if err != nil {
		return "", refuse(Unusable, "%v", err)
	}
	if slot.successor != nil {
		if _, err := slot.successor.sensor.AddLab(converted); err != nil {
			s.settings.Log.Warn("the new model does not take a lab result", "target", slot.target, "error", err)
		}
	}
	return outcome, nil
}

func (s *Station) slotFor(result LabResult) (*slot, error) {
	switch {
	case result.Target != "":
		return s.find(result.Target)
	case len(s.slots) > 1:
		return nil, refuse(Unusable, "it needs a target, one of %s", names.List(s.Targets()))
	}
	return s.slots[0], nil
}

// checkResult returns the result in the target's unit.
func (s *Station) checkResult(result LabResult, model *sensor.Model) (sensor.LabResult, error) {
	converted := result.LabResult
	scale, offset, err := units.Convert(result.Unit, model.Target.Unit)
	if err != nil {
		return converted, refuse(Unusable, "%v; give it in %s", err, model.Target.Unit)
	}
	converted.Value = result.Value*scale + offset
	switch now := s.settings.Now(); {
	case converted.Value < 0 && model.Tiers[0].NonNegative:
		return converted, refuse(Unusable, "%s cannot be %v", model.Target.Name, result.Value)
	case result.End.After(now.Add(maxSkew)):
		return converted, refuse(Unusable, "its sample ends at %s, in the future: the server's clock says %s; check the date and the time zone",
			result.End.Format(time.RFC3339), instantOf(now))
	}
	return converted, nil
}
