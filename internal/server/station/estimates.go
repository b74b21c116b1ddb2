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
	Stale       bool          // no reading is recent enough to be used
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
	a := Answer{Estimate: from.Estimate(until.time()), Model: r.model, Signals: from.Signals(), Provisional: from != r.sensor, Age: -1}
	if newest := newestUsed(from, a); !newest.IsZero() {
		a.Age = max(0, now.Sub(newest))
	}
	a.Stale = !slices.ContainsFunc(a.Signals, features.SignalState.Usable)
	if r.latest() == never {
		a.Time = now.In(r.zone).Truncate(time.Second)
	}
	if clock == Now {
		s.expire(&a, r, now)
	}
	return a, from, nil
}

// newestUsed returns the newest sound reading of the tier that answered, or of any signal where none did.
func newestUsed(from *sensor.Sensor, a Answer) (newest time.Time) {
	var needs []int
	if a.Tier >= 0 {
		needs = from.Needs(a.Tier)
	}
	for i, signal := range a.Signals {
		if signal.Last.After(newest) && (len(needs) == 0 || slices.Contains(needs, i)) {
			newest = signal.Last
		}
	}
	return newest
}

// expire withdraws an estimate that is not for the present.
func (s *Station) expire(a *Answer, r *runner, now time.Time) {
	switch limit, latest := s.settings.StaleAfter, r.latest(); {
	case latest.sub(instantOf(now)) > 2*maxSkew:
		a.withdraw(fmt.Sprintf("the server's clock is behind the newest reading, of %s; set the clock, or reset the server", latest))
	case a.Status == sensor.Invalid && latest != never && instantOf(now).sub(latest) > leap:
		a.withdraw(fmt.Sprintf("the readings stopped at %s; at=readings gives the estimate for that time", latest.time().In(r.zone).Format(time.RFC3339)))
	case a.Status != sensor.Invalid && limit > 0 && (a.Age > limit || a.Age < 0):
		a.withdraw(fmt.Sprintf("there has been no sound reading for more than %s", datasets.Duration(limit)))
	}
}

func (a *Answer) withdraw(reason string) {
	nan := math.NaN()
	a.Stale = true
	a.Estimate = sensor.Estimate{
		Time: a.Time, Status: sensor.Invalid, Reason: reason, Drifting: a.Drifting,
		Value: nan, Lower: nan, Upper: nan, Load: nan, Flow: nan, Class: -1, Tier: sensor.NoTier,
	}
}
