package station

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/internal/loggers"
)

// What one request may bring a model, and what may wait in its open steps.
const (
	maxReadings = 1_000_000
	maxValues   = 8_000_000
	maxSteps    = 250_000
	largeBatch  = 1000 // readings
)

// Tally says what became of readings. A spectrum counts as one.
type Tally struct {
	Accepted int `json:"accepted"`
	Late     int `json:"late"`     // of the accepted: their step was closed, so they only stand in for later ones
	Missing  int `json:"missing"`  // had no value
	Repeated int `json:"repeated"` // dropped: the channel already has a reading with that stamp
	TooLate  int `json:"too_late"` // dropped: no step can use them any more
}

func (t *Tally) add(other Tally) {
	*t = Tally{t.Accepted + other.Accepted, t.Late + other.Late, t.Missing + other.Missing, t.Repeated + other.Repeated, t.TooLate + other.TooLate}
}

// admission is what a batch would bring a runner. Making one changes nothing.
type admission struct {
	readings []reading // by time
	stamps   map[stamp]bool
	used     []bool   // by series
	doubts   []string // by series: why its unit may be wrong
	tally    Tally
}

// examine sorts the readings into those that the runner takes and those that it does not.
func (r *runner) examine(batch []Series) (*admission, error) {
	a := &admission{stamps: map[stamp]bool{}, used: make([]bool, len(batch)), doubts: make([]string, len(batch))}
	for n := range batch {
		series := &batch[n]
		feed, err := r.sensor.Bind(series.channels())
		if err != nil {
			return nil, refuse(Unusable, "for %s: %v", r.model.Target.Name, err)
		}
		if a.used[n] = len(feed.Signals()) > 0; !a.used[n] {
			continue
		}
		if len(a.readings)+len(series.Times) > maxReadings {
			return nil, refuse(TooMuch, "there are more than %d readings; send them in parts, in time order", maxReadings)
		}
		from := &source{series, feed.Signals()[0]}
		if a.doubts[n], err = loggers.CheckUnit(r.model.Plan.Signals[from.signal], series.Unit); err != nil {
			return nil, refuse(Unusable, "for %s: %v", r.model.Target.Name, err)
		}
		for i, t := range series.Times {
			r.judge(reading{at: instantOf(t), source: from, row: i}, a)
		}
	}
	slices.SortStableFunc(a.readings, byTime)
	return a, nil
}

func byTime(a, b reading) int { return cmp.Compare(a.at, b.at) }

func (r *runner) judge(reading reading, a *admission) {
	key := reading.stamp()
	hold := r.model.Plan.Signals[key.signal].MaxGap.Std()
	switch {
	case !slices.ContainsFunc(reading.values(), func(v float64) bool { return !math.IsNaN(v) }):
		a.tally.Missing++
		if reading.blank = true; key.at > r.closed { // its stamp still moves the steps on
			a.readings = append(a.readings, reading)
		}
	case key.at == r.given[key.signal] || r.waiting[key] || a.stamps[key]:
		a.tally.Repeated++
	case key.at < r.given[key.signal] || r.closed.sub(key.at) > hold:
		a.tally.TooLate++
	default:
		a.tally.Accepted++
		if key.at <= r.closed {
			a.tally.Late++
		}
		a.readings, a.stamps[key] = append(a.readings, reading), true
	}
}

// checkSize bounds the memory and the time that an admission takes.
func (r *runner) checkSize(a *admission, horizon instant) error {
	if len(a.readings) == 0 {
		return nil
	}
	staying := r.queue[r.upTo(r.floor(min(horizon, a.readings[len(a.readings)-1].at-1))):]
	values := 0
	for _, list := range [][]reading{staying, a.readings} {
		for _, reading := range list {
			values += max(reading.source.width(), len(r.model.Plan.Signals[reading.source.signal].Wavelengths))
		}
	}
	if values > maxValues || len(staying)+len(a.readings) > maxReadings {
		return refuse(TooMuch, "more than %d readings or %d values would be waiting for their steps; send fewer at a time", maxReadings, maxValues)
	}
	var span time.Duration
	for i, reading := range a.readings[1:] {
		if gap := reading.at.sub(a.readings[i].at); gap <= features.MaxSilence {
			span += gap
		}
	}
	if r.step() > 0 && span/r.step() > maxSteps {
		return refuse(TooMuch, "the readings span more than %d steps of %s; send them in parts, in time order", maxSteps, r.model.Plan.Step)
	}
	return nil
}

func (r *runner) admit(a *admission) {
	if len(a.readings) == 0 {
		return
	}
	first := a.readings[0].at
	if first <= r.ahead.closed {
		r.ahead.valid = false
	}
	inOrder := r.upTo(first)
	r.queue = append(r.queue, a.readings...)
	slices.SortStableFunc(r.queue[inOrder:], byTime)
	maps.Copy(r.waiting, a.stamps)
	r.cursor = a.readings[len(a.readings)-1].at
}
