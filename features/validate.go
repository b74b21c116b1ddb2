package features

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features/internal/timeline"
)

// The limits of a plan.
const (
	minStep    = time.Second
	maxSignals = 4096 // and as many bands, and as many electrodes
	maxWidth   = 1 << 15
	maxNameLen = 512
	maxPeriods = 1 << 17 // of exclusions, and of holidays
	maxLoggers = 1 << 12
	maxHold    = 31 * 24 * time.Hour
)

// Validate returns an error unless a stream can run the plan. With a plan that
// passes, no input causes a panic, an endless loop or a huge allocation.
func (p *Plan) Validate() error {
	switch {
	case p == nil || len(p.Signals) == 0:
		return errors.New("there is no signal")
	case max(len(p.Signals), len(p.Bands), len(p.Electrodes)) > maxSignals:
		return fmt.Errorf("there are more than %d channels; name the ones to use", maxSignals)
	case max(len(p.Exclude), len(p.Holidays)) > maxPeriods:
		return fmt.Errorf("there are more than %d excluded periods or holidays", maxPeriods)
	}
	for _, check := range []func() error{p.validateTimes, p.validateSignals, p.validateDerived, p.validateNames} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func checkStep(step time.Duration) error {
	if step != 0 && (step < minStep || step > maxHold) {
		return fmt.Errorf("the step is %s; it must be from 1s to 31d", datasets.Duration(step))
	}
	return nil
}

func (p *Plan) validateTimes() error {
	if err := checkStep(p.Step.Std()); err != nil {
		return err
	}
	if p.Phase < 0 || p.Phase >= max(1, p.Step) {
		return fmt.Errorf("the phase %s does not lie within the step", p.Phase)
	}
	for i, period := range p.Exclude {
		if period.End.Before(period.Start) || i > 0 && period.Start.Before(p.Exclude[i-1].End) {
			return fmt.Errorf("excluded period %d is out of order", i+1)
		}
	}
	_, err := p.Calendar()
	return err
}

func (p *Plan) validateSignals() error {
	width := 0
	for i := range p.Signals {
		s := &p.Signals[i]
		if err := cmp.Or(s.validate(), s.validateTimes(p.Step), s.Checks.validate(s.width())); err != nil {
			return fmt.Errorf("channel %q: %w", s.Name, err)
		}
		width += s.width()
	}
	if width > maxWidth {
		return fmt.Errorf("there are %d channels and wavelengths, and at most %d can be used; narrow or resample the spectra", width, maxWidth)
	}
	return nil
}

func (s *Signal) validate() error {
	low, high := s.bounds()
	switch {
	case s.Name == "" || s.Column == "" || len(s.Name) > maxNameLen:
		return fmt.Errorf("it needs a name of 1 to %d bytes, and a column", maxNameLen)
	case s.Logger < 0 || s.Logger >= maxLoggers:
		return fmt.Errorf("there is no logger %d", s.Logger+1)
	case !slices.Contains([]Role{"", RoleFlow, RoleTemperature, RolePotassium}, s.Role):
		return fmt.Errorf("unknown role %q; use flow, temperature or potassium", s.Role)
	case s.Role != "" && s.IsSpectrum():
		return errors.New("a spectrum cannot have a role")
	case !(low < high):
		return errors.New("its range must be two rising numbers")
	}
	for j, nm := range s.Wavelengths {
		if !isNumber(nm) || nm <= 0 || j > 0 && nm <= s.Wavelengths[j-1] {
			return errors.New("its wavelengths must be positive and rise, with none twice")
		}
	}
	return nil
}

func (s *Signal) validateTimes(step datasets.Duration) error {
	switch {
	case s.Interval <= 0 || s.Interval.Std() > timeline.MaxDuration:
		return fmt.Errorf("its interval of %s is not between zero and a year", s.Interval)
	case s.MaxGap < 0 || s.MaxGap.Std() > maxHold:
		return fmt.Errorf("max_gap is %s; it must be from 0 to 31d", s.MaxGap)
	case s.Lag < 0 || s.Lag > step:
		return fmt.Errorf("its lag of %s does not lie within the step", s.Lag)
	case len(s.History) > len(historySpans):
		return fmt.Errorf("it has more than %d means of its history", len(historySpans))
	}
	for i, span := range s.History {
		if span.Std() < minStep || span.Std() > timeline.MaxDuration || i > 0 && span <= s.History[i-1] {
			return errors.New("the spans of its history must rise, from a second to a year")
		}
	}
	return nil
}

func (p *Plan) validateDerived() error {
	for _, b := range p.Bands {
		i := p.Index(b.Spectrum)
		if i < 0 || !p.Signals[i].IsSpectrum() {
			return fmt.Errorf("channel %q: there is no spectrum %q", b.Name, b.Spectrum)
		}
		nm := p.Signals[i].Wavelengths
		if !(b.Wavelength >= nm[0] && b.Wavelength <= nm[len(nm)-1]) {
			return fmt.Errorf("channel %q: %g nm is outside the usable %g–%g nm of %q", b.Name, b.Wavelength, nm[0], nm[len(nm)-1], b.Spectrum)
		}
	}
	for _, e := range p.Electrodes {
		if err := p.validateElectrode(e); err != nil {
			return fmt.Errorf("channel %q: %w", e.Name, err)
		}
	}
	if w := p.Weather; w != nil {
		dry := w.DryMean == 0 || w.DryMean >= 1/maxValue && w.DryMax >= w.DryMean
		if !p.isScalar(w.Signal) || !dry || !isNumber(w.DryMax) {
			return fmt.Errorf("the dry weather of %q needs a channel with a positive mean, and a maximum not below it", w.Signal)
		}
	}
	return nil
}

func (p *Plan) validateElectrode(e Electrode) error {
	names, wanted := e.inputs()
	for i, name := range names {
		if i > 0 && name == "" {
			continue
		}
		if !p.isScalar(name) {
			return fmt.Errorf("there is no channel %q", name)
		}
		if _, _, err := conversion(p.Signals[p.Index(name)].Unit, wanted[i]); err != nil {
			return fmt.Errorf("it needs %q in %s: %w", name, wanted[i], err)
		}
	}
	return e.Calibration.Validate()
}

func (p *Plan) isScalar(name string) bool {
	i := p.Index(name)
	return i >= 0 && !p.Signals[i].IsSpectrum()
}

func (p *Plan) validateNames() error {
	var names []string
	for _, s := range p.Signals {
		if s.IsSpectrum() {
			names = append(names, s.Name)
		}
	}
	for _, column := range p.Columns() {
		names = append(names, column.Name)
	}
	slices.Sort(names)
	for i, name := range names {
		if name == "" || i > 0 && name == names[i-1] {
			return fmt.Errorf("the name %q is empty or used twice; rename one channel", name)
		}
	}
	return nil
}
