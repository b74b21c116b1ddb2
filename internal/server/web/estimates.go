package web

import (
	"errors"
	"math"
	"net/http"
	"time"

	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// step has the columns of predict.
type step struct {
	Time          time.Time     `json:"time"`
	Estimate      number        `json:"estimate"`
	Lower         number        `json:"lower"`
	Upper         number        `json:"upper"`
	Status        sensor.Status `json:"status"`
	Reason        string        `json:"reason"`
	Class         *int          `json:"class"`
	Load          number        `json:"load_kg_d"`
	Wet           bool          `json:"wet"`
	Tier          string        `json:"tier"`
	AboveLimit    number        `json:"p_above_limit"`
	Bias          number        `json:"bias"`
	Drifting      bool          `json:"drifting"`
	Probabilities []float64     `json:"p_class,omitempty"`
}

func newStep(e sensor.Estimate, model *sensor.Model, limit float64) step {
	s := step{
		Time: e.Time, Estimate: number(e.Value), Lower: number(e.Lower), Upper: number(e.Upper),
		Status: e.Status, Reason: e.Reason, Load: number(e.Load), Wet: e.Wet, Tier: model.TierName(e.Tier),
		AboveLimit: number(e.ProbabilityAbove(limit)), Bias: number(e.Bias), Drifting: e.Drifting, Probabilities: e.Probabilities(),
	}
	if e.Status != sensor.Invalid {
		s.Class = new(e.Class)
	}
	return s
}

type estimate struct {
	Target string `json:"target"`
	Unit   string `json:"unit"`
	step
	Limit       number `json:"limit"`
	Age         number `json:"age_seconds"`
	Stale       bool   `json:"stale"`
	Provisional bool   `json:"provisional"`
	Model       string `json:"model"`
}

func newEstimate(a station.Answer, limit float64) estimate {
	target := a.Model.Target
	return estimate{target.Name, target.Unit, newStep(a.Estimate, a.Model, limit), number(limit), number(seconds(a.Age)), a.Stale, a.Provisional, a.Model.Checksum}
}

func seconds(age time.Duration) float64 {
	if age < 0 {
		return math.NaN()
	}
	return float64(age.Milliseconds()) / 1000
}

func (a *api) estimates(request *http.Request, targets ...string) ([]estimate, error) {
	clock, err1 := clockOf(request)
	limits, err2 := a.limitsOf(request, targets...)
	if err := errors.Join(err1, err2); err != nil {
		return nil, err
	}
	all := make([]estimate, len(targets))
	for i, target := range targets {
		latest, err := a.station.Estimate(target, clock)
		if err != nil {
			return nil, err
		}
		all[i] = newEstimate(latest, limits[i])
	}
	return all, nil
}

func (a *api) getEstimates(w http.ResponseWriter, request *http.Request) error {
	all, err := a.estimates(request, a.station.Targets()...)
	if err != nil {
		return err
	}
	return answer(w, all)
}

func (a *api) getEstimate(w http.ResponseWriter, request *http.Request) error {
	all, err := a.estimates(request, request.PathValue("target"))
	if err != nil {
		return err
	}
	return answer(w, all[0])
}

type forecast struct {
	From  estimate  `json:"from"`
	Level float64   `json:"level"`
	Hours []outlook `json:"hours"`
}

type outlook struct {
	Time      time.Time `json:"time"`
	Estimate  number    `json:"estimate"`
	Lower     number    `json:"lower"`
	Upper     number    `json:"upper"`
	Load      number    `json:"load_kg_d"`
	LoadLower number    `json:"load_lower_kg_d"`
	LoadUpper number    `json:"load_upper_kg_d"`
}

func (a *api) getForecast(w http.ResponseWriter, request *http.Request) error {
	clock, err1 := clockOf(request)
	hours, err2 := hoursOf(request)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	target := request.PathValue("target")
	from, outlooks, err := a.station.Forecast(target, clock, hours)
	if err != nil {
		return err
	}
	f := forecast{From: newEstimate(from, a.station.Limit(target)), Level: from.Model.Forecast.Level}
	for _, o := range outlooks {
		f.Hours = append(f.Hours, outlook{o.Time, number(o.Value), number(o.Lower), number(o.Upper), number(o.Load), number(o.LoadLower), number(o.LoadUpper)})
	}
	return answer(w, f)
}
