package sensor

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/units"
	"github.com/softsensor/softsensor/models"
)

const (
	maxTiers = 256
	// kgPerDay is the load of 1 mg/l at 1 l/s.
	kgPerDay = 0.0864
)

// ErrUnknownChannel is wrapped by Push for a channel that the model's job did not have.
var ErrUnknownChannel = features.ErrUnknownChannel

// Sensor runs a model on readings as they arrive. It has no clock of its own:
// Push queues readings, and Estimate or Next closes the steps up to a time.
//
// Readings may come in any order until their step is closed. Of two with the
// same channel and stamp, the first counts. A reading that comes after its step
// was closed changes no earlier estimate; it can only stand in for later steps.
// Counts tells how often each of these happened.
//
// A Sensor is not safe for concurrent use: guard it with a mutex. Its memory is
// bounded, and a step allocates nothing.
type Sensor struct {
	model        *Model
	stream       *features.Stream
	calendar     *features.Calendar
	tiers        []runner
	profileTails tails
	reasons      reasons
	loadFactor   float64         // from the target's unit times l/s to kg/d; NaN for other targets
	ambiguous    []string        // columns that several loggers have, and that are no signal's own name
	unused       map[string]bool // the names that Push passes over
	key          string          // tells the snapshots of this model from others; made on first use

	state   state
	history ring
	journal journal
	latest  Estimate
	signals []features.SignalState // of the latest step
}

// New validates the model and starts a sensor that has seen no reading. The
// model must not be changed while the sensor uses it.
func New(model *Model) (*Sensor, error) {
	s, err := newSensor(model)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return s, nil
}

func newSensor(model *Model) (*Sensor, error) {
	if err := model.validateParts(); err != nil {
		return nil, err
	}
	s := &Sensor{model: model, loadFactor: math.NaN(), latest: invalid(time.Time{}, noReadings), unused: map[string]bool{}}
	for _, signal := range model.Plan.Signals {
		if model.Alias(signal) == "" && model.Plan.Index(signal.Column) < 0 {
			s.ambiguous = append(s.ambiguous, signal.Column)
		}
	}
	for _, name := range slices.Concat(model.Unused, s.ambiguous) {
		s.unused[name] = true
	}
	var err error
	if s.stream, err = features.NewStream(model.Plan); err != nil {
		return nil, err
	}
	if s.calendar, err = model.Plan.Calendar(); err != nil {
		return nil, err
	}
	columns := model.Plan.Columns()
	s.tiers = make([]runner, len(model.Tiers))
	for i := range s.tiers {
		if s.tiers[i], err = model.Tiers[i].bind(columns, model.Target.Classes); err != nil {
			return nil, fmt.Errorf("tier %d: %w", i, err)
		}
	}
	if model.Profile != nil {
		s.profileTails = model.Profile.Interval.tails()
	}
	if scale, _, err := units.Convert(model.Target.Unit, "mg/l"); err == nil {
		s.loadFactor = scale * kgPerDay
	}
	s.reasons = newReasons(model.Plan.Signals)
	s.state.Tiers = make([]tierState, len(s.tiers))
	s.history, s.journal = newHistory(model), newJournal(model.Plan)
	s.signals = make([]features.SignalState, len(model.Plan.Signals))
	return s, nil
}

// validateParts checks what is not checked when it is bound to the plan.
func (m *Model) validateParts() error {
	switch {
	case m == nil || m.Plan == nil:
		return errors.New("it has no plan")
	case m.Format != Format:
		return fmt.Errorf("it has format %d, not %d", m.Format, Format)
	case len(m.Tiers) == 0 || len(m.Tiers) > maxTiers:
		return fmt.Errorf("it has %d tiers, not 1 to %d", len(m.Tiers), maxTiers)
	case m.Target.Classes.Count() > maxClasses || !models.Finite(m.Target.Classes...) || !slices.IsSorted(m.Target.Classes):
		return fmt.Errorf("it has more than %d classes, or their edges do not rise", maxClasses)
	case m.Lab != nil && (m.Lab.Turnaround < 0 || m.Lab.Tolerance < 0):
		return errors.New("the lab's turnaround or tolerance is negative")
	}
	if m.Profile != nil {
		if err := m.Profile.validate(); err != nil {
			return err
		}
	}
	if m.Forecast != nil {
		return m.Forecast.validate()
	}
	return nil
}

// Model returns the model that the sensor runs.
func (s *Sensor) Model() *Model { return s.model }

// Push queues one reading, in the unit that the model's plan gives for it. The
// channel is a signal's name, its Model.Alias, or a wavelength such as
// "202.5". NaN is a missing value. Push all wavelengths of
// one spectrum before those of the next. A channel that the job had but the model
// does without is passed over, so a service need not change with the selection.
func (s *Sensor) Push(t time.Time, channel string, value float64) error {
	if s.unused[channel] {
		return nil
	}
	if err := s.stream.Push(t, channel, value); err != nil {
		return err
	}
	s.journal.note(t, channel, value)
	return nil
}

// Bind returns a feed that pushes whole rows of those channels. It converts
// units, moves a spectrum to the model's wavelengths, and ignores other channels.
// To another model, CarryOver passes on a feed's closed steps, not its queued rows.
func (s *Sensor) Bind(channels []datasets.Channel) (*features.Feed, error) {
	channels = slices.Clone(channels)
	for j, channel := range channels {
		if slices.Contains(s.ambiguous, cmp.Or(channel.Spectrum, channel.Name)) {
			channels[j] = datasets.Channel{}
		}
	}
	return s.stream.Bind(channels)
}

// Next closes the next step that ends at or before until, and returns its
// estimate. It reports false where there is no such step. The middle of a long
// silence is skipped.
func (s *Sensor) Next(until time.Time) (Estimate, bool) {
	frame, ok := s.stream.Next(until)
	if !ok {
		return Estimate{}, false
	}
	s.step(frame)
	return s.latest, true
}

// Estimate closes all steps up to now, and returns the estimate of the latest.
// So a reading shows once its step has ended, at most Plan.Step after its stamp.
// Closed steps stay closed, so now must never be in the future.
func (s *Sensor) Estimate(now time.Time) Estimate {
	for more := true; more; {
		_, more = s.Next(now)
	}
	switch {
	case s.state.Time.IsZero() && !s.journal.empty():
		return invalid(now.In(s.calendar.Zone()), firstStepOpen)
	case s.state.Time.IsZero():
		return invalid(now.In(s.calendar.Zone()), noReadings)
	case s.model.Plan.Step == 0 && now.Sub(s.state.Time) > s.lifetime():
		return invalid(now.In(s.calendar.Zone()), readingsStopped)
	}
	return s.latest
}

// lifetime returns how long an estimate from irregular readings stands: as long
// as the most perishable of those readings may be held.
func (s *Sensor) lifetime() time.Duration {
	shortest := profileLimit
	for _, i := range s.tiers[max(s.latest.Tier, 0)].signals {
		shortest = min(shortest, s.model.Plan.Signals[i].MaxGap.Std())
	}
	return shortest
}

// Signals returns the state of each of the plan's signals in the latest step.
func (s *Sensor) Signals() []features.SignalState { return slices.Clone(s.signals) }

// Counts says, for each of the plan's signals, what became of its readings.
func (s *Sensor) Counts() []features.Counts { return s.stream.Counts() }

// Needs returns the positions, among the plan's signals, of those that a tier
// needs. ProfileTier and NoTier need none.
func (s *Sensor) Needs(tier int) []int {
	if tier < 0 || tier >= len(s.tiers) {
		return nil
	}
	return slices.Clone(s.tiers[tier].signals)
}
