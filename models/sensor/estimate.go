package sensor

import (
	"math"
	"slices"
	"time"
)

// Status says how far to trust an estimate.
type Status string

// The statuses. An estimate has the first that applies.
const (
	Invalid     Status = "invalid"       // there is no estimate
	Degraded    Status = "degraded"      // a fallback answered
	OutOfDomain Status = "out_of_domain" // the readings, the hour or the weather are unlike those of the training
	WarmingUp   Status = "warming_up"    // the history is still short
	OK          Status = "ok"
)

// The values of Estimate.Tier besides the positions in Model.Tiers.
const (
	ProfileTier = -1 // the daily profile answered
	NoTier      = -2 // nothing did
)

// maxClasses bounds the classes, so that an Estimate can hold their probabilities itself.
const maxClasses = 20

// Estimate is the sensor's answer for one moment. It shares no memory with the
// sensor. Where the status is Invalid, its numbers are NaN and its class is -1.
type Estimate struct {
	Time         time.Time
	Value        float64 // in the target's unit, with the bias corrected
	Lower, Upper float64 // the interval; NaN where the model has none
	Class        int     // of Value, from 0
	Status       Status
	Reason       string  // in words, why the status is not OK, or why Drifting is set
	Load         float64 // in kg/d; NaN without a flow, or where the target is no concentration
	Flow         float64 // in l/s; NaN without one
	Wet          bool    // the flow shows rain
	Tier         int     // which of the model's tiers answered, or ProfileTier or NoTier
	Bias         float64 // what lab results have added to Value
	Drifting     bool    // the drift alarm: the lab disagrees persistently, so train again

	tails         tails
	nonNegative   bool
	classes       int
	probabilities [maxClasses]float64
}

// Probabilities returns the probability of each class where a classifier
// answered, and otherwise nil. Lab results do not correct them.
func (e Estimate) Probabilities() []float64 {
	if e.classes == 0 {
		return nil
	}
	return slices.Clone(e.probabilities[:e.classes])
}

// ProbabilityAbove returns the probability that a sample taken now measures more
// than limit. It agrees with the interval: at level 0.9 it is 0.05 for the upper
// bound. It is NaN where there is no interval. It does not allocate.
func (e Estimate) ProbabilityAbove(limit float64) float64 {
	p := e.tails.above(limit-e.Value, e.Upper-e.Value)
	if e.nonNegative && limit < 0 && !math.IsNaN(p) {
		return 1
	}
	return p
}

func invalid(t time.Time, reason string) Estimate {
	nan := math.NaN()
	return Estimate{Time: t, Value: nan, Lower: nan, Upper: nan, Class: -1, Status: Invalid, Reason: reason, Load: nan, Flow: nan, Tier: NoTier}
}
