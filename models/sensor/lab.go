package sensor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

const (
	maxWaiting  = 1024
	maxLabValue = 1e100 // so that its square is finite
)

// LabResult is a measured value of the target, in its unit: of a composite over
// the period, or of a grab sample where Start and End are equal.
type LabResult struct {
	datasets.Period
	Value float64   `json:"value"`
	Known time.Time `json:"known,omitzero"` // it is used only from then on; zero means at once
	// Replicate marks a further analysis of a sample, which counts beside the
	// earlier results for the same period. Any other result replaces them.
	Replicate bool `json:"replicate,omitempty"`
}

// due returns when the result can be used.
func (r LabResult) due() time.Time {
	if r.Known.After(r.End) {
		return r.Known
	}
	return r.End
}

// LabOutcome says what became of a lab result.
type LabOutcome string

// The outcomes.
const (
	LabUsed      LabOutcome = "used"      // it moves the bias
	LabCorrected LabOutcome = "corrected" // the same, in place of the earlier results for its period
	LabDoubted   LabOutcome = "doubted"   // it is far off, and counts only if the next results agree
	LabWaiting   LabOutcome = "waiting"   // the steps have not reached its end, or the time that it is known from
	LabRepeated  LabOutcome = "repeated"  // its value already stands for its period
	LabUnmatched LabOutcome = "unmatched" // the sensor has no estimates for its period
)

// LabCounts counts the outcomes of all lab results so far.
type LabCounts struct {
	Used      int `json:"used"`
	Corrected int `json:"corrected"`
	Doubted   int `json:"doubted"`
	Waiting   int `json:"waiting"`
	Repeated  int `json:"repeated"`
	Unmatched int `json:"unmatched"`
}

func (c *LabCounts) add(outcome LabOutcome) {
	switch outcome {
	case LabUsed:
		c.Used++
	case LabCorrected:
		c.Corrected++
	case LabDoubted:
		c.Doubted++
	case LabRepeated:
		c.Repeated++
	case LabUnmatched:
		c.Unmatched++
	}
}

// ErrNoFeedback is returned by AddLab where the model has no settings for lab feedback.
var ErrNoFeedback = errors.New("this model takes no lab results; it was trained on too few samples to tell a bias from noise")

// AddLab compares a lab result with what each tier estimated for its period, and
// corrects that tier's bias from the next step on. The sensor remembers 30 days.
// Results may come in any order. An error means that nothing has changed.
//
// To correct a result, add the right value for the same period. The biases and the
// drift alarm then become what they would be had it come in place of the wrong one.
// That holds for the latest 512 results, and also where the new value is doubted.
func (s *Sensor) AddLab(result LabResult) (LabOutcome, error) {
	if err := s.checkResult(result); err != nil {
		return "", err
	}
	if !s.state.Time.IsZero() && result.due().Sub(s.state.Time) > historyLength {
		return "", fmt.Errorf("the lab result for %s lies more than 30 days after the latest step, %s; check its date",
			result.End.Format(time.RFC3339), s.state.Time.Format(time.RFC3339))
	}
	s.withdrawWaiting(result)
	switch {
	case !s.state.Time.IsZero() && !result.due().After(s.state.Time):
		return s.take(result), nil
	case s.repeats(result, s.state.Waiting):
		s.state.Lab.add(LabRepeated)
		return LabRepeated, nil
	case len(s.state.Waiting) >= maxWaiting:
		return "", fmt.Errorf("%d lab results are already waiting for the readings of their time; push those first", maxWaiting)
	}
	s.state.Waiting = append(s.state.Waiting, result)
	sortByDue(s.state.Waiting)
	return LabWaiting, nil
}

// withdrawWaiting keeps a result that counts at once from being overruled by an older one that is due after it.
func (s *Sensor) withdrawWaiting(result LabResult) {
	if result.Replicate || !result.Known.IsZero() {
		return
	}
	waiting := len(s.state.Waiting)
	s.state.Waiting = slices.DeleteFunc(s.state.Waiting, func(r LabResult) bool { return r.Coincides(result.Period) && r.due().After(result.due()) })
	s.state.Lab.Corrected += waiting - len(s.state.Waiting)
}

// queueResult has the coming step take a result that is due by then, however many there are.
func (s *Sensor) queueResult(result LabResult) error {
	switch err := s.checkResult(result); {
	case errors.Is(err, ErrNoFeedback):
		s.state.Lab.Unmatched++
	case err != nil:
		return err
	default:
		s.state.Waiting = append(s.state.Waiting, result)
		sortByDue(s.state.Waiting)
	}
	return nil
}

// LabCounts returns what became of the lab results so far.
func (s *Sensor) LabCounts() LabCounts {
	counts := s.state.Lab
	counts.Waiting = len(s.state.Waiting)
	return counts
}

func (s *Sensor) checkResult(r LabResult) error {
	// Snapshots hold times as RFC 3339, which has four digits for the year.
	plausible := func(t time.Time) bool { return t.Year() > 1 && t.Year() < 9999 }
	switch {
	case s.history.room() == 0:
		return ErrNoFeedback
	case !(math.Abs(r.Value) <= maxLabValue):
		return fmt.Errorf("the lab result %v is not a usable number", r.Value)
	case !plausible(r.Start) || !plausible(r.due()) || r.End.Before(r.Start):
		return errors.New("the lab result needs a start, and an end that is not before it; for a grab sample they are equal")
	}
	return nil
}

func sortByDue(results []LabResult) {
	slices.SortStableFunc(results, func(a, b LabResult) int { return a.due().Compare(b.due()) })
}

func (s *Sensor) takeDueResults() {
	for len(s.state.Waiting) > 0 && !s.state.Waiting[0].due().After(s.state.Time) {
		s.take(s.state.Waiting[0])
		s.state.Waiting = slices.Delete(s.state.Waiting, 0, 1)
	}
}
