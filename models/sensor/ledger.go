package sensor

import (
	"slices"

	"github.com/softsensor/softsensor/models"
)

// maxLedger is how many of the latest lab results can be corrected, or told from a repeat.
const maxLedger = 512

// entry is a lab result that stands, with what it was compared with. A tier's
// bias is its opening bias after all entries, so it can be worked out anew without one.
type entry struct {
	LabResult
	Estimates []*float64 `json:"estimates"` // by tier; nil where it had none
}

// take enters a result that is due, and counts its outcome.
func (s *Sensor) take(result LabResult) LabOutcome {
	var outcome LabOutcome
	switch earlier := slices.IndexFunc(s.state.Ledger, func(e entry) bool { return e.Coincides(result.Period) }); {
	case s.repeats(result, nil):
		outcome = LabRepeated
	case earlier < 0:
		outcome = s.enter(entry{result, s.sampled(result.Period)})
	case result.Replicate:
		outcome = s.enter(entry{result, s.state.Ledger[earlier].Estimates})
	default:
		outcome = s.amend(earlier, result)
	}
	s.state.Lab.add(outcome)
	return outcome
}

// repeats reports whether the result would change nothing, once the pending
// results that are due no later have been taken.
func (s *Sensor) repeats(result LabResult, pending []LabResult) bool {
	var standing []float64
	for _, e := range s.state.Ledger {
		if e.Coincides(result.Period) {
			standing = append(standing, e.Value)
		}
	}
	for _, r := range pending {
		if r.Coincides(result.Period) && !r.due().After(result.due()) {
			standing = r.after(standing)
		}
	}
	return slices.Equal(result.after(standing), standing)
}

// after returns the values that stand for the result's sample once it has been taken.
func (r LabResult) after(standing []float64) []float64 {
	switch {
	case !r.Replicate:
		return []float64{r.Value}
	case slices.Contains(standing, r.Value):
		return standing
	}
	return append(standing, r.Value)
}

// enter adds an entry at the end. Where the ledger is full, the oldest passes into the opening biases.
func (s *Sensor) enter(e entry) LabOutcome {
	outcome := s.apply(e, currentBias)
	if outcome == LabUnmatched {
		return outcome
	}
	if len(s.state.Ledger) >= maxLedger {
		s.apply(s.state.Ledger[0], openingBias)
		s.state.Ledger = slices.Delete(s.state.Ledger, 0, 1)
	}
	s.state.Ledger = append(s.state.Ledger, e)
	return outcome
}

// amend puts a result in place of its sample's entries, of which the first is at
// that position. The biases become what they would be had it come in their stead.
func (s *Sensor) amend(position int, result LabResult) LabOutcome {
	ledger := s.state.Ledger
	ledger[position].LabResult = result
	later := slices.DeleteFunc(ledger[position+1:], func(e entry) bool { return e.Coincides(result.Period) })
	s.state.Ledger = ledger[:position+1+len(later)]

	for i := range s.state.Tiers {
		s.state.Tiers[i].Bias = s.state.Tiers[i].Opening.clone()
	}
	outcome := LabCorrected
	for i, e := range s.state.Ledger {
		if s.apply(e, currentBias) == LabDoubted && i == position {
			outcome = LabDoubted
		}
	}
	return outcome
}

func currentBias(t *tierState) *bias { return &t.Bias }

func openingBias(t *tierState) *bias { return &t.Opening }

// apply moves one bias of each tier. The outcome is that of the first tier that has an estimate.
func (s *Sensor) apply(e entry, biasOf func(*tierState) *bias) LabOutcome {
	outcome := LabUnmatched
	middle := e.Start.Add(e.Duration() / 2)
	for i, stored := range slices.Backward(e.Estimates) {
		if feedback, estimate := s.tiers[i].Feedback, orNaN(stored); feedback.Noise > 0 && models.Finite(estimate) {
			outcome = LabDoubted
			if biasOf(&s.state.Tiers[i]).correct(feedback, finding{middle, estimate, e.Value - estimate}) {
				outcome = LabUsed
			}
		}
	}
	return outcome
}
