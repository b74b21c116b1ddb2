package sensor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/models"
)

const (
	maxWaiting = 1024
	maxRecent  = 512
)

// LabResult is a measured value of the target, in its unit: of a composite over
// the period, or of a grab sample where Start and End are equal.
type LabResult struct {
	datasets.Period
	Value float64   `json:"value"`
	Known time.Time `json:"known,omitzero"` // it is used only from then on; zero means at once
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
	LabUsed      LabOutcome = "used"      // it corrects the bias
	LabDoubted   LabOutcome = "doubted"   // it is far off, and counts only if the next results agree
	LabWaiting   LabOutcome = "waiting"   // the steps have not reached its end, or the time that it is known from
	LabRepeated  LabOutcome = "repeated"  // the same period and value came before
	LabUnmatched LabOutcome = "unmatched" // the sensor has no estimates for its period
)

// LabCounts counts the outcomes of all lab results so far.
type LabCounts struct {
	Used      int `json:"used"`
	Doubted   int `json:"doubted"`
	Waiting   int `json:"waiting"`
	Repeated  int `json:"repeated"`
	Unmatched int `json:"unmatched"`
}

// ErrNoFeedback is returned by AddLab where the model has no settings for lab feedback.
var ErrNoFeedback = errors.New("this model takes no lab results; it was trained on too few samples to tell a bias from noise")

// AddLab compares a lab result with what each tier estimated for its period, and
// corrects that tier's bias from the next step on. The sensor remembers 30 days.
// Results may come in any order. An error means that nothing has changed.
func (s *Sensor) AddLab(result LabResult) (LabOutcome, error) {
	if err := s.checkResult(result); err != nil {
		return "", err
	}
	switch {
	case s.repeats(result):
		return LabRepeated, nil
	case !s.state.Time.IsZero() && !result.due().After(s.state.Time):
		return s.take(result), nil
	case !s.state.Time.IsZero() && result.due().Sub(s.state.Time) > historyLength:
		return "", fmt.Errorf("the lab result for %s lies more than 30 days after the latest step, %s; check its date",
			result.End.Format(time.RFC3339), s.state.Time.Format(time.RFC3339))
	case len(s.state.Waiting) >= maxWaiting:
		return "", fmt.Errorf("%d lab results are already waiting for the readings of their time; push those first", maxWaiting)
	}
	s.state.Waiting = append(s.state.Waiting, result)
	sortByDue(s.state.Waiting)
	return LabWaiting, nil
}

// queueResult has the coming step take a result that is due by then, however many there are.
func (s *Sensor) queueResult(result LabResult) error {
	switch err := s.checkResult(result); {
	case errors.Is(err, ErrNoFeedback):
		s.state.Lab.Unmatched++
	case err != nil:
		return err
	case !s.repeats(result):
		s.state.Waiting = append(s.state.Waiting, result)
		sortByDue(s.state.Waiting)
	}
	return nil
}

// repeats reports whether the result came before, and counts it if so.
func (s *Sensor) repeats(result LabResult) bool {
	same := func(r LabResult) bool {
		return r.Value == result.Value && r.Start.Equal(result.Start) && r.End.Equal(result.End)
	}
	if slices.ContainsFunc(s.state.Recent, same) || slices.ContainsFunc(s.state.Waiting, same) {
		s.state.Lab.Repeated++
		return true
	}
	return false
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
	case !(math.Abs(r.Value) <= 1e100):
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

// take corrects each tier. The outcome is that of the first tier that has an estimate.
func (s *Sensor) take(result LabResult) LabOutcome {
	outcome := LabUnmatched
	middle := result.Start.Add(result.Duration() / 2)
	for i, estimate := range slices.Backward(s.sampled(result.Period)) {
		if feedback := s.tiers[i].Feedback; feedback.Noise > 0 && models.Finite(estimate) {
			outcome = LabDoubted
			if s.state.Tiers[i].Bias.correct(feedback, finding{middle, estimate, result.Value - estimate}) {
				outcome = LabUsed
			}
		}
	}
	switch outcome {
	case LabUnmatched:
		s.state.Lab.Unmatched++
		return outcome
	case LabDoubted:
		s.state.Lab.Doubted++
	default:
		s.state.Lab.Used++
	}
	if len(s.state.Recent) >= maxRecent {
		s.state.Recent = slices.Delete(s.state.Recent, 0, 1)
	}
	s.state.Recent = append(s.state.Recent, result)
	return outcome
}
