package sensor

import (
	"math"
	"time"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/course"
	"github.com/softsensor/softsensor/models"
)

const (
	recovery     = 30 * time.Minute // of health, before a tier that failed answers again
	profileLimit = 24 * time.Hour
)

// state is what a sensor remembers besides its stream and its history.
type state struct {
	Time          time.Time      `json:"time"`     // of the latest step
	Answered      time.Time      `json:"answered"` // when a settled tier last did, or else the first step
	Tiers         []tierState    `json:"tiers"`
	Soaking       course.Soaking `json:"rain"`
	Concentration course.Track   `json:"concentration"`
	Load          course.Track   `json:"load"`
	Waiting       []LabResult    `json:"waiting,omitempty"` // by the time that they are due
	Ledger        []entry        `json:"ledger,omitempty"`  // in the order in which they were taken
	Lab           LabCounts      `json:"lab"`
}

type tierState struct {
	Worked  bool      `json:"worked"` // it has had all its signals at some step
	Failed  time.Time `json:"failed"` // the latest step since then at which it had not
	Bias    bias      `json:"bias"`
	Opening bias      `json:"opening"` // the bias before the first result in the ledger
}

func (t *tierState) settled(now time.Time) bool {
	return t.Failed.IsZero() || now.Sub(t.Failed) >= recovery
}

// step turns a frame into the latest estimate.
func (s *Sensor) step(frame *features.Frame) {
	s.advance(frame)
	s.journal.noteFrame(frame)
	tier, output := s.choose(frame)
	s.remember(frame, tier, output)
	s.takeDueResults()

	e := &s.latest
	*e = invalid(frame.Time, "")
	e.Flow, e.Wet = frame.Flow, frame.Wet
	switch {
	case tier >= 0:
		s.answer(e, tier, output)
	case tier == ProfileTier:
		s.fill(e, output, s.model.Profile.Interval, s.profileTails)
	}
	e.Tier, e.Drifting = tier, s.state.Tiers[max(tier, 0)].Bias.Drifting
	e.Status, e.Reason = s.judge(frame, tier)
	s.track(e)
}

// advance moves the clock, the health of the tiers and the effect of rain on to the frame.
func (s *Sensor) advance(frame *features.Frame) {
	now, step := frame.Time, s.model.Plan.Step.Std()
	if s.state.Time.IsZero() {
		s.state.Time, s.state.Answered = now.Add(-step), now
	}
	skipped := step > 0 && now.Sub(s.state.Time) > step
	for i := range s.state.Tiers {
		t, healthy := &s.state.Tiers[i], s.tiers[i].lacks(frame) < 0
		switch {
		case t.Worked && !healthy:
			t.Failed = now
		case t.Worked && skipped:
			t.Failed = now.Add(-step)
		}
		t.Worked = t.Worked || healthy
		if t.Bias.Time.IsZero() {
			t.Bias.Time, t.Bias.Filters = now, s.tiers[i].Feedback.newFilters()
			t.Opening = t.Bias
		}
	}
	if s.model.Profile != nil {
		s.state.Soaking = s.model.Profile.course().Rain.After(s.state.Soaking, now.Sub(s.state.Time), frame.Wet)
	}
	s.state.Time = now
	copy(s.signals, frame.Signals)
}

// choose returns who answers, and what: the first settled tier, else the
// profile, else the first tier that is still recovering.
func (s *Sensor) choose(frame *features.Frame) (tier int, output float64) {
	if tier, output = s.firstTier(frame, true); tier >= 0 {
		s.state.Answered = s.state.Time
		return tier, output
	}
	if s.model.Profile != nil && s.state.Time.Sub(s.state.Answered) <= profileLimit {
		if output = s.model.Profile.course().AtTime(s.calendar, s.state.Time, s.state.Soaking.Rho); models.Finite(output) {
			return ProfileTier, output
		}
	}
	return s.firstTier(frame, false)
}

func (s *Sensor) firstTier(frame *features.Frame, settled bool) (tier int, output float64) {
	for i := range s.tiers {
		if t := &s.state.Tiers[i]; t.settled(s.state.Time) == settled {
			if output = s.tiers[i].output(frame); models.Finite(output + s.biasOf(i, output)) {
				return i, output
			}
			if t.Worked {
				t.Failed = s.state.Time
			}
		}
	}
	return NoTier, math.NaN()
}

func (s *Sensor) biasOf(tier int, output float64) float64 {
	return s.state.Tiers[tier].Bias.Filters.at(s.tiers[tier].Feedback, output).Mean
}

func (s *Sensor) answer(e *Estimate, tier int, output float64) {
	r := &s.tiers[tier]
	e.Bias = s.biasOf(tier, output)
	s.fill(e, output+e.Bias, r.Interval, r.tails)
	_, probabilities := r.predictor.Class()
	e.classes = copy(e.probabilities[:], probabilities)
}

// fill sets the value and what follows from it. No fallback claims a narrower interval than the main model.
func (s *Sensor) fill(e *Estimate, value float64, interval Interval, tails tails) {
	main := s.tiers[0]
	e.nonNegative, e.tails = main.NonNegative, tails
	e.Value = s.clamp(value)
	half := interval.HalfWidth(e.Value)
	if least := main.Interval.HalfWidth(e.Value); least > half {
		half = least
	}
	e.Lower, e.Upper = s.clamp(e.Value-half), e.Value+half
	e.Class = s.model.Target.Classes.Of(e.Value)
	e.Load = e.Value * e.Flow * s.loadFactor
}

func (s *Sensor) clamp(value float64) float64 {
	if s.tiers[0].NonNegative {
		return max(value, 0)
	}
	return value
}

func (s *Sensor) judge(frame *features.Frame, tier int) (Status, string) {
	switch main := &s.tiers[0]; {
	case tier == NoTier:
		return Invalid, s.mainTrouble(frame)
	case tier != 0:
		return Degraded, s.mainTrouble(frame)
	case main.unusual(frame) >= 0:
		return OutOfDomain, s.reasons[main.unusual(frame)][unusual]
	case main.domain != nil && !main.domain.Inside(frame.Values):
		return OutOfDomain, outsideDomain
	case s.model.DryOnly && frame.Wet:
		return OutOfDomain, unsampledRain
	case main.predictor.Unsampled():
		return OutOfDomain, unsampledHours
	case !s.state.Tiers[0].settled(s.state.Time):
		return WarmingUp, recovering
	case main.shortHistory(frame):
		return WarmingUp, historyIsShort
	case s.state.Tiers[0].Bias.Drifting:
		return OK, drifting
	}
	return OK, ""
}

// mainTrouble says why the main model does not answer.
func (s *Sensor) mainTrouble(frame *features.Frame) string {
	if i := s.tiers[0].lacks(frame); i >= 0 {
		return s.reasons.about(i, frame.Signals[i])
	}
	if s.state.Tiers[0].Failed.Equal(s.state.Time) {
		return noResult
	}
	return recovering
}
