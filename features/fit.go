package features

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// FitPlan learns a plan from the readings before until, and from no others; the
// zero time means all readings. A signal that is empty or constant stays in the
// plan, and gets a note.
func FitPlan(loggers []*datasets.Readings, s Settings, until time.Time) (*Plan, []Note, error) {
	if err := s.validate(loggers); err != nil {
		return nil, nil, err
	}
	f := &fitter{settings: s, plan: &Plan{
		Timezone: s.Timezone, Holidays: slices.Clone(s.Holidays), Exclude: merged(s.Exclude),
		Bands: slices.Clone(s.Bands), Derived: s.Derived, Signals: make([]Signal, len(s.Signals)),
	}}
	f.exclude = timeline.NewPeriods(f.plan.Exclude)
	for i, settings := range s.Signals {
		training := loggers[settings.Logger]
		if !until.IsZero() {
			training = training.Before(until)
		}
		if err := f.addSignal(&f.plan.Signals[i], settings, training); err != nil {
			return nil, nil, fmt.Errorf("channel %q: %w", settings.Name, err)
		}
	}
	f.fitGrid()
	for i, series := range f.series {
		f.fitTiming(series, s.Signals[i].MaxGap)
		series.fitChecks(s.Cleaning)
	}
	f.addElectrodes()
	f.fitWeather()
	f.noteOddSignals()
	if err := f.plan.Validate(); err != nil {
		return nil, nil, err
	}
	return f.plan, f.notes, nil
}

type fitter struct {
	settings Settings
	plan     *Plan
	exclude  timeline.Periods
	series   []*series // by signal
	notes    []Note
}

func (f *fitter) note(signal *Signal, kind NoteKind, format string, args ...any) {
	f.notes = append(f.notes, Note{Signal: signal.Name, Kind: kind, Message: fmt.Sprintf("%q ", signal.Name) + fmt.Sprintf(format, args...)})
}

var skippable = []Fault{FaultSpike, FaultStuck, FaultZero, FaultSaturated, FaultJump}

func (s *Settings) validate(loggers []*datasets.Readings) error {
	c := s.Cleaning
	switch {
	case len(s.Signals) == 0:
		return errors.New("there is no channel to use")
	case len(s.Signals) > maxSignals:
		return fmt.Errorf("there are more than %d channels; name the ones to use", maxSignals)
	case !isNumber(c.Threshold) || c.Threshold < 0 || c.Window < 0 || c.MaxGap < 0:
		return errors.New("the threshold, window and max_gap of the cleaning cannot be negative")
	}
	for _, name := range c.Skip {
		if !slices.Contains(skippable, Fault(name)) {
			return fmt.Errorf("there is no check %q to skip; use one of %v", name, skippable)
		}
	}
	for _, period := range s.Exclude {
		if period.End.Before(period.Start) {
			return fmt.Errorf("the excluded period from %s ends before it starts", period.Start.Format(time.RFC3339))
		}
	}
	return s.validateLoggers(loggers)
}

func (s *Settings) validateLoggers(loggers []*datasets.Readings) error {
	step := s.Step
	if s.Grid != nil {
		step = s.Grid.Step.Std()
	}
	if err := checkStep(step); err != nil {
		return err
	}
	checked := make([]bool, len(loggers))
	for _, signal := range s.Signals {
		n := signal.Logger
		if n < 0 || n >= len(loggers) || loggers[n] == nil {
			return fmt.Errorf("channel %q: there is no logger %d", signal.Name, n+1)
		}
		if !checked[n] {
			if err := checkReadings(loggers[n], step); err != nil {
				return fmt.Errorf("logger %d: %w", n+1, err)
			}
		}
		checked[n] = true
	}
	return nil
}

func (f *fitter) addSignal(signal *Signal, s SignalSettings, training *datasets.Readings) error {
	*signal = Signal{
		Name: s.Name, Column: cmp.Or(s.Column, s.Name), Logger: s.Logger, Probe: cmp.Or(s.Probe, s.Name),
		Role: s.Role, Reference: s.Reference,
	}
	if err := signal.setRange(s.Range); err != nil {
		return err
	}
	j := slices.IndexFunc(training.Channels, func(c datasets.Channel) bool {
		return c.Name == signal.Column || c.Spectrum != "" && c.Spectrum == signal.Column
	})
	if j < 0 {
		return fmt.Errorf("logger %d has no column %q", s.Logger+1, signal.Column)
	}
	signal.Unit = cmp.Or(s.Unit, training.Channels[j].Unit)
	if training.Channels[j].Spectrum == signal.Column {
		signal.Checks.PatchHoles = !f.settings.Cleaning.Disabled
		if err := f.fitWavelengths(signal, s, training); err != nil {
			return err
		}
	} else if len(s.Wavelengths) > 0 || s.Resample != 0 {
		return errors.New("it is not a spectrum, so it has no wavelengths to choose or resample")
	}
	b, err := newBinding(signal, training.Channels, signal.Column)
	if err != nil {
		return err
	}
	series := readSeries(signal, b, training, f.exclude)
	series.fitInterval()
	f.series = append(f.series, series)
	return nil
}

func (s *Signal) setRange(bounds []float64) error {
	if len(bounds) == 0 {
		return nil
	}
	if len(bounds) != 2 || !(bounds[0] < bounds[1]) {
		return errors.New("its range must be two rising numbers")
	}
	if low := bounds[0]; !math.IsInf(low, 0) {
		s.Min = &low
	}
	if high := bounds[1]; !math.IsInf(high, 0) {
		s.Max = &high
	}
	return nil
}

// addElectrodes gives each electrode the signals that its corrections need.
func (f *fitter) addElectrodes() {
	for _, e := range f.settings.Electrodes {
		if e.Temperature == "" && e.Calibration.Millivolts {
			e.Temperature = f.helper(e, RoleTemperature)
		}
		if e.Potassium == "" && e.Calibration.Selectivity != 0 {
			e.Potassium = f.helper(e, RolePotassium)
		}
		f.plan.Electrodes = append(f.plan.Electrodes, e)
	}
}

// helper returns the signal with a role, from the electrode's own logger if it has one.
func (f *fitter) helper(e Electrode, role Role) string {
	own := f.plan.Index(e.Signal)
	if own < 0 {
		return ""
	}
	signal := &f.plan.Signals[own]
	candidates := filter(f.withRole(role), func(s *series) bool { return !s.signal.Reference && s.signal != signal })
	if len(candidates) == 0 {
		f.note(signal, NoteElectrode, "is not corrected for %s, because no channel has that role.", role)
		return ""
	}
	i := slices.IndexFunc(candidates, func(s *series) bool { return s.signal.Logger == signal.Logger })
	return candidates[max(0, i)].signal.Name
}

// withRole returns the signals that have a role and readings.
func (f *fitter) withRole(role Role) []*series {
	return filter(f.series, func(s *series) bool { return s.signal.Role == role && len(s.times) > 0 })
}

// merged returns the periods in time order, with those that overlap joined.
func merged(periods []datasets.Period) []datasets.Period {
	sorted := slices.Clone(periods)
	slices.SortFunc(sorted, func(a, b datasets.Period) int { return a.Start.Compare(b.Start) })
	var joined []datasets.Period
	for _, period := range sorted {
		switch n := len(joined); {
		case n == 0 || period.Start.After(joined[n-1].End):
			joined = append(joined, period)
		case period.End.After(joined[n-1].End):
			joined[n-1].End = period.End
		}
	}
	return joined
}
