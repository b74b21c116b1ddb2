package sensor

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/softsensor/softsensor/internal/course"
)

// MaxAhead is the furthest that a forecast reaches.
const MaxAhead = 24 * time.Hour

// Forecaster holds what a sensor needs to look ahead.
type Forecaster struct {
	Level         float64 `json:"level"`
	Concentration Series  `json:"concentration"`
	Load          *Series `json:"load,omitempty"` // of the target's unit times l/s; nil without a flow
}

func (f *Forecaster) validate() error {
	if !isLevel(f.Level) {
		return errors.New("the forecast has no usable level")
	}
	if f.Load != nil {
		if err := f.Load.validate(); err != nil {
			return err
		}
	}
	return f.Concentration.validate()
}

// Outlook is a forecast for one moment. The load is in kg/d, and NaN where an Estimate's would be.
// It has no status: hours in which estimates are out of domain are forecast no better.
type Outlook struct {
	Time                       time.Time
	Value, Lower, Upper        float64
	Load, LoadLower, LoadUpper float64
}

// The reasons why there is no forecast.
var (
	ErrNoForecast = errors.New("this model has no forecast; that takes three days of readings at most two hours apart")
	ErrNoEstimate = errors.New("there is no forecast, because no model has had its readings in the last 24 h")
)

// Forecast returns the outlook for a time after the latest step, up to MaxAhead.
// It is the daily profile plus what is left by then of the present deviation,
// and knows of no rain that has not begun. The interval includes the error of the
// estimates. Forecast changes nothing in the sensor, and does not allocate.
func (s *Sensor) Forecast(ahead time.Duration) (Outlook, error) {
	f := s.model.Forecast
	switch {
	case f == nil:
		return Outlook{}, ErrNoForecast
	case ahead <= 0 || ahead > MaxAhead:
		return Outlook{}, fmt.Errorf("a forecast looks ahead by more than 0 and at most 24h, not by %v", ahead)
	case !s.isRecent(&s.state.Concentration):
		return Outlook{}, ErrNoEstimate
	}
	nan := math.NaN()
	o := Outlook{Time: s.latest.Time.Add(ahead), Load: nan, LoadLower: nan, LoadUpper: nan}
	mean, deviation := f.Concentration.course().Predict(&s.state.Concentration, s.calendar, o.Time)
	own := s.ownError(s.clamp(mean))
	o.Value, o.Lower, o.Upper = s.around(mean, math.Hypot(f.Concentration.Spread*deviation, own))
	if f.Load != nil && s.isRecent(&s.state.Load) {
		load, deviation := f.Load.course().Predict(&s.state.Load, s.calendar, o.Time)
		flow := 0.0
		if o.Value != 0 {
			flow = load / o.Value
		}
		// A value near zero says little about the flow, so the load's own size bounds that error.
		half := math.Hypot(f.Load.Spread*deviation, min(math.Abs(own*flow), math.Abs(load)))
		o.Load, o.LoadLower, o.LoadUpper = s.around(load*s.loadFactor, half*s.loadFactor)
	}
	return o, nil
}

func (s *Sensor) isRecent(track *course.Track) bool {
	return !track.Seen.IsZero() && s.state.Time.Sub(track.Seen) <= profileLimit
}

// ownError returns the half width of the interval of the tier that feeds the forecast, or 0.
func (s *Sensor) ownError(value float64) float64 {
	if half := s.tiers[max(s.latest.Tier, 0)].Interval.HalfWidth(value); half > 0 {
		return half
	}
	return 0
}

func (s *Sensor) around(mean, half float64) (value, lower, upper float64) {
	value = s.clamp(mean)
	return value, s.clamp(value - half), value + half
}

// track feeds the forecast with the estimate. The profile's would tell it nothing.
func (s *Sensor) track(e *Estimate) {
	f := s.model.Forecast
	if f == nil {
		return
	}
	value := e.Value
	if e.Tier < 0 {
		value = math.NaN()
	}
	f.Concentration.course().Observe(&s.state.Concentration, s.calendar, e.Time, value, e.Wet)
	if f.Load != nil {
		f.Load.course().Observe(&s.state.Load, s.calendar, e.Time, value*e.Flow, e.Wet)
	}
}
