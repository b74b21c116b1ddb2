package station

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/softsensor/softsensor/features"
	"github.com/softsensor/softsensor/models/sensor"
)

// runner is a sensor with the readings of its open steps. Those stay here until
// their step closes, so that a copy of the sensor or another model can have them too.
type runner struct {
	modelFile
	zone   *time.Location
	sensor *sensor.Sensor
	closed instant // the end of the sensor's latest step

	queue   []reading // by time, and then by arrival
	waiting map[stamp]bool
	given   []instant // by signal: the latest reading that the sensor has
	passed  instant   // the latest stamp that has left the queue
	cursor  instant   // the latest stamp of the latest batch

	ahead preview
}

// source is a series and the signal that it is for.
type source struct {
	*Series
	signal int
}

type reading struct {
	at     instant
	source *source
	row    int
	blank  bool // it has a stamp and no value
}

func (r reading) values() []float64 { return r.source.row(r.row) }

func (r reading) stamp() stamp { return stamp{r.at, r.source.signal} }

type stamp struct {
	at     instant
	signal int
}

func newRunner(file modelFile) (*runner, error) {
	model := file.model
	live, err := sensor.New(model)
	if err != nil {
		return nil, err
	}
	calendar, err := model.Plan.Calendar()
	if err != nil {
		return nil, err
	}
	return &runner{
		modelFile: file, zone: calendar.Zone(), sensor: live, waiting: map[stamp]bool{},
		closed: never, passed: never, cursor: never, given: slices.Repeat([]instant{never}, len(model.Plan.Signals)),
	}, nil
}

func (r *runner) step() time.Duration { return r.model.Plan.Step.Std() }

// floor returns the last end of a step at or before t. Without a grid, that is t.
func (r *runner) floor(t instant) instant {
	step := r.step()
	if step == 0 {
		return t
	}
	return t.add(-((time.Duration(t)-r.model.Plan.Phase.Std())%step + step) % step)
}

// ceil returns the end of the step that t lies in.
func (r *runner) ceil(t instant) instant {
	if r.step() == 0 {
		return t
	}
	return r.floor(t - 1).add(r.step())
}

// upTo returns how many of the queued readings are at or before t.
func (r *runner) upTo(t instant) int {
	return sort.Search(len(r.queue), func(i int) bool { return r.queue[i].at > t })
}

// hasStep reports whether an open step ends at or before until.
func (r *runner) hasStep(until instant) bool {
	if r.step() > 0 && r.closed != never {
		return r.floor(until) > r.closed
	}
	return r.upTo(r.floor(until)) > r.upTo(r.closed)
}

// commit closes the steps up to until for good, and calls each with their estimates.
func (r *runner) commit(until instant, each func(sensor.Estimate)) error {
	if !r.hasStep(until) {
		return nil
	}
	r.keepPreviewUp(until)
	due := r.queue[:r.upTo(r.floor(until))]
	err := r.run(r.sensor, due, until, func(e sensor.Estimate) {
		r.closed = instantOf(e.Time)
		each(e)
	})
	for _, reading := range due {
		if key := reading.stamp(); !reading.blank {
			r.given[key.signal] = key.at
			delete(r.waiting, key)
		}
		r.passed = max(r.passed, reading.at)
	}
	r.dropFromQueue(len(due))
	return err
}

// dropFromQueue removes the first n readings, and frees what a large batch held.
func (r *runner) dropFromQueue(n int) {
	if r.queue = slices.Clone(r.queue[n:]); n < largeBatch {
		return
	}
	r.waiting = map[stamp]bool{}
	for i, reading := range r.queue {
		if !reading.blank {
			r.waiting[reading.stamp()] = true
		}
		alone := reading.alone()
		r.queue[i].source, r.queue[i].row = &source{&alone, reading.source.signal}, 0
	}
}

// alone returns the reading as a series of its own.
func (r reading) alone() Series {
	s := r.source
	return Series{s.Name, s.Unit, s.Wavelengths, []time.Time{r.at.time()}, slices.Clone(r.values())}
}

// run gives a sensor readings a step at a time, and closes the steps up to until.
func (r *runner) run(s *sensor.Sensor, readings []reading, until instant, each func(sensor.Estimate)) (err error) {
	closeSteps := func(until instant) {
		for e, more := s.Next(until.time()); more; e, more = s.Next(until.time()) {
			each(e)
		}
	}
	feeds := map[*source]*features.Feed{}
	for i, reading := range readings {
		feed, failure := feeds[reading.source], error(nil)
		if feed == nil {
			feed, failure = s.Bind(reading.source.channels())
			feeds[reading.source] = feed
		}
		if failure == nil {
			failure = feed.Push(reading.at.time(), reading.values())
		}
		if failure != nil && err == nil {
			err = fmt.Errorf("the sensor did not take a reading that was accepted: %w", failure)
		}
		if end := r.ceil(reading.at); i+1 < len(readings) && readings[i+1].at > end {
			closeSteps(end)
		}
	}
	closeSteps(until)
	return err
}
