package station

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

// Clock says which moment an answer is for.
type Clock int

// The clocks.
const (
	Now      Clock = iota // the server's, by which an estimate goes stale
	Readings              // that of the newest reading, however old it is
)

// Answer is an estimate, and what the station knows about it.
type Answer struct {
	sensor.Estimate
	Model       *sensor.Model
	Signals     []features.SignalState
	Age         time.Duration // of the newest sound reading behind it; negative where there is none
	Stale       bool          // by the server's clock, no reading is recent enough to be used
	Provisional bool          // its step is still open, so a late reading can change it
}

// Estimate returns a target's estimate.
func (s *Station) Estimate(target string, clock Clock) (Answer, error) {
	slot, err := s.find(target)
	if err != nil {
		return Answer{}, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	answer, _, err := s.look(slot.serving, clock)
	return answer, err
}

// Forecast returns a target's estimate, and the outlook for each of the hours after it.
func (s *Station) Forecast(target string, clock Clock, hours int) (Answer, []sensor.Outlook, error) {
	slot, err := s.find(target)
	if err != nil {
		return Answer{}, nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	answer, from, err := s.look(slot.serving, clock)
	if err != nil {
		return Answer{}, nil, err
	}
	outlooks := make([]sensor.Outlook, hours)
	for i := range outlooks {
		outlooks[i], err = from.Forecast(time.Duration(i+1) * time.Hour)
		switch {
		case answer.Status == sensor.Invalid && !errors.Is(err, sensor.ErrNoForecast):
			return Answer{}, nil, refuse(Untimely, "there is no forecast without an estimate: %s", answer.Reason)
		case err != nil:
			return Answer{}, nil, refuse(Untimely, "%v", err)
		}
	}
	return answer, outlooks, nil
}

// look returns the answer by a clock, and the sensor that gave it.
func (s *Station) look(r *runner, clock Clock) (Answer, *sensor.Sensor, error) {
	now := s.settings.Now()
	until := r.liveUntil(instantOf(now), s.settings.Wait)
	if clock == Readings {
		until = r.readingsUntil(instantOf(now), s.settings.Wait)
	}
	from, err := r.at(until)
	if err != nil {
		return Answer{}, nil, err
	}
	if from == r.sensor && r.step() > 0 {
		until = min(until, r.closed) // asking must close none of its steps
	}
	a := Answer{Estimate: from.Estimate(until.time()), Model: r.model, Signals: from.Signals(), Age: -1}
	a.Provisional = from != r.sensor && a.Status != sensor.Invalid
	if instantOf(a.Time) == never || r.latest() == never || r.step() == 0 && a.Status == sensor.Invalid && clock == Now {
		a.Time = now.In(r.zone).Truncate(time.Second)
	}
	s.judgeAge(&a, r, from, now, clock)
	return a, from, nil
}

// judgeAge sets the age, and by the server's clock withdraws an estimate that is not for the present.
func (s *Station) judgeAge(a *Answer, r *runner, from *sensor.Sensor, now time.Time, clock Clock) {
	heard, hold, newest := never, time.Duration(0), r.newest(r.latest(), false)
	for _, i := range signalsBehind(from, a.Tier) {
		if last := a.Signals[i].Last; !last.IsZero() && (a.Age < 0 || now.Sub(last) < a.Age) {
			a.Age = max(0, now.Sub(last))
		}
		heard, hold = max(heard, newest[i]), max(hold, r.model.Plan.Signals[i].MaxGap.Std())
	}
	a.Stale = !slices.ContainsFunc(a.Signals, features.SignalState.Usable) || a.Age > hold+r.step()+s.settings.Wait
	switch limit, silence := s.settings.StaleAfter, instantOf(now).sub(r.latest()); {
	case clock == Readings || r.latest() == never:
	case silence < -2*maxSkew:
		a.withdraw(fmt.Sprintf("the server's clock is behind the newest reading, of %s; set the clock, or reset the server", r.latest()))
	case a.Status == sensor.Invalid && silence > 24*time.Hour:
		a.withdraw(fmt.Sprintf("the readings stopped at %s; at=readings gives the estimate for that time", r.latest().time().In(r.zone).Format(time.RFC3339)))
	case a.Status != sensor.Invalid && limit > 0 && instantOf(now).sub(heard) > limit:
		a.withdraw(fmt.Sprintf("there has been no reading for more than %s", datasets.Duration(limit)))
	}
}

// signalsBehind returns those that a tier needs, or all where it needs none.
func signalsBehind(from *sensor.Sensor, tier int) (signals []int) {
	if tier >= 0 {
		signals = from.Needs(tier)
	}
	if len(signals) == 0 {
		for i := range from.Model().Plan.Signals {
			signals = append(signals, i)
		}
	}
	return signals
}

func (a *Answer) withdraw(reason string) {
	nan := math.NaN()
	a.Stale, a.Provisional = true, false
	a.Estimate = sensor.Estimate{
		Time: a.Time, Status: sensor.Invalid, Reason: reason, Drifting: a.Drifting,
		Value: nan, Lower: nan, Upper: nan, Load: nan, Flow: nan, Class: -1, Tier: sensor.NoTier,
	}
}
