package web

import (
	"math"
	"net/http"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

const maxLabResults = 1000

type labResult struct {
	Target    string  `json:"target"`
	Time      moment  `json:"time"`
	Start     moment  `json:"start"`
	End       moment  `json:"end"`
	Value     *number `json:"value"`
	Unit      string  `json:"unit"`
	Known     moment  `json:"known"`
	Replicate bool    `json:"replicate"`
}

type labReceipt struct {
	Outcomes []sensor.LabOutcome `json:"outcomes"`
	Saved    bool                `json:"saved"`
}

func (a *api) postLab(w http.ResponseWriter, request *http.Request) error {
	return a.withBody(w, request, func(body []byte) error {
		var results []station.LabResult
		_, err := eachItem(body, "lab result", func(r *labResult) error {
			if len(results) == maxLabResults {
				return fail(http.StatusRequestEntityTooLarge, "send at most %d at a time", maxLabResults)
			}
			result, err := r.parse()
			results = append(results, result)
			return err
		})
		if err != nil {
			return err
		}
		outcomes, saved, err := a.station.AddLab(results)
		if err != nil {
			return err
		}
		return answer(w, labReceipt{append([]sensor.LabOutcome{}, outcomes...), saved})
	})
}

func (r *labResult) parse() (station.LabResult, error) {
	period := datasets.Period{Start: r.Start.Time, End: r.End.Time}
	grab := !r.Time.IsZero()
	switch {
	case r.Value == nil || math.IsNaN(float64(*r.Value)):
		return station.LabResult{}, fail(http.StatusBadRequest, "it has no value")
	case grab != r.Start.IsZero() || grab != r.End.IsZero():
		return station.LabResult{}, fail(http.StatusBadRequest, "it needs either start and end, for a composite, or time, for a grab sample")
	case grab:
		period = datasets.Period{Start: r.Time.Time, End: r.Time.Time}
	}
	result := sensor.LabResult{Period: period, Value: float64(*r.Value), Known: r.Known.Time, Replicate: r.Replicate}
	return station.LabResult{LabResult: result, Target: r.Target, Unit: r.Unit}, nil
}
